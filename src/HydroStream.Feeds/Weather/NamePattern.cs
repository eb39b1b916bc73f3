using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Weather;

/// <summary>Finds a time in a file's path by a pattern of yyyy, MM, dd, DDD (day of the year), HH, mm and ss.</summary>
internal sealed partial class NamePattern(string pattern)
{
    /// <summary>The year in which calendar days are filed; a leap year, so that it has them all.</summary>
    public const int CalendarYear = 2000;

    private readonly Regex _time = new(
        $"(?<![0-9]){Token().Replace(Regex.Escape(pattern), token => $"(?<{token.Value}>[0-9]{{{token.Length}}})")}(?![0-9])"
    );

    public bool HasYear => pattern.Contains("yyyy", StringComparison.Ordinal);

    public TimeSpan Resolution => TimeSpan.FromHours(pattern.Contains("HH", StringComparison.Ordinal) ? 1 : 24);

    /// <summary>A name may give both ends of its interval: the first is then its start, and the last its end.</summary>
    public DateTime Find(string path, bool last)
    {
        var matches = _time.Matches(pattern.Contains('/') ? path.Replace('\\', '/') : Path.GetFileName(path));
        var match = matches.Count == 0 ? Match.Empty : matches[last || pattern.Contains('/') ? matches.Count - 1 : 0];
        int Part(string token, int otherwise) =>
            match.Groups[token].Success ? int.Parse(match.Groups[token].ValueSpan) : otherwise;

        var (year, month, day) = (Part("yyyy", CalendarYear), Part("MM", 1), Part("dd", 1));
        return
            match.Success
            && year is > 1800 and < 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            && Part("HH", 0) <= 24
            && Part("mm", 0) < 60
            && Part("DDD", 1) is >= 1 and <= 366
            ? new DateTime(year, month, day)
                + new TimeSpan(Part("DDD", 1) - 1, Part("HH", 0), Part("mm", 0), Part("ss", 0))
            : throw new InputException(
                $"{path}: the name holds no time of the form {pattern}. Mend `time_from_name:`, or narrow `path:`."
            );
    }

    [GeneratedRegex("yyyy|MM|dd|DDD|HH|mm|ss")]
    private static partial Regex Token();
}
