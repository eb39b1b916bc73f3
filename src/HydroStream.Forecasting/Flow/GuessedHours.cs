using HydroStream.Configuration;

namespace HydroStream.Forecasting.Flow;

/// <summary>
/// The hours whose modelled flow is a guess: the long gaps in the weather, and the time after each in which the
/// model's stores fill again. They stay out of every curve, statistic, calibration and score.
/// </summary>
/// <param name="Ranges">In order of time, and apart from each other.</param>
internal sealed record GuessedHours(IReadOnlyList<HourRange> Ranges)
{
    /// <summary>Stores fill only when it rains, so they take longer to recover than they took to drain.</summary>
    private const int RecoveryHoursPerGapHour = 2;

    private const int LongestRecoveryHours = 180 * Hour.PerDay;

    public int Count => Ranges.Sum(range => range.Length);

    /// <param name="longGaps">The long gaps within the run, in order.</param>
    /// <param name="run">The hours through which the model is run.</param>
    /// <param name="spinsUp">Whether the run's first year is also run once beforehand.</param>
    /// <param name="model">The model.</param>
    public static GuessedHours Of(IReadOnlyList<HourRange> longGaps, HourRange run, bool spinsUp, ModelKind model)
    {
        // The accumulation model has no stores to drain.
        var limitHours = model == ModelKind.Accumulation ? 0 : LongestRecoveryHours;
        var guessed = WithRecovery(longGaps, run, spinsUp, limitHours);

        // A curve from the few days that recovery would leave of a short record is worse than one that is a little low.
        var hoursWithWeather = run.Length - longGaps.Sum(gap => gap.Length);
        while (limitHours > 0 && run.Length - guessed.Count < hoursWithWeather / 2)
        {
            limitHours /= 2;
            guessed = WithRecovery(longGaps, run, spinsUp, limitHours);
        }
        return guessed;
    }

    public bool Overlaps(HourRange hours) => Ranges.Any(hours.Overlaps);

    /// <summary>The first hour that is a guess in only one of the two; the latest hour if they are alike.</summary>
    public Hour FirstDifferenceFrom(GuessedHours other)
    {
        var sharedCount = Ranges.Zip(other.Ranges).TakeWhile(pair => pair.First == pair.Second).Count();
        var none = new HourRange(Hour.Latest, Hour.Latest);
        var own = Ranges.Skip(sharedCount).FirstOrDefault(none);
        var others = other.Ranges.Skip(sharedCount).FirstOrDefault(none);
        return own.Start == others.Start ? Hour.Min(own.End, others.End) : Hour.Min(own.Start, others.Start);
    }

    private static GuessedHours WithRecovery(
        IReadOnlyList<HourRange> longGaps,
        HourRange run,
        bool spinsUp,
        int limitHours
    )
    {
        Hour RecoveredAt(HourRange gap) => gap.End + Math.Min(RecoveryHoursPerGapHour * gap.Length, limitHours);

        // The run starts from the state in which the spin-up ends, so a gap late in that year drains its first hours.
        var spinUp = HourRange.From(run.Start, spinsUp ? ModelSetup.SpinUpHours : 0);
        var drainedAtStart = longGaps
            .Where(spinUp.Overlaps)
            .Select(gap => HourRange.From(run.Start, RecoveredAt(gap.Intersect(spinUp)) - spinUp.End));
        var ranges = drainedAtStart
            .Concat(longGaps.Select(gap => gap with { End = RecoveredAt(gap) }))
            .Select(run.Intersect)
            .Where(range => !range.IsEmpty);
        return new GuessedHours(HourRange.Join(ranges, gapHours: 1));
    }
}
