using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>Reads a series whose rows are written when something happens, and not at a fixed step.</summary>
internal static class Sampling
{
    private const int FewestGaps = 5;
    private const int BurstRatio = 4;
    private const double SameGapTolerance = 0.1;

    private static readonly TimeSpan LongestBaseStep = TimeSpan.FromHours(12);
    private static readonly TimeSpan LongestBurst = TimeSpan.FromDays(7);

    /// <summary>
    /// Whether rows come in bursts or without any rhythm. Rows that are missing from a fixed step do neither.
    /// </summary>
    public static bool IsIrregular(TimeSteps times)
    {
        var instants = times.Instants;
        if (times.HasStatedIntervals || instants.Count <= FewestGaps)
        {
            return false;
        }
        var gaps = Gaps(instants);
        return gaps.AsSpan().ContainsAnyExcept(gaps[0])
            && (HasNoRhythm(gaps) || HasBursts(gaps) || LeavesItsStep(gaps));
    }

    /// <summary>
    /// Whether every row falls on a whole hour, as hourly and daily means do and a curve's bends do not.
    /// </summary>
    public static bool IsOnWholeHours(TimeSteps times) => times.Instants.All(time => time is { Minute: 0, Second: 0 });

    /// <summary>The longest time between two rows that is the logger's habit, and no outage.</summary>
    public static TimeSpan LongestUsualGap(IReadOnlyList<DateTimeOffset> instants)
    {
        var gaps = Gaps(instants).Order().ToList();
        var longHours = gaps[(int)(0.9 * (gaps.Count - 1))].TotalHours;
        return TimeSpan.FromHours(Math.Clamp(3 * longHours, 2, 2 * Hour.PerDay));
    }

    /// <summary>
    /// Each value holds until the next row. The last, and one before an outage, is for its instant alone.
    /// </summary>
    public static Reading[] Held(Reading[] readings, IReadOnlyList<DateTimeOffset> instants, TimeSpan longestGap)
    {
        Reading Hold(Reading reading, int i)
        {
            var reachesNext = i + 1 < instants.Count && instants[i + 1] - instants[i] <= longestGap;
            return reading with { Start = instants[i], End = reachesNext ? instants[i + 1] : instants[i] };
        }

        return [.. readings.Select(Hold)];
    }

    private static TimeSpan[] Gaps(IReadOnlyList<DateTimeOffset> instants) =>
        [.. instants.Zip(instants.Skip(1), (earlier, later) => later - earlier)];

    private static bool AreAlike(TimeSpan gap, TimeSpan other) => (gap - other).Duration() <= SameGapTolerance * gap;

    private static bool HasNoRhythm(TimeSpan[] gaps)
    {
        var repeats = Enumerable.Range(1, gaps.Length - 1).Count(i => AreAlike(gaps[i], gaps[i - 1]));
        if (2 * repeats >= gaps.Length)
        {
            return false;
        }
        var sorted = gaps.Order().ToList();
        var shortest = sorted[0];
        var isStepWithHoles =
            shortest >= TimeSpan.FromMinutes(5)
            && sorted[sorted.Count / 4] == shortest
            && sorted.TrueForAll(gap => gap.Ticks % shortest.Ticks == 0);
        return !isStepWithHoles && sorted[sorted.Count / 2] <= LongestBaseStep;
    }

    /// <summary>
    /// A burst is a short spell of much closer rows, between two spells of a step that fills most of the time.
    /// </summary>
    private static bool HasBursts(TimeSpan[] gaps)
    {
        var timeByGap = gaps.AggregateBy(gap => gap, TimeSpan.Zero, (total, gap) => total + gap).ToList();
        var baseStep = timeByGap.MaxBy(entry => entry.Value).Key;
        // The nightly hole of a logger that works by day comes again and again too, but never twice in a row.
        var repeatsAtOnce = Enumerable
            .Range(1, gaps.Length - 1)
            .Any(i => gaps[i] == baseStep && gaps[i - 1] == baseStep);
        if (baseStep > LongestBaseStep || !repeatsAtOnce)
        {
            return false;
        }
        var firstBase = Array.IndexOf(gaps, baseStep);
        var sinceBase = TimeSpan.Zero;
        var closeRows = 0;
        foreach (var gap in gaps.AsSpan(firstBase))
        {
            if (gap != baseStep)
            {
                sinceBase += gap;
                closeRows += BurstRatio * gap <= baseStep ? 1 : 0;
                continue;
            }
            if (closeRows >= 2 && sinceBase <= LongestBurst)
            {
                return true;
            }
            sinceBase = TimeSpan.Zero;
            closeRows = 0;
        }
        return false;
    }

    /// <summary>
    /// Whether many different gaps are no whole number of the usual step, as those of missing rows would be.
    /// </summary>
    private static bool LeavesItsStep(TimeSpan[] gaps)
    {
        var step = gaps.CountBy(gap => gap).MaxBy(count => count.Value).Key;
        var oddGapCount = gaps.Where(gap => Math.Abs(Math.IEEERemainder(gap / step, 1)) > SameGapTolerance)
            .Distinct()
            .Count();
        return step <= LongestBaseStep && oddGapCount >= Math.Max(3, gaps.Length / 10);
    }
}
