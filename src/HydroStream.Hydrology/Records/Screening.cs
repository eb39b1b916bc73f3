namespace HydroStream.Hydrology.Records;

/// <summary>
/// Flags spikes, stuck sensors and placeholder values such as 9999 in a flow record. No flag depends on readings more
/// than <see cref="LookAheadHours"/> later.
/// </summary>
internal static class Screening
{
    public const int LookAheadHours = 72;

    /// <summary>This is added to both flows of a ratio, to keep it meaningful as a river runs dry.</summary>
    public const double FloorM3s = 0.01;

    // After a spike, the flow is back within these ratios of the flow before it.
    private const double MinReturnRatio = 0.67;
    private const double MaxReturnRatio = 1.5;

    /// <summary>A reading that covers more hours than this is screened as a daily one.</summary>
    private const double MaxSubDailyHours = 6;

    /// <summary>A longer gap between two readings ends a run of equal values.</summary>
    private const double MaxGapInRunHours = 6;

    private const double SubDailyStuckHours = 2 * Hour.PerDay;
    private const double DailyStuckHours = 2 * Hour.PerWeek;

    private static readonly SpikeRule SubDailySpikes = new(RiseRatio: 4, FallRatio: 0.25, MaxReadings: 3, MaxHours: 6);
    private static readonly SpikeRule DailySpikes = new(RiseRatio: 30, FallRatio: 0.05, MaxReadings: 1, MaxHours: 50);

    /// <summary>Flags readings, sorted by time, of a river whose weather is not known.</summary>
    public static Reading[] Flag(IEnumerable<Reading> readings) => Flag(readings, rainMm: _ => float.NaN);

    /// <param name="readings">The readings, sorted by time.</param>
    /// <param name="rainMm">The rain on the gauge's catchment in an hour; NaN where it is not known.</param>
    public static Reading[] Flag(IEnumerable<Reading> readings, Func<Hour, float> rainMm)
    {
        Reading[] all = [.. readings];
        foreach (ref var reading in all.AsSpan())
        {
            if (IsPlaceholder(reading.Value))
            {
                reading = reading with { Quality = Quality.Suspect };
            }
        }

        var trusted = new TrustedReadings(all);
        FlagSpikes(trusted);
        FlagStuck(trusted, rainMm);
        return all;
    }

    private static bool IsPlaceholder(double value) => value is 999.9 or 999.99 or 9999 or 9999.9 or 99999 or 999999;

    private static bool IsDaily(Reading reading) => (reading.End - reading.Start).TotalHours > MaxSubDailyHours;

    private static void FlagSpikes(TrustedReadings readings)
    {
        var index = 1;
        while (index < readings.Count)
        {
            var length = SpikeLength(readings, index);
            for (var i = index; i < index + length; i++)
            {
                readings.Flag(i, Quality.Spike);
            }

            // The reading after a spike is the baseline for the next one, so it is not tested itself.
            index += length + 1;
        }
    }

    /// <summary>
    /// The number of readings in a spike that begins at <paramref name="first"/>, or 0. A spike is a jump that returns
    /// to where it began, as no flood does. A single jump with no reading soon after it cannot be judged yet, so it
    /// counts as a spike until the next reading arrives.
    /// </summary>
    private static int SpikeLength(TrustedReadings readings, int first)
    {
        var baseline = readings[first - 1];
        var rule = IsDaily(readings[first]) ? DailySpikes : SubDailySpikes;

        double Ratio(int index) => (readings[index].Value + FloorM3s) / (baseline.Value + FloorM3s);
        bool IsJump(int index) => Ratio(index) > rule.RiseRatio || Ratio(index) < rule.FallRatio;
        bool FollowsSoon(int index) =>
            index < readings.Count && (readings[index].Start - baseline.Start).TotalHours <= rule.MaxHours;

        var length = 0;
        while (length < rule.MaxReadings && FollowsSoon(first + length) && IsJump(first + length))
        {
            length++;
        }
        if (length == 0)
        {
            return 0;
        }

        var next = first + length;
        var returnsToBaseline = FollowsSoon(next) && Ratio(next) is > MinReturnRatio and < MaxReturnRatio;
        var isUnconfirmed = length == 1 && !FollowsSoon(next);
        return returnsToBaseline || isUnconfirmed ? length : 0;
    }

    /// <summary>
    /// Flags a value that repeats exactly for days although the river should have moved. Zero is exempt, because dry
    /// rivers stay dry.
    /// </summary>
    private static void FlagStuck(TrustedReadings readings, Func<Hour, float> rainMm)
    {
        var runStart = 0;
        FlatRun? run = null;
        for (var index = 1; index < readings.Count; index++)
        {
            var reading = readings[index];
            var previous = readings[index - 1];
            var followsGap = (reading.Start - previous.End).TotalHours > MaxGapInRunHours;
            if (reading.Value != previous.Value || reading.Value == 0 || followsGap)
            {
                runStart = index;
                run = null;
                continue;
            }

            var runHours = (reading.Start - readings[runStart].Start).TotalHours;
            var stuckHours = IsDaily(reading) ? DailyStuckHours : SubDailyStuckHours;
            if (runHours < stuckHours)
            {
                continue;
            }

            var firstHour = Hour.Containing(readings[runStart].Start);
            run ??= new FlatRun(firstHour, reading.Value, readings.TrustedBefore(runStart), rainMm);
            if (!run.ShouldHaveMovedBy(Hour.Containing(reading.Start)))
            {
                continue;
            }

            // Sub-daily readings are flagged back towards the second of the run, as far as the look-ahead allows.
            // Daily ones are flagged only from here on.
            var earliest = IsDaily(reading) ? index : runStart + 1;
            for (var i = index; i >= earliest && readings[i].Quality != Quality.Stuck; i--)
            {
                if ((reading.End - readings[i].Start).TotalHours > LookAheadHours && i < index)
                {
                    break;
                }
                readings.Flag(i, Quality.Stuck);
            }
        }
    }

    /// <summary>What counts as a spike.</summary>
    /// <param name="RiseRatio">A flow over this multiple of the baseline is a jump.</param>
    /// <param name="FallRatio">A flow under this multiple of the baseline is a jump.</param>
    /// <param name="MaxReadings">The most readings in one spike.</param>
    /// <param name="MaxHours">Readings longer than this after the baseline are not compared with it.</param>
    private sealed record SpikeRule(double RiseRatio, double FallRatio, int MaxReadings, double MaxHours);

    /// <summary>A view of those readings of an array that were trusted and had a value when it was made.</summary>
    private sealed class TrustedReadings(Reading[] all)
    {
        private readonly int[] _positions =
        [
            .. Enumerable.Range(0, all.Length).Where(i => all[i].IsTrusted && !double.IsNaN(all[i].Value)),
        ];

        public int Count => _positions.Length;

        public Reading this[int index] => all[_positions[index]];

        /// <summary>The readings before one that are still trusted, newest first.</summary>
        public IEnumerable<Reading> TrustedBefore(int index) =>
            Enumerable.Range(1, index).Select(back => this[index - back]).Where(reading => reading.IsTrusted);

        public void Flag(int index, Quality quality) => all[_positions[index]] = this[index] with { Quality = quality };
    }
}
