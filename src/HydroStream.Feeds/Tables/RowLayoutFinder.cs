namespace HydroStream.Feeds.Tables;

/// <summary>Searches the top of a sheet for the header and the first data row of a <see cref="RowLayout"/>.</summary>
internal sealed class RowLayoutFinder(TableRequest request)
{
    /// <summary>
    /// Describes the first table found that had times but none of the wanted columns. It is the most useful error to
    /// give when no sheet fits.
    /// </summary>
    public InputException? MissingColumnError { get; private set; }

    /// <summary>Finds the first row that has a time and stands under a header with a wanted quantity.</summary>
    public RowLayout? Recognise(Sheet sheet)
    {
        var topRows = sheet
            .Rows.Take(Sheet.TopRowCount)
            .Select(row => TimeColumns.JoinDateAndClock(sheet, row))
            .ToList();
        // Dated rows above a marker belong to the preamble, as the history of a gauge's datum does.
        for (var i = topRows.FindIndex(TableHeader.IsDataMarker) + 1; i < topRows.Count; i++)
        {
            if (MayHoldData(topRows[i]) && RecogniseAt(sheet, topRows, i) is { } layout)
            {
                return layout;
            }
        }
        return null;
    }

    private RowLayout? RecogniseAt(Sheet sheet, List<Row> topRows, int firstDataIndex)
    {
        var firstDataRow = topRows[firstDataIndex];
        var dataRows = topRows[firstDataIndex..];
        var chosenTimeColumn = request.Options.Columns.GetValueOrDefault("time");
        foreach (var written in TableHeader.Candidates(sheet, topRows, firstDataIndex))
        {
            var (named, remarks) = written.WithoutRemarks(dataRows);
            var header = named.Explained(sheet.Dialect);
            var runs = RunColumns.Find(header.Headings, dataRows, request);
            var time = runs.Lead is null
                ? TimeColumnFinder.Find(runs.Others(header.Headings), firstDataRow, chosenTimeColumn, dataRows)
                : runs.Issue;
            if (time is null)
            {
                continue;
            }
            var headerIsData = header.Row is not null && time.Read(header.Row) is not null;
            if (headerIsData)
            {
                continue;
            }
            var preamble = new Preamble(
                sheet,
                [.. topRows.TakeWhile(row => row.Line < (header.Row ?? firstDataRow).Line)],
                remarks
            );
            var outline = new TableOutline(sheet, preamble, header, time, dataRows);
            var layout = new RowLayout(outline, request, runs);
            if (layout.HasWantedColumn())
            {
                return layout;
            }
            MissingColumnError ??= ValueColumnFinder.NoColumnError(outline, request);
        }
        return null;
    }

    private static bool MayHoldData(Row row) =>
        !row.IsComment && row.Cells.Length >= 2 && row.Cells.Any(cell => cell.Any(char.IsAsciiDigit));
}
