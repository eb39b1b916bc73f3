using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>A stamp on the first line, then one value to a line, each a step later.</summary>
internal static class OneColumn
{
    public static Func<TimeTable>? Recognise(Sheet sheet, TableRequest request)
    {
        var rows = sheet.Rows.Where(row => !row.IsComment);
        var head = rows.Take(50).ToList();
        var fits =
            sheet.Delimiter is ' ' or null
            && head.Count > 1
            && request.Quantities.Count == 1
            && head.Skip(1).All(row => row.Cells is [var cell] && (Numbers.IsBlank(cell) || Numbers.IsNumeric(cell)));
        return fits && Stamp.Parse(string.Join(' ', head[0].Cells)) is { } stamp
            ? () => Read(sheet, [.. rows], stamp, request)
            : null;
    }

    private static TimeTable Read(Sheet sheet, List<Row> rows, Stamp stamp, TableRequest request)
    {
        var (options, notes) = (request.Options, new List<string>());
        var step = options.Interval ?? TimeSpan.FromHours(stamp.Time is null ? 24 : 1);
        if (options.Interval is null)
        {
            notes.Add(
                $"{sheet.Source}: one value to a line, taken as {step.TotalHours} h apart. Set `interval:` to confirm or change that."
            );
        }
        if (
            Enumerable
                .Range(2, rows.Count - 2)
                .FirstOrDefault(i => rows[i].Line != rows[i - 1].Line + 1 || rows[i].Cells.Length > 1)
            is > 0
                and var broken
        )
        {
            throw sheet.Error(
                rows[broken],
                "each line stands for one step, so an empty or extra entry here would shift every later value. Write -99 for a missing one."
            );
        }
        var first =
            Timeline.Place(sheet, [(rows[0], stamp)], options.Timezone ?? DateTimeZone.Utc, options.DateOrder)[0]
            - (options.Stamp == StampMarks.End ? step : TimeSpan.Zero);
        var numbers = Numbers.For(sheet, rows.Skip(1).Select(row => (row, row[0])), options.Decimal);
        var conversion = Conversion.For(sheet.Source, request.Quantities[0], null, request, notes);
        var readings = rows.Skip(1)
            .Select((row, i) => conversion.Apply(first + i * step, first + (i + 1) * step, numbers.Parse(row, 0)));
        return new([new("", request.Quantities[0], [.. readings], conversion.UnitName)], notes);
    }
}
