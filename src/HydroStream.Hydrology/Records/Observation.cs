namespace HydroStream.Hydrology.Records;

/// <summary>A measured mean flow over whole hours, to compare with the model's mean over the same hours.</summary>
/// <param name="Hours">The hours that were measured.</param>
/// <param name="FlowM3s">The mean flow.</param>
/// <param name="IsLowerBound">Whether the flow is only a lower bound, as from a plant at full load.</param>
internal readonly record struct Observation(HourRange Hours, double FlowM3s, bool IsLowerBound = false)
{
    /// <summary>
    /// Puts readings, sorted by time, on the model's hourly clock. Those within one hour are averaged, longer ones are
    /// kept whole, and one that overlaps an earlier observation is dropped.
    /// </summary>
    public static List<Observation> From(IEnumerable<Reading> readings)
    {
        var observations = new List<Observation>();
        var readingsInLast = 0;
        foreach (var reading in readings.Where(reading => !double.IsNaN(reading.Value)))
        {
            var hours = HoursOf(reading);
            if (observations.Count > 0 && observations[^1].Hours == hours)
            {
                readingsInLast++;
                var meanM3s = double.Lerp(observations[^1].FlowM3s, reading.Value, 1.0 / readingsInLast);
                observations[^1] = new Observation(hours, meanM3s);
            }
            else if (observations.Count == 0 || observations[^1].Hours.End <= hours.Start)
            {
                observations.Add(new Observation(hours, reading.Value));
                readingsInLast = 1;
            }
        }
        return observations;
    }

    private static HourRange HoursOf(Reading reading)
    {
        if (reading.End - reading.Start < TimeSpan.FromHours(1))
        {
            return HourRange.From(Hour.Containing(reading.Start), hours: 1);
        }

        // In a zone half an hour from UTC, a day is taken as the 24 hours that begin nearest to it.
        return new HourRange(NearestHour(reading.Start), NearestHour(reading.End));
    }

    /// <summary>Half past is rounded down.</summary>
    private static Hour NearestHour(DateTimeOffset time) => Hour.Containing(time.AddMinutes(29));
}
