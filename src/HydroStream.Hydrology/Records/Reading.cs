namespace HydroStream.Hydrology.Records;

/// <summary>What is known of a reading's worth, best first. The numbers are stored.</summary>
internal enum Quality : byte
{
    Good = 0,
    Provisional = 1,
    Estimated = 2,
    Suspect = 3,
    Ice = 4,
    Spike = 5,
    Stuck = 6,
    Missing = 7,
}

/// <summary>A gauge's mean over [Start, End), or its value at an instant when the two are equal. NaN when missing.</summary>
internal readonly record struct Reading(
    DateTimeOffset Start,
    DateTimeOffset End,
    double Value,
    Quality Quality = Quality.Good
)
{
    public DateTimeOffset Middle => Start + (End - Start) / 2;

    /// <summary>Only such readings may steer the model.</summary>
    public bool IsTrusted => Quality <= Quality.Estimated;
}

/// <summary>A measured mean flow over whole hours, which the model's mean over the same hours can be held against.</summary>
/// <param name="Hours">The hours.</param>
/// <param name="FlowM3s">The flow.</param>
/// <param name="AtLeast">Whether it is only a lower bound, as from a plant at full load.</param>
internal readonly record struct Observation(HourRange Hours, double FlowM3s, bool AtLeast = false)
{
    /// <summary>Readings, sorted by time, on the model's clock: finer ones are averaged and coarser ones kept whole.</summary>
    public static List<Observation> From(IEnumerable<Reading> readings)
    {
        var observations = new List<Observation>();
        var averaged = 0;
        foreach (var reading in readings.Where(reading => !double.IsNaN(reading.Value)))
        {
            var hours = HoursOf(reading);
            if (observations.Count > 0 && observations[^1].Hours == hours)
            {
                observations[^1] = new(hours, double.Lerp(observations[^1].FlowM3s, reading.Value, 1.0 / ++averaged));
            }
            else if (observations.Count == 0 || observations[^1].Hours.End <= hours.Start)
            {
                observations.Add(new(hours, reading.Value));
                averaged = 1;
            }
        }
        return observations;
    }

    // In a zone half an hour from UTC, a day is taken as the 24 hours that begin nearest to it.
    private static HourRange HoursOf(Reading reading) =>
        reading.End - reading.Start < TimeSpan.FromHours(1)
            ? HourRange.From(Hour.Containing(reading.Start), 1)
            : new(Hour.Containing(reading.Start.AddMinutes(29)), Hour.Containing(reading.End.AddMinutes(29)));
}
