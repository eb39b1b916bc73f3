using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>Infers the interval that each value of a series covers from the spacing of its timestamps.</summary>
internal static class SeriesIntervals
{
    /// <summary>This many equal gaps in a row are a new step. Fewer are missing rows.</summary>
    private const int EqualGapsForNewStep = 4;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>The interval of each timestamp. They must be sorted and distinct.</summary>
    /// <remarks>The steps of a forecast run widen with its lead, however few there are of each width.</remarks>
    public static TimeInterval[] Infer(
        IReadOnlyList<DateTimeOffset> stamps,
        bool datesOnly,
        DateTimeZone zone,
        ReadOptions options,
        bool isRun = false
    )
    {
        var marksEnd = options.Stamp == IntervalEdge.End;
        if (options.Interval is null && IsMonthly(stamps))
        {
            return [.. stamps.Select(stamp => MonthOf(stamp, zone, marksEnd))];
        }

        var gaps = stamps.Zip(stamps.Skip(1), GapBetween).ToArray();
        var step = options.Interval ?? InferStep(gaps, datesOnly);
        if (isRun && options.Interval is null && gaps is [var firstGap, ..] && firstGap < step)
        {
            step = firstGap;
        }
        var direction = marksEnd ? -1 : 1;
        var intervals = new TimeInterval[stamps.Count];
        for (var i = 0; i < stamps.Count; i++)
        {
            // The interval lies in the gap before a timestamp that marks its end, and otherwise in the gap after.
            var gapIndex = marksEnd ? i - 1 : i;
            var hasNeighbour = gapIndex >= 0 && gapIndex < gaps.Length;
            if (options.Interval is null && hasNeighbour && BeginsNewStep(gaps.AsSpan(gapIndex), isRun))
            {
                step = gaps[gapIndex];
            }
            var reachesNeighbour = hasNeighbour && gaps[gapIndex] <= step;
            var otherEdge = reachesNeighbour ? stamps[i + direction] : Shift(stamps[i], direction * step, zone);
            intervals[i] = marksEnd ? new TimeInterval(otherEdge, stamps[i]) : new TimeInterval(stamps[i], otherEdge);
        }
        return intervals;
    }

    /// <summary>Whole days are measured on the local clock, so that days of 23 and 25 hours are equal steps.</summary>
    private static TimeSpan GapBetween(DateTimeOffset earlier, DateTimeOffset later)
    {
        var clockGap = later.DateTime - earlier.DateTime;
        return IsWholeDays(clockGap) && clockGap > TimeSpan.Zero ? clockGap : later - earlier;
    }

    private static TimeSpan InferStep(TimeSpan[] gaps, bool datesOnly)
    {
        var usualGap = gaps.Length == 0 ? TimeSpan.FromHours(1) : MostCommon(gaps);
        if (usualGap > Day)
        {
            // Evenly spaced weeks are a step, whereas scattered days are a daily record with gaps.
            var isEvenlySpaced = gaps.Length > 2 && Array.TrueForAll(gaps, gap => gap == usualGap);
            return isEvenlySpaced ? usualGap : Day;
        }
        return datesOnly ? Day : usualGap;
    }

    /// <summary>Of gaps that are equally common, the shortest is taken.</summary>
    private static TimeSpan MostCommon(TimeSpan[] gaps)
    {
        var countsShortestFirst = gaps.CountBy(gap => gap).OrderBy(count => count.Key);
        return countsShortestFirst.MaxBy(count => count.Value).Key;
    }

    /// <summary>A record may change its step on the way, to one of a day or less.</summary>
    private static bool BeginsNewStep(ReadOnlySpan<TimeSpan> gaps, bool isRun)
    {
        if (gaps[0] > Day)
        {
            return false;
        }
        var repeats = gaps.Length >= EqualGapsForNewStep && !gaps[..EqualGapsForNewStep].ContainsAnyExcept(gaps[0]);

        // After a missing row, a run goes back to its shorter step.
        return repeats || (isRun && gaps.Length > 1 && !gaps.ContainsAnyExceptInRange(gaps[0], TimeSpan.MaxValue));
    }

    private static bool IsMonthly(IReadOnlyList<DateTimeOffset> stamps)
    {
        var gapsDays = stamps.Zip(stamps.Skip(1), (earlier, later) => (later - earlier).TotalDays);
        var shortestGapIsAMonth = gapsDays.DefaultIfEmpty().Min() is > 27 and < 32;
        return shortestGapIsAMonth && (stamps.All(stamp => stamp.Day == stamps[0].Day) || stamps.All(IsLastDayOfMonth));
    }

    private static bool IsLastDayOfMonth(DateTimeOffset stamp) => stamp.AddDays(1).Day == 1;

    private static TimeInterval MonthOf(DateTimeOffset stamp, DateTimeZone zone, bool marksEnd)
    {
        var endsPreviousMonth = marksEnd && stamp.Day == 1;
        var dayInMonth = endsPreviousMonth ? stamp.AddDays(-1) : stamp;
        return TimeInterval.OfMonth(dayInMonth.Year, dayInMonth.Month, zone);
    }

    /// <summary>A shift by whole days keeps the local clock time.</summary>
    private static DateTimeOffset Shift(DateTimeOffset time, TimeSpan shift, DateTimeZone zone)
    {
        if (!IsWholeDays(shift))
        {
            return time + shift;
        }
        var local = Instant.FromDateTimeOffset(time).InZone(zone).LocalDateTime;
        return zone.AtLeniently(local.PlusDays(shift.Days)).ToDateTimeOffset();
    }

    private static bool IsWholeDays(TimeSpan span) => span.Ticks % TimeSpan.TicksPerDay == 0;
}
