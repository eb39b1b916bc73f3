namespace HydroStream.Reports;

/// <summary>The local hours of the day within which work must lie. They may pass midnight, as 22-6 does.</summary>
internal sealed record WorkingHours(int Opens, int Closes)
{
    private const int MinutesPerHour = 60;
    private const int MinutesPerDay = Hour.PerDay * MinutesPerHour;

    /// <summary>Reads text such as 7-17 or 7:00-17:00. No text means the whole day.</summary>
    public static WorkingHours Parse(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return new WorkingHours(Opens: 0, Closes: Hour.PerDay);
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
            return new WorkingHours(opens, closes);
        }
        throw new InputException("`working_hours` must be two whole local hours, such as 7-17.");
    }

    /// <summary>Whether the whole hour that starts at a local time lies within the working hours.</summary>
    public bool ContainsHourFrom(int localHour, int localMinute)
    {
        var minutesSinceOpening = ((localHour - Opens) * MinutesPerHour + localMinute + MinutesPerDay) % MinutesPerDay;
        var hoursToLastStart = (Closes - 1 - Opens + Hour.PerDay) % Hour.PerDay;
        return minutesSinceOpening <= hoursToLastStart * MinutesPerHour;
    }
}
