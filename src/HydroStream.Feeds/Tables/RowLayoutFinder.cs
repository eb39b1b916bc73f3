namespace HydroStream.Feeds.Tables;

/// <summary>Searches the top of a sheet for the header and the first data row of a <see cref="RowLayout"/>.</summary>
internal sealed class RowLayoutFinder(TableRequest request)
{
    private const int RowsSearched = 300;

    /// <summary>
    /// Describes the first table found that had times but none of the wanted columns. It is the most useful error to
    /// give when no sheet fits.
    /// </summary>
    public InputException? MissingColumnError { get; private set; }

    /// <summary>Finds the first row that has a time and stands under a header with a wanted quantity.</summary>
    public RowLayout? Recognise(Sheet sheet)
    {
        var topRows = sheet.Rows.Take(RowsSearched).Select(row => TimeColumns.JoinDateAndClock(sheet, row)).ToList();
        for (var i = 0; i < topRows.Count; i++)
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
        foreach (var header in TableHeader.Candidates(sheet, topRows, firstDataIndex))
        {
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
            var layout = new RowLayout(sheet, request, header, time, runs, firstDataRow);
            if (layout.HasWantedColumn())
            {
                return layout;
            }
            MissingColumnError ??= NoWantedColumnError(sheet, header.Row ?? firstDataRow);
        }
        return null;
    }

    private static bool MayHoldData(Row row) =>
        !row.IsComment && row.Cells.Length >= 2 && row.Cells.Any(cell => cell.Any(char.IsAsciiDigit));

    private InputException NoWantedColumnError(Sheet sheet, Row row)
    {
        var wanted = string.Join(" or ", request.Quantities.Select(Units.DisplayName));
        return sheet.Error(
            row,
            $"no column of '{row}' is known as {wanted}. "
                + $"Name it with `columns: {{ {request.Quantities[0].ColumnName()}: … }}`."
        );
    }
}
