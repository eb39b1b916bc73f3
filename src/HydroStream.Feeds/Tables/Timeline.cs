using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>Gives a table's rows their times: settles the date order and the zone, then the interval of each.</summary>
internal static class Timeline
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>The instant of each stamp, in the order of the file.</summary>
    public static DateTimeOffset[] Place(
        Sheet sheet,
        List<(Row Row, Stamp Stamp)> rows,
        DateTimeZone zone,
        DateOrder? chosenOrder
    )
    {
        var order = chosenOrder ?? OrderOf(sheet, rows);
        var locals = rows.ConvertAll(row =>
            row.Stamp.Local(order)
            ?? throw sheet.Error(
                row.Row,
                $"'{row.Row}' has no such date. Mend the row, or set `date_order:` to day_first or month_first."
            )
        );
        var newestFirst = locals[0] > locals[^1];
        var seen = new HashSet<LocalDateTime>();
        return
        [
            .. locals.Select(
                (local, i) =>
                    rows[i].Stamp switch
                    {
                        { Offset: { } offset } => local.WithOffset(offset).ToDateTimeOffset(),
                        _ when zone == DateTimeZone.Utc => local.InUtc().ToDateTimeOffset(),
                        { Time: null } => zone.AtLeniently(local).ToDateTimeOffset(),
                        _ => zone.MapLocal(local) switch
                        {
                            { Count: 0 } => throw sheet.Error(
                                rows[i].Row,
                                $"{local:uuuu-MM-dd HH:mm} does not exist in {zone.Id}, where the clocks went forward. "
                                    + "If the logger keeps one offset all year, set `timezone:` to that, such as UTC+01."
                            ),
                            // When the clocks go back, the order of the rows tells the two passes apart.
                            { Count: 2 } twice => (
                                seen.Add(local) != newestFirst ? twice.First() : twice.Last()
                            ).ToDateTimeOffset(),
                            var once => once.Single().ToDateTimeOffset(),
                        },
                    }
            ),
        ];
    }

    /// <summary>The interval of each of some sorted, distinct stamps.</summary>
    public static (DateTimeOffset Start, DateTimeOffset End)[] Intervals(
        IReadOnlyList<DateTimeOffset> stamps,
        bool datesOnly,
        DateTimeZone zone,
        ReadOptions options
    )
    {
        var sign = options.Stamp == StampMarks.End ? -1 : 1;
        if (options.Interval is null && IsMonthly(stamps))
        {
            return [.. stamps.Select(stamp => Month(stamp, zone, endsMonthBefore: sign < 0 && stamp.Day == 1))];
        }

        // Local clock time, so that days of 23 and 25 hours count as equal steps.
        TimeSpan Gap(int i) =>
            (stamps[i + 1].DateTime - stamps[i].DateTime) is var local
            && local.Ticks % Day.Ticks == 0
            && local.Ticks > 0
                ? local
                : stamps[i + 1] - stamps[i];
        var gaps = Enumerable.Range(0, stamps.Count - 1).Select(Gap).ToArray();
        var usual =
            gaps.Length == 0
                ? TimeSpan.FromHours(1)
                : gaps.CountBy(gap => gap).OrderBy(gap => gap.Key).MaxBy(gap => gap.Value).Key;
        // Evenly spaced weeks are a step; stray days are a daily record with gaps.
        var step = options.Interval
            ?? (
                gaps.Length > 2 && usual > Day && Array.TrueForAll(gaps, gap => gap == usual) ? usual
                : datesOnly || usual > Day ? Day
                : usual
            );

        var intervals = new (DateTimeOffset, DateTimeOffset)[stamps.Count];
        for (var i = 0; i < stamps.Count; i++)
        {
            // A record may change its step on the way. Four equal gaps in a row are a step; fewer are missing rows.
            var own = sign > 0 ? i : i - 1;
            if (
                options.Interval is null
                && own >= 0
                && own + 3 < gaps.Length
                && gaps[own] <= Day
                && !gaps.AsSpan(own, 4).ContainsAnyExcept(gaps[own])
            )
            {
                step = gaps[own];
            }
            var other =
                own >= 0 && own < gaps.Length && gaps[own] <= step
                    ? stamps[i + sign]
                    : Shift(stamps[i], sign * step, zone);
            intervals[i] = sign > 0 ? (stamps[i], other) : (other, stamps[i]);
        }
        return intervals;
    }

    public static (DateTimeOffset Start, DateTimeOffset End) Month(int year, int month, DateTimeZone zone)
    {
        var first = new LocalDate(year, month, 1);
        return (zone.AtStartOfDay(first).ToDateTimeOffset(), zone.AtStartOfDay(first.PlusMonths(1)).ToDateTimeOffset());
    }

    private static (DateTimeOffset Start, DateTimeOffset End) Month(
        DateTimeOffset stamp,
        DateTimeZone zone,
        bool endsMonthBefore
    )
    {
        var within = endsMonthBefore ? stamp.AddDays(-1) : stamp;
        return Month(within.Year, within.Month, zone);
    }

    private static bool IsMonthly(IReadOnlyList<DateTimeOffset> stamps)
    {
        var gapDays = stamps.Zip(stamps.Skip(1), (a, b) => (b - a).TotalDays).DefaultIfEmpty().Min();
        return gapDays is > 27 and < 32
            && (stamps.All(stamp => stamp.Day == stamps[0].Day) || stamps.All(stamp => stamp.AddDays(1).Day == 1));
    }

    private static DateTimeOffset Shift(DateTimeOffset time, TimeSpan by, DateTimeZone zone) =>
        by.Ticks % Day.Ticks == 0
            ? zone.AtLeniently(Instant.FromDateTimeOffset(time).InZone(zone).LocalDateTime.PlusDays(by.Days))
                .ToDateTimeOffset()
            : time + by;

    private static DateOrder OrderOf(Sheet sheet, List<(Row Row, Stamp Stamp)> rows)
    {
        var open = rows.FindAll(row => row.Stamp.Unordered && row.Stamp.First != row.Stamp.Second);
        return open.Count == 0 || open.Exists(row => row.Stamp.First > 12 || row.Stamp.Dotted) ? DateOrder.DayFirst
            : open.Exists(row => row.Stamp.Second > 12) ? DateOrder.MonthFirst
            : throw sheet.Error(
                open[0].Row,
                $"in '{open[0].Row}' either the day or the month may come first. Set `date_order:` to day_first or month_first."
            );
    }
}
