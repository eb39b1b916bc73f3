namespace HydroStream.Hydrology.Records;

/// <summary>Flags spikes, stuck sensors and rows of nines. No flag depends on readings more than <see cref="LookAheadHours"/> later.</summary>
internal static class Screening
{
    public const int LookAheadHours = 72;

    /// <summary>Keeps ratios meaningful as a river runs dry.</summary>
    private const double FloorM3s = 0.01;

    private const int LongestSpikeReadings = 3;
    private const double StuckHours = 48,
        StuckDailyHours = 14 * 24;

    /// <param name="readings">Sorted by time.</param>
    public static Reading[] Flag(IEnumerable<Reading> readings)
    {
        Reading[] all = [.. readings];
        foreach (ref var reading in all.AsSpan())
        {
            reading = reading.Value is 999.9 or 999.99 or 9999 or 9999.9 or 99999 or 999999
                ? reading with
                {
                    Quality = Quality.Suspect,
                }
                : reading;
        }
        int[] trusted =
        [
            .. Enumerable.Range(0, all.Length).Where(i => all[i].IsTrusted && !double.IsNaN(all[i].Value)),
        ];
        FlagSpikes(all, trusted);
        FlagStuck(all, trusted);
        return all;
    }

    /// <summary>
    /// A leap that comes back to where it began, as no flood does. The newest reading has no sequel to tell by, so a
    /// leap there waits for the next one.
    /// </summary>
    private static void FlagSpikes(Reading[] all, int[] trusted)
    {
        for (var k = 1; k < trusted.Length; k++)
        {
            var (before, first) = (all[trusted[k - 1]], all[trusted[k]]);
            var daily = IsDaily(first);
            double Ratio(int at) => (all[trusted[at]].Value + FloorM3s) / (before.Value + FloorM3s);
            bool Leaps(int at) => Ratio(at) > (daily ? 30 : 4) || Ratio(at) < (daily ? 0.05 : 0.25);
            bool Close(int at) =>
                (all[trusted[at]].Start - before.Start).TotalHours <= (daily ? 50 : 2 * LongestSpikeReadings);

            if (!Close(k) || !Leaps(k))
            {
                continue;
            }
            var end = k + 1;
            while (end < trusted.Length && end - k < (daily ? 1 : LongestSpikeReadings) && Close(end) && Leaps(end))
            {
                end++;
            }
            var returns = end < trusted.Length && Close(end) && Ratio(end) is > 0.67 and < 1.5;
            if (returns || (end == k + 1 && (end == trusted.Length || !Close(end))))
            {
                for (; k < end; k++)
                {
                    all[trusted[k]] = all[trusted[k]] with { Quality = Quality.Spike };
                }
            }
        }
    }

    /// <summary>The very same value for days. Zero is exempt, since dry rivers stay dry.</summary>
    private static void FlagStuck(Reading[] all, int[] trusted)
    {
        for (int first = 0, k = 1; k < trusted.Length; k++)
        {
            var (reading, previous) = (all[trusted[k]], all[trusted[k - 1]]);
            if (reading.Value != previous.Value || reading.Value == 0 || (reading.Start - previous.End).TotalHours > 6)
            {
                first = k;
            }
            else if (
                (reading.Start - all[trusted[first]].Start).TotalHours
                >= (IsDaily(reading) ? StuckDailyHours : StuckHours)
            )
            {
                // Finer readings are flagged back to the second of the run; daily ones only from here, to keep within the look-ahead.
                for (
                    var back = k;
                    back > first && all[trusted[back]].Quality != Quality.Stuck && (back == k || !IsDaily(reading));
                    back--
                )
                {
                    all[trusted[back]] = all[trusted[back]] with { Quality = Quality.Stuck };
                }
            }
        }
    }

    private static bool IsDaily(Reading reading) => (reading.End - reading.Start).TotalHours > 6;
}
