using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>A row with the timestamp that was read from it.</summary>
internal readonly record struct StampedRow(Row Row, Timestamp Stamp);

/// <summary>Turns a table's timestamps into instants, by settling the date order and applying the zone.</summary>
internal static class TimestampResolver
{
    /// <summary>The instant of each row, in the order of the file.</summary>
    public static DateTimeOffset[] ToInstants(
        Sheet sheet,
        List<StampedRow> rows,
        DateTimeZone zone,
        DateOrder? chosenOrder
    )
    {
        var order = chosenOrder ?? InferDateOrder(sheet, rows);
        var localTimes = rows.ConvertAll(row => row.Stamp.Local(order) ?? throw NoSuchDateError(sheet, row.Row));
        var clock = new LocalClock(sheet, zone, isNewestFirst: localTimes[0] > localTimes[^1]);
        var instants = new DateTimeOffset[rows.Count];
        for (var i = 0; i < rows.Count; i++)
        {
            instants[i] = clock.ToInstant(rows[i], localTimes[i]);
        }
        return instants;
    }

    public static DateOrder InferDateOrder(Sheet sheet, List<StampedRow> rows, DateOrder? ofHeading = null)
    {
        var orderMatters = rows.FindAll(row => row.Stamp.Unordered && row.Stamp.First != row.Stamp.Second);
        var showsDayFirst = orderMatters.Exists(row => row.Stamp.First > UnitFactors.MonthsPerYear || row.Stamp.Dotted);
        if (orderMatters.Count == 0 || showsDayFirst)
        {
            return DateOrder.DayFirst;
        }
        if (orderMatters.Exists(row => row.Stamp.Second > UnitFactors.MonthsPerYear))
        {
            return DateOrder.MonthFirst;
        }
        var example = orderMatters[0].Row;
        return ofHeading
            ?? OrderWithoutJumps(rows)
            ?? throw sheet.Error(
                example,
                $"in '{example}' either the day or the month may come first. Set `date_order:` to "
                    + "day_first or month_first."
            );
    }

    /// <summary>Rows that run on through midnight do so in one order, and would jump by a month in the other.</summary>
    private static DateOrder? OrderWithoutJumps(List<StampedRow> rows)
    {
        bool RunsOn(DateOrder order) =>
            rows.Zip(rows.Skip(1), (earlier, later) =>
                    later.Stamp.Local(order)?.ToDateTimeUnspecified()
                    - earlier.Stamp.Local(order)?.ToDateTimeUnspecified()
                )
                .All(gap => gap?.Duration() < TimeSpan.FromDays(1));

        return Enum.GetValues<DateOrder>().Where(RunsOn).ToList() is [var only] ? only : null;
    }

    private static InputException NoSuchDateError(Sheet sheet, Row row) =>
        sheet.Error(row, $"'{row}' has no such date. Mend the row, or set `date_order:` to day_first or month_first.");

    /// <summary>Follows a zone's clock changes through rows that it is given in the order of the file.</summary>
    private sealed class LocalClock(Sheet sheet, DateTimeZone zone, bool isNewestFirst)
    {
        private readonly HashSet<LocalDateTime> _ambiguousTimesSeen = [];

        public DateTimeOffset ToInstant(StampedRow row, LocalDateTime local)
        {
            if (row.Stamp.Offset is { } offset)
            {
                return local.WithOffset(offset).ToDateTimeOffset();
            }
            if (zone == DateTimeZone.Utc)
            {
                return local.InUtc().ToDateTimeOffset();
            }
            if (row.Stamp.Time is null)
            {
                return zone.AtLeniently(local).ToDateTimeOffset();
            }

            var mapping = zone.MapLocal(local);
            if (mapping.Count == 0)
            {
                throw sheet.Error(
                    row.Row,
                    $"{local:uuuu-MM-dd HH:mm} does not exist in {zone.Id}, where the clocks went forward. "
                        + "If the logger keeps one offset all year, set `timezone:` to that, such as UTC+01."
                );
            }
            if (mapping.Count == 1)
            {
                return mapping.Single().ToDateTimeOffset();
            }
            // When the clocks go back an hour occurs twice, and the order of the rows tells the two apart.
            var isFirstInFile = _ambiguousTimesSeen.Add(local);
            var isEarlier = isNewestFirst ? !isFirstInFile : isFirstInFile;
            return (isEarlier ? mapping.First() : mapping.Last()).ToDateTimeOffset();
        }
    }
}
