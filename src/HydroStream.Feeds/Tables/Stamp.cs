using System.Text.RegularExpressions;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>A date and time as written, before the whole file has settled its zone and whether days come first.</summary>
/// <param name="Year">The full year.</param>
/// <param name="First">The month, unless <paramref name="Unordered"/>.</param>
/// <param name="Second">The day, unless <paramref name="Unordered"/>.</param>
/// <param name="Unordered">Day and month stand as written, in an order that this stamp does not tell.</param>
/// <param name="Time">Null for a bare date; may be 24 hours.</param>
/// <param name="Offset">Null when the stamp names none.</param>
internal readonly partial record struct Stamp(
    int Year,
    int First,
    int Second,
    bool Unordered,
    TimeSpan? Time,
    Offset? Offset
)
{
    /// <summary>Those who write dots put the day first.</summary>
    public bool Dotted { get; init; }

    private const int FirstYear = 1800,
        LastYear = 2200;

    private static readonly string[] MonthNames =
    [
        "jan ene gen",
        "feb fev fév",
        "mar mär mrz mrt",
        "apr avr abr",
        "may mai mag mei",
        "jun juin giu",
        "jul juil lug",
        "aug aou aoû ago",
        "sep set",
        "oct okt out ott",
        "nov",
        "dec dez déc dic des",
    ];

    /// <summary>1 to 12 for a month's name in a western European language, else 0.</summary>
    public static int Month(string name) =>
        name.Length is < 3 or > 10 || !name.TrimEnd('.').All(char.IsLetter)
            ? 0
            : 1
                + Array.FindIndex(MonthNames, names =>
                    names.Split(' ').Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                );

    /// <summary>Null for text that is no date.</summary>
    /// <param name="text">A date, perhaps with a time and an offset.</param>
    /// <param name="numbersToo">Whether Unix times and spreadsheet day numbers count, as they do under a heading of time.</param>
    public static Stamp? Parse(string text, bool numbersToo = false)
    {
        // Long records are nearly always in this form, and it reads ten times faster without a pattern.
        if (
            text.Length == 16
            && text[10] is 'T' or ' '
            && DateTime.TryParseExact($"{text.Replace(' ', 'T')}:00", "s", null, default, out var iso)
            && iso.Year is >= FirstYear and < LastYear
        )
        {
            return new(iso.Year, iso.Month, iso.Day, false, iso.TimeOfDay, null);
        }
        if (
            Compact().Match(text) is { Success: true } compact
            && Complete(compact, Number(compact, "y"), Number(compact, "m"), Number(compact, "d"), false) is { } stamp
        )
        {
            return stamp;
        }
        if (Spelled().Match(text) is not { Success: true } match)
        {
            return numbersToo ? FromNumber(text) : null;
        }
        var (a, b, c) = (match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value);
        int Value(string part) => int.TryParse(part, out var number) ? number : Month(part);
        bool IsName(string part) => !char.IsAsciiDigit(part[0]);
        bool IsYear(string part) => part.Length == 4 && !IsName(part);

        if (c.Length == 0)
        {
            return IsYear(a) && (IsName(b) || !text.Contains('.')) ? Complete(match, Value(a), Value(b), 1, false)
                : IsYear(b) && (IsName(a) || text.Contains('/')) ? Complete(match, Value(b), Value(a), 1, false)
                : numbersToo ? FromNumber(text)
                : null;
        }
        // A record is of the past, so a two-digit year is taken between 1940 and 2039.
        var year = c.Length == 2 ? Value(c) + (Value(c) < 40 ? 2000 : 1900) : Value(c);
        return IsYear(a) ? Complete(match, Value(a), Value(b), Value(c), false)
            : IsName(a) ? Complete(match, year, Value(a), Value(b), false)
            : IsName(b) ? Complete(match, year, Value(b), Value(a), false)
            // 24-05-01 may as well begin with its year.
            : c.Length == 2 && text.Contains($"{a}-{b}-", StringComparison.Ordinal) ? null
            : Complete(match, year, Value(a), Value(b), true) is { } open
                ? open with
                {
                    Dotted = text.Contains($"{a}.", StringComparison.Ordinal),
                }
            : null;
    }

    /// <summary>Null for a day that the month does not have.</summary>
    public LocalDateTime? Local(DateOrder order)
    {
        var (month, day) = Unordered && order == DateOrder.DayFirst ? (Second, First) : (First, Second);
        return month <= 12 && day <= DateTime.DaysInMonth(Year, month)
            ? new LocalDateTime(Year, month, day, 0, 0).PlusTicks(Time?.Ticks ?? 0)
            : null;
    }

    private static Stamp? Complete(Match match, int year, int first, int second, bool unordered)
    {
        var (hour, minute, seconds) = (Number(match, "h"), Number(match, "min"), Number(match, "s"));
        if (match.Groups["half"].Success)
        {
            hour = hour % 12 + (match.Groups["half"].ValueSpan[0] is 'p' or 'P' ? 12 : 0);
        }
        var time = new TimeSpan(hour, minute, seconds);
        var offsetMinutes =
            (Number(match, "oh") * 60 + Number(match, "om")) * (match.Groups["sign"].Value == "-" ? -1 : 1);
        var valid =
            year is >= FirstYear and < LastYear
            && first >= 1
            && first <= (unordered ? 31 : 12)
            && second is >= 1 and <= 31
            && minute < 60
            && seconds <= 60
            && time <= TimeSpan.FromDays(1)
            && Math.Abs(offsetMinutes) <= 14 * 60;
        return !valid
            ? null
            : new(
                year,
                first,
                second,
                unordered,
                match.Groups["h"].Success ? time : null,
                match.Groups["zone"].Success ? NodaTime.Offset.FromSeconds(offsetMinutes * 60) : null
            );
    }

    private static Stamp? FromNumber(string text)
    {
        var (time, offset) = (double.TryParse(text.Replace(',', '.'), out var number) ? number : 0) switch
        {
            >= 10_000 and < 80_000 => (DateTime.FromOADate(number).AddSeconds(0.5), (Offset?)null),
            >= 1e8 and < 1.9e9 => (DateTime.UnixEpoch.AddSeconds(number), NodaTime.Offset.Zero),
            >= 4e11 and < 1.9e12 => (DateTime.UnixEpoch.AddMilliseconds(number), NodaTime.Offset.Zero),
            _ => ((DateTime?)null, (Offset?)null),
        };
        return time is { } t ? new(t.Year, t.Month, t.Day, false, new(t.Hour, t.Minute, t.Second), offset) : null;
    }

    private static int Number(Match match, string group) =>
        match.Groups[group] is { Success: true } found ? int.Parse(found.ValueSpan) : 0;

    private const string Zone =
        @"\s*(?<zone>(?:Z|UTC|GMT)?(?<sign>[+-])(?<oh>[0-9]{1,2}):?(?<om>[0-9]{2})?|Z|UTC|GMT)?$";

    [GeneratedRegex(
        @"^(?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})(?:[T _]?(?<h>[0-9]{2})(?::?(?<min>[0-9]{2})(?::?(?<s>[0-9]{2}))?)?)?"
            + Zone,
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Compact();

    [GeneratedRegex(
        @"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?(?<a>[0-9]{1,4}|\p{L}{3,})[-/.\s]+(?<b>[0-9]{1,4}|\p{L}{3,})(?:st|nd|rd|th)?(?:[-/.,\s]+(?<c>[0-9]{1,4})"
            + @"(?:(?:T|,?\s+|_)(?<h>[0-9]{1,2})(?:[:.h](?<min>[0-9]{2})(?:[:.](?<s>[0-9]{2})(?:[.,][0-9]+)?)?|(?<=T[0-9]{2})|(?=\s*[ap]m))\s*(?<half>[ap]\.?m\.?)?)?)?"
            + Zone,
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Spelled();
}
