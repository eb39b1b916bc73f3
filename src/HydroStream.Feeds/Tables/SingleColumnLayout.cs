using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>A layout with a timestamp on the first line, then one value to a line, each a step later.</summary>
internal sealed class SingleColumnLayout(Sheet sheet, TableRequest request, StampedRow firstLine) : ITableLayout
{
    private const int RowsSearched = 50;

    public Sheet Sheet => sheet;

    public static SingleColumnLayout? Recognise(Sheet sheet, TableRequest request)
    {
        var hasNoDelimiter = sheet.IsBlankSeparated || sheet.IsWorksheet;
        if (!hasNoDelimiter || request.Quantities.Count != 1)
        {
            return null;
        }
        var topRows = sheet.Rows.Where(row => !row.IsComment).Take(RowsSearched).ToList();
        if (topRows.Count < 2 || !topRows.Skip(1).All(IsSingleValue))
        {
            return null;
        }
        var stamp = Timestamp.Parse(string.Join(' ', topRows[0].Cells));
        return stamp is null ? null : new SingleColumnLayout(sheet, request, new StampedRow(topRows[0], stamp.Value));
    }

    public TimeSeriesTable Read()
    {
        var quantity = request.Quantities[0];
        var options = request.Options;
        var notes = new List<string>();
        var valueRows = sheet.Rows.Where(row => !row.IsComment).Skip(1).ToList();
        CheckOneValuePerLine(valueRows);

        var step = options.Interval ?? AssumeStep(notes);
        var zone = options.Timezone ?? DateTimeZone.Utc;
        var firstTime = TimestampResolver.ToInstants(sheet, [firstLine], zone, options.DateOrder)[0];
        var start = options.Stamp == IntervalEdge.End ? firstTime - step : firstTime;
        var numbers = NumberParser.For(sheet, valueRows.Select(row => new Cell(row, Column: 0)), options.Decimal);
        var conversion = UnitConversion.For(sheet.Source, quantity, heading: null, request, notes);
        var readings = valueRows.Select(
            (row, i) => conversion.Apply(start + i * step, start + (i + 1) * step, numbers.Parse(row, column: 0))
        );
        var series = new TableSeries(Station: "", quantity, [.. readings], conversion.UnitName);
        return new TimeSeriesTable([series], notes)
        {
            Decisions =
            [
                $"Layout: a time, then one value to a line, {TimeWords.Of(step)} apart.",
                $"Time zone: {zone.Id}.",
            ],
        };
    }

    private static bool IsSingleValue(Row row) =>
        row.Cells is [var cell] && (NumberParser.IsMissing(cell) || NumberParser.IsNumeric(cell));

    private TimeSpan AssumeStep(List<string> notes)
    {
        var step = firstLine.Stamp.Time is null ? TimeSpan.FromDays(1) : TimeSpan.FromHours(1);
        notes.Add(
            $"{sheet.Source}: one value to a line, taken as {step.TotalHours} h apart. "
                + "Set `interval:` to confirm or change that."
        );
        return step;
    }

    private void CheckOneValuePerLine(List<Row> valueRows)
    {
        for (var i = 1; i < valueRows.Count; i++)
        {
            var followsSkippedLine = valueRows[i].Line != valueRows[i - 1].Line + 1;
            if (followsSkippedLine || valueRows[i].Cells.Length > 1)
            {
                throw sheet.Error(
                    valueRows[i],
                    "each line stands for one step, so an empty or extra entry here would shift every later value. "
                        + "Write -99 for a missing one."
                );
            }
        }
    }
}
