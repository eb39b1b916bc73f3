namespace HydroStream.Hydrology.Records;

/// <summary>A measured mean flow over whole hours, to compare with the model's mean over the same hours.</summary>
/// <param name="Hours">The hours that were measured.</param>
/// <param name="FlowM3s">The mean flow.</param>
/// <param name="IsLowerBound">Whether the flow is only a lower bound, as from a plant at full load.</param>
internal readonly record struct Observation(HourRange Hours, double FlowM3s, bool IsLowerBound = false)
{
    /// <summary>A reading of this length is kept whole, even if it begins and ends within hours.</summary>
    private static readonly TimeSpan LongReading = TimeSpan.FromHours(6);

    /// <summary>
    /// Whether it is the lower bound of a plant that is held back, which may lie far under the river.
    /// </summary>
    public bool IsOfHeldPlant { get; init; }

    /// <summary>
    /// Puts readings, sorted by time, on the model's hourly clock. Short ones are averaged over each hour by the time
    /// that
    /// they cover, long ones are kept whole, and one that lies within an earlier observation is dropped.
    /// </summary>
    public static List<Observation> From(IEnumerable<Reading> readings)
    {
        var observations = new List<Observation>();
        var mean = new HourMean();

        void FinishHour()
        {
            if (mean.Hour is { } hour)
            {
                observations.Add(new Observation(HourRange.From(hour, hours: 1), mean.Take()));
            }
        }

        Hour FirstFreeHour() => observations.Count > 0 ? observations[^1].Hours.End : Hour.Earliest;

        foreach (var reading in readings.Where(reading => !double.IsNaN(reading.Value)))
        {
            if (IsKeptWhole(reading))
            {
                FinishHour();

                // In a zone half an hour from UTC, a day is taken as the 24 hours that begin nearest to it.
                var hours = new HourRange(NearestHour(reading.Start), NearestHour(reading.End));
                var free = hours with { Start = Hour.Max(hours.Start, FirstFreeHour()) };
                var sharesOnlyAPartHour = free.Start == Hour.Ceiling(reading.Start) && !free.IsEmpty;
                if (free == hours || sharesOnlyAPartHour)
                {
                    observations.Add(new Observation(free, reading.Value));
                }
                continue;
            }
            var covered = HourRange.Covering(reading.Start, reading.End);
            for (var hour = Hour.Max(covered.Start, mean.Hour ?? FirstFreeHour()); hour < covered.End; hour++)
            {
                if (mean.Hour != hour)
                {
                    FinishHour();
                }
                mean.Add(hour, reading);
            }
        }
        FinishHour();
        return observations;
    }

    private static bool IsKeptWhole(Reading reading)
    {
        var length = reading.End - reading.Start;
        return length >= LongReading || (length > TimeSpan.Zero && length.Ticks % TimeSpan.TicksPerHour == 0);
    }

    /// <summary>Half past is rounded down.</summary>
    private static Hour NearestHour(DateTimeOffset time) => Hour.Containing(time.AddMinutes(29));
}
