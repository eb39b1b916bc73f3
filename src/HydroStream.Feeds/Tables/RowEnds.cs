using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>The rows of a table that are for one instant.</summary>
internal readonly record struct RowsAtInstant(DateTimeOffset Instant, ArraySegment<Row> Rows);

/// <summary>Reads the end of each row, where a column or the second half of a period gives it.</summary>
internal sealed class RowEnds(TableOutline outline, DateTimeZone zone, ReadOptions options)
{
    /// <summary>Returns null unless every row has an end.</summary>
    public List<DateTimeOffset>? Read(List<RowsAtInstant> groups)
    {
        var timeColumn = outline.Time.Columns[0];
        var endColumns = outline.Headings.Where(heading => heading.IsEnd && heading.Column != timeColumn);
        var written = ReadStamps(groups, row => PeriodText.Parse(row[timeColumn])?.End);
        foreach (var heading in endColumns)
        {
            written ??= ReadStamps(groups, row => row[heading.Column]);
        }
        if (written is null)
        {
            return null;
        }

        var starts = groups.ConvertAll(group => new StampedRow(
            group.Rows[0],
            outline.Time.Read(group.Rows[0]).GetValueOrDefault()
        ));
        var areDates = written.TrueForAll(row => row.Stamp.Time is null);
        if (areDates && starts.Exists(row => row.Stamp.Time.GetValueOrDefault() != TimeSpan.Zero))
        {
            // The clock time of the end has a column of its own, and the step gives the same answer.
            return null;
        }
        var order = options.DateOrder ?? outline.DateOrderOf([.. starts, .. written]);
        var ends = groups.Zip(written, (group, end) => ToInstant(end, group.Instant, order)).ToList();
        return IncludeLastUnit(groups, ends, areDates);
    }

    private static List<StampedRow>? ReadStamps(List<RowsAtInstant> groups, Func<Row, string?> textOf)
    {
        var stamps = new List<StampedRow>();
        foreach (var row in groups.Select(group => group.Rows[0]))
        {
            if (textOf(row) is not { } text || Timestamp.Parse(text) is not { } stamp)
            {
                return null;
            }
            stamps.Add(new StampedRow(row, stamp));
        }
        return stamps;
    }

    /// <summary>Of a local time that occurs twice, the first after the row's start is meant.</summary>
    private DateTimeOffset ToInstant(StampedRow end, DateTimeOffset start, DateOrder order)
    {
        var local = end.Stamp.Local(order) ?? throw outline.Sheet.Error(end.Row, "the row ends on no such date.");
        var instant = end.Stamp.Offset is { } offset
            ? local.WithOffset(offset).ToDateTimeOffset()
            : zone.AtLeniently(local).ToDateTimeOffset();
        if (instant <= start && end.Stamp.Offset is null && zone.MapLocal(local) is { Count: 2 } twice)
        {
            instant = twice.Last().ToDateTimeOffset();
        }
        return instant >= start ? instant : throw outline.Sheet.Error(end.Row, "the row ends before it starts.");
    }

    /// <summary>A period "to 31 January" includes that day, and one "to 00:14:59" includes that second.</summary>
    private List<DateTimeOffset> IncludeLastUnit(List<RowsAtInstant> groups, List<DateTimeOffset> ends, bool areDates)
    {
        var endsAtNextStart = groups.Skip(1).Zip(ends).Any(pair => pair.First.Instant == pair.Second);
        var isWholeMonths =
            ends.TrueForAll(end => end.Day == 1) && groups.Zip(ends).All(pair => pair.Second > pair.First.Instant);
        var lacksMinute = ends.TrueForAll(end => end.Second == 0 && end.Minute % 5 == 4);
        var included = new List<DateTimeOffset>();
        foreach (var (i, end) in ends.Index())
        {
            var full = end switch
            {
                _ when endsAtNextStart => end,
                _ when areDates && !isWholeMonths => zone.AtStartOfDay(LocalDate.FromDateTime(end.Date).PlusDays(1))
                    .ToDateTimeOffset(),
                { Second: 59 } => end.AddSeconds(1),
                _ when lacksMinute => end.AddMinutes(1),
                _ => end,
            };
            included.Add(EndBeforeRepeatedHour(full, groups, i));
        }
        return included;
    }

    /// <summary>When the clocks go back, the first row from 02:00 to 03:00 ends where the second begins.</summary>
    private static DateTimeOffset EndBeforeRepeatedHour(DateTimeOffset end, List<RowsAtInstant> groups, int index)
    {
        if (index + 1 == groups.Count)
        {
            return end;
        }
        var next = groups[index + 1].Instant;
        return next < end && next.Offset < groups[index].Instant.Offset ? next : end;
    }
}
