using System.Text.RegularExpressions;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>Parses the many ways in which files write a date and time.</summary>
internal static partial class TimestampParser
{
    private const int MinYear = 1800;
    private const int MaxYear = 2199;
    private const int MaxDay = 31;
    private const int MaxOffsetMinutes = 14 * NodaConstants.MinutesPerHour;
    private const int HoursPerHalfDay = 12;

    /// <summary>A record is of the past, so a two-digit year is taken to lie between 1940 and 2039.</summary>
    private const int TwoDigitYearPivot = 40;

    private const string ZonePattern =
        @"\s*(?<zone>(?:Z|UTC|GMT)?(?<sign>[+-])(?<offsetHours>[0-9]{1,2}):?(?<offsetMinutes>[0-9]{2})?|Z|UTC|GMT)?";
    private const string CompactDatePattern = "(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})";
    private const string CompactClockPattern =
        "[T _/]?(?<hour>[0-9]{2})(?::?(?<minute>[0-9]{2})(?::?(?<second>[0-9]{2}))?)?";
    private const string WeekdayPattern = @"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+";
    private const string FirstTwoPartsPattern =
        @"(?<part1>[0-9]{1,4}|\p{L}{3,})[-/.\s]+(?<part2>[0-9]{1,4}|\p{L}{3,})(?:st|nd|rd|th)?";
    private const string ThirdPartPattern = @"[-/.,\s]+(?<part3>[0-9]{1,4})";
    private const string MinutesPattern = "[:.h](?<minute>[0-9]{2})(?:[:.](?<second>[0-9]{2})(?:[.,][0-9]+)?)?";

    /// <summary>An hour may stand without minutes only after a T, or before AM or PM.</summary>
    private const string ClockPattern =
        @"(?:T|,?\s+|_)(?<hour>[0-9]{1,2})"
        + $@"(?:{MinutesPattern}|(?<=T[0-9][0-9])|(?=\s*[ap]m))"
        + @"\s*(?<amPm>[ap]\.?m\.?)?";

    /// <inheritdoc cref="Timestamp.Parse"/>
    public static Timestamp? Parse(string text, bool numbersToo)
    {
        if ((ParsePlainIso(text) ?? ParseCompact(text)) is { } stamp)
        {
            return stamp;
        }
        var match = SeparatedForm().Match(text);
        if (match.Success && match.Groups["part3"].Success)
        {
            return ParseFullDate(text, match);
        }
        if (match.Success && ParseYearAndMonth(text, match) is { } month)
        {
            return Complete(match, month);
        }
        return ParseWithClockName(text) ?? ParsePeriodStart(text) ?? (numbersToo ? ParseNumber(text) : null);
    }

    /// <summary>A period in one cell is labelled by its start, like any other.</summary>
    private static Timestamp? ParsePeriodStart(string text) =>
        PeriodText.Parse(text) is { } period ? Parse(period.Start, numbersToo: false) : null;

    /// <summary>Reads a time that says whether Central European clocks were on winter or summer time.</summary>
    private static Timestamp? ParseWithClockName(string text)
    {
        var match = WithClockName().Match(text);
        if (!match.Success || Parse(match.Groups["time"].Value, numbersToo: false) is not { Offset: null } stamp)
        {
            return null;
        }
        var isSummerTime = match.Groups["name"].Value is "CEST" or "MESZ";
        return stamp with { Offset = Offset.FromHours(isSummerTime ? 2 : 1) };
    }

    /// <summary>
    /// Long records nearly always write 2024-05-01, perhaps with 13:00 or 13:00:00 and a Z. That reads ten times faster
    /// this way.
    /// </summary>
    private static Timestamp? ParsePlainIso(string text)
    {
        const string Midnight = "0000-00-00T00:00:00";
        const int DateLength = 10;
        const int MinutesLength = 16;

        var isUtc = text.Length > MinutesLength && text[^1] == 'Z';
        var written = text.AsSpan(0, isUtc ? text.Length - 1 : text.Length);
        if (written.Length is not (DateLength or MinutesLength) && written.Length != Midnight.Length)
        {
            return null;
        }
        Span<char> whole = stackalloc char[Midnight.Length];
        Midnight.CopyTo(whole);
        written.CopyTo(whole);
        whole[DateLength..(DateLength + 1)].Replace(' ', 'T');
        var isValid = DateTime.TryParseExact(whole, "s", provider: null, style: default, out var time);
        if (!isValid || time.Year is < MinYear or > MaxYear)
        {
            return null;
        }
        return written.Length == DateLength
            ? Date(time.Year, time.Month, time.Day)
            : FromDateTime(time, isUtc ? Offset.Zero : null);
    }

    private static Timestamp? ParseCompact(string text)
    {
        var match = CompactForm().Match(text);
        if (!match.Success)
        {
            return null;
        }
        return Complete(match, Date(NumberIn(match, "year"), NumberIn(match, "month"), NumberIn(match, "day")));
    }

    /// <summary>Reads 2024-05, 05/2024 or May 2024 as the first of the month. 2024.05 is a decimal number.</summary>
    private static Timestamp? ParseYearAndMonth(string text, Match match)
    {
        var first = match.Groups["part1"].Value;
        var second = match.Groups["part2"].Value;
        if (IsYear(first) && (IsName(second) || !text.Contains('.')))
        {
            return Date(year: ValueOf(first), month: ValueOf(second), day: 1);
        }
        if (IsYear(second) && (IsName(first) || text.Contains('/')))
        {
            return Date(year: ValueOf(second), month: ValueOf(first), day: 1);
        }
        return null;
    }

    private static Timestamp? ParseFullDate(string text, Match match)
    {
        var first = match.Groups["part1"].Value;
        var second = match.Groups["part2"].Value;
        var third = match.Groups["part3"].Value;
        if (IsYear(first))
        {
            return Complete(match, Date(year: ValueOf(first), month: ValueOf(second), day: ValueOf(third)));
        }

        var hasTwoDigitYear = third.Length == 2;
        var year = ValueOf(third);
        if (hasTwoDigitYear)
        {
            year += year < TwoDigitYearPivot ? 2000 : 1900;
        }
        if (IsName(first))
        {
            return Complete(match, Date(year, month: ValueOf(first), day: ValueOf(second)));
        }
        if (IsName(second))
        {
            return Complete(match, Date(year, month: ValueOf(second), day: ValueOf(first)));
        }
        // A date such as 24-05-01 may as well begin with its year, so it is not read.
        if (hasTwoDigitYear && text.Contains($"{first}-{second}-", StringComparison.Ordinal))
        {
            return null;
        }
        var date = new Timestamp(year, ValueOf(first), ValueOf(second), Unordered: true, Time: null, Offset: null)
        {
            Dotted = text.Contains($"{first}.", StringComparison.Ordinal),
        };
        return Complete(match, date);
    }

    /// <summary>Adds the match's clock time and offset to a date. Returns null if any part is out of range.</summary>
    private static Timestamp? Complete(Match match, Timestamp date)
    {
        var minute = NumberIn(match, "minute");
        var second = NumberIn(match, "second");
        var time = new TimeSpan(HourOfDay(match), minute, second);
        var offsetMinutes = OffsetMinutes(match);

        // A leap second and 24:00 are both allowed.
        var isValidTime = minute < 60 && second <= 60 && time <= TimeSpan.FromDays(1);
        if (!IsInRange(date) || !isValidTime || Math.Abs(offsetMinutes) > MaxOffsetMinutes)
        {
            return null;
        }
        var offset = Offset.FromSeconds(offsetMinutes * NodaConstants.SecondsPerMinute);
        return date with
        {
            Time = match.Groups["hour"].Success ? time : null,
            Offset = match.Groups["zone"].Success ? offset : null,
        };
    }

    private static bool IsInRange(Timestamp date)
    {
        var maxFirst = date.Unordered ? MaxDay : UnitFactors.MonthsPerYear;
        var isFirstInRange = date.First >= 1 && date.First <= maxFirst;
        return date.Year is >= MinYear and <= MaxYear && isFirstInRange && date.Second is >= 1 and <= MaxDay;
    }

    private static int HourOfDay(Match match)
    {
        var hour = NumberIn(match, "hour");
        var amPm = match.Groups["amPm"];
        if (!amPm.Success)
        {
            return hour;
        }
        var isPm = amPm.ValueSpan[0] is 'p' or 'P';
        return hour % HoursPerHalfDay + (isPm ? HoursPerHalfDay : 0);
    }

    private static int OffsetMinutes(Match match)
    {
        var minutes = NumberIn(match, "offsetHours") * NodaConstants.MinutesPerHour + NumberIn(match, "offsetMinutes");
        return match.Groups["sign"].Value == "-" ? -minutes : minutes;
    }

    /// <summary>A number's size tells what it counts.</summary>
    private static Timestamp? ParseNumber(string text)
    {
        if (!double.TryParse(text.Replace(',', '.'), out var number))
        {
            return null;
        }
        return number switch
        {
            // These are a spreadsheet's day numbers from 1927 to 2119. The half second rounds to the nearest second.
            >= 10_000 and < 80_000 => FromDateTime(DateTime.FromOADate(number).AddSeconds(0.5), offset: null),
            // These are Unix times in seconds from 1973, and in milliseconds from 1982, both up to 2030.
            >= 1e8 and < 1.9e9 => FromDateTime(DateTime.UnixEpoch.AddSeconds(number), Offset.Zero),
            >= 4e11 and < 1.9e12 => FromDateTime(DateTime.UnixEpoch.AddMilliseconds(number), Offset.Zero),
            _ => null,
        };
    }

    private static Timestamp FromDateTime(DateTime time, Offset? offset)
    {
        var wholeSeconds = new TimeSpan(time.Hour, time.Minute, time.Second);
        return new Timestamp(time.Year, time.Month, time.Day, Unordered: false, wholeSeconds, offset);
    }

    private static Timestamp Date(int year, int month, int day) =>
        new(year, month, day, Unordered: false, Time: null, Offset: null);

    private static int ValueOf(string part) => int.TryParse(part, out var number) ? number : MonthNames.Parse(part);

    private static bool IsName(string part) => !char.IsAsciiDigit(part[0]);

    private static bool IsYear(string part) => part.Length == 4 && !IsName(part);

    private static int NumberIn(Match match, string group) =>
        match.Groups[group] is { Success: true } found ? int.Parse(found.ValueSpan) : 0;

    /// <summary>Matches 20240501, 2024050113 or 20240501T1300Z.</summary>
    [GeneratedRegex($"^{CompactDatePattern}(?:{CompactClockPattern})?{ZonePattern}$", RegexOptions.IgnoreCase)]
    private static partial Regex CompactForm();

    /// <summary>Matches 2024-05, 01.05.2024 13:00 or Wed, May 1st 2024 1 pm.</summary>
    [GeneratedRegex(
        $"^(?:{WeekdayPattern})?{FirstTwoPartsPattern}(?:{ThirdPartPattern}(?:{ClockPattern})?)?{ZonePattern}$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SeparatedForm();

    [GeneratedRegex(@"^(?<time>.*[0-9]) ?\((?<name>CES?T|MES?Z)\)$")]
    private static partial Regex WithClockName();
}
