namespace HydroStream.Configuration;

/// <summary>A stretch of local hours in each day. It may pass midnight, as 22-6 does.</summary>
internal sealed record DailyHours(int Opens, int Closes)
{
    private const int MinutesPerHour = 60;
    private const int MinutesPerDay = Hour.PerDay * MinutesPerHour;

    /// <summary>
    /// Reads text such as 7-17 or 7:00-17:00. No text means the whole day, and other text gives null.
    /// </summary>
    public static DailyHours? Parse(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return new DailyHours(Opens: 0, Closes: Hour.PerDay);
        }
        var parts = text.Replace(":00", "").Split('-');
        if (
            parts.Length == 2
            && int.TryParse(parts[0], out var opens)
            && int.TryParse(parts[1], out var closes)
            && opens < Hour.PerDay
            && closes <= Hour.PerDay
        )
        {
            return new DailyHours(opens, closes);
        }
        return null;
    }

    /// <summary>Whether the whole hour that starts at a local time lies within the stretch.</summary>
    public bool ContainsHourFrom(int localHour, int localMinute)
    {
        var minutesSinceOpening = ((localHour - Opens) * MinutesPerHour + localMinute + MinutesPerDay) % MinutesPerDay;
        var hoursToLastStart = (Closes - 1 - Opens + Hour.PerDay) % Hour.PerDay;
        return minutesSinceOpening <= hoursToLastStart * MinutesPerHour;
    }
}
