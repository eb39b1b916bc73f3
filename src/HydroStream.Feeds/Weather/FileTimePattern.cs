using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Weather;

/// <summary>Finds a time in a file's path by a pattern of yyyy, MM, dd, DDD (day of the year), HH, mm and ss.</summary>
internal sealed partial class FileTimePattern(string pattern)
{
    /// <summary>A name with no year is given this one. It is a leap year, so that it has every calendar day.</summary>
    public const int CalendarYear = 2000;

    private readonly Regex _regex = ToRegex(pattern);

    public bool HasYear => pattern.Contains("yyyy", StringComparison.Ordinal);

    public TimeSpan Resolution =>
        pattern.Contains("HH", StringComparison.Ordinal) ? TimeSpan.FromHours(1) : TimeSpan.FromDays(1);

    /// <param name="path">The file.</param>
    /// <param name="preferLast">Whether to take the end, where a name gives both ends of its interval.</param>
    public DateTime FindTime(string path, bool preferLast)
    {
        var includesFolders = pattern.Contains('/');
        var text = includesFolders ? path.Replace('\\', '/') : Path.GetFileName(path);
        var matches = _regex.Matches(text);
        var match = preferLast || includesFolders ? matches.LastOrDefault() : matches.FirstOrDefault();
        var time = match is null ? null : ToTime(match);
        return time
            ?? throw new InputException(
                $"{path}: the name holds no time of the form {pattern}. Mend `time_from_name:`, or narrow `path:`."
            );
    }

    /// <summary>Each token becomes a group of as many digits, and no further digit may touch the match.</summary>
    private static Regex ToRegex(string pattern)
    {
        var groups = Token().Replace(Regex.Escape(pattern), token => $"(?<{token.Value}>[0-9]{{{token.Length}}})");
        return new Regex($"(?<![0-9]){groups}(?![0-9])");
    }

    /// <summary>Returns null if the digits are not a plausible time.</summary>
    private static DateTime? ToTime(Match match)
    {
        var year = Part("yyyy") ?? CalendarYear;
        var month = Part("MM") ?? 1;
        var day = Part("dd") ?? 1;
        var dayOfYear = Part("DDD");
        var hour = Part("HH") ?? 0;
        var minute = Part("mm") ?? 0;
        var second = Part("ss") ?? 0;

        var isValidMonth = year is > 1800 and < 2200 && month is >= 1 and <= 12;
        var isValidDate = isValidMonth && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        var isEndOfDay = hour == Hour.PerDay && minute == 0 && second == 0;
        var isValidTime = hour < Hour.PerDay && minute < TimeSpan.MinutesPerHour && second < TimeSpan.SecondsPerMinute;
        if (!isValidDate || !(isValidTime || isEndOfDay))
        {
            return null;
        }
        var date = dayOfYear is null
            ? new DateTime(year, month, day)
            : new DateTime(year, 1, 1).AddDays(dayOfYear.Value - 1);
        return date.Year == year ? date + new TimeSpan(hour, minute, second) : null;

        int? Part(string token) => match.Groups[token].Success ? int.Parse(match.Groups[token].ValueSpan) : null;
    }

    [GeneratedRegex("yyyy|MM|dd|DDD|HH|mm|ss")]
    private static partial Regex Token();
}
