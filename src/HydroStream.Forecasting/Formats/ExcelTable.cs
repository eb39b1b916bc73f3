using ClosedXML.Excel;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Forecasting.Formats;

/// <summary>Writes a table as an xlsx workbook, which is built in memory.</summary>
internal static class ExcelTable
{
    /// <summary>A worksheet has 1,048,576 rows, but a workbook of that size would take gigabytes to build.</summary>
    private const int MostRows = 200_000;

    private const int MostCharacters = 32_767;
    private const double TimeColumnWidth = 25;
    private const double LeastColumnWidth = 11;

    public static async Task Write(Table table, Stream target, CancellationToken cancellation)
    {
        using var workbook = new XLWorkbook();
        var sheet = workbook.AddWorksheet("HydroStream");
        foreach (var (i, column) in table.Columns.Index())
        {
            sheet.Cell(1, i + 1).Value = column.Name;
            sheet.Column(i + 1).Width =
                column.Kind == CellKind.Time ? TimeColumnWidth : Math.Max(column.Name.Length + 2, LeastColumnWidth);
            if (column.Kind == CellKind.Time && table.Zone is null)
            {
                sheet.Column(i + 1).Style.DateFormat.Format = "yyyy-mm-dd hh:mm \"UTC\"";
            }
        }
        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.FreezeRows(1);
        foreach (var (index, row) in table.Rows.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (index == MostRows)
            {
                throw new InputException(
                    $"An xlsx file takes at most {MostRows:N0} rows. Narrow `from` and `to`, or use csv or parquet."
                );
            }
            foreach (var (column, cell) in row.Index().Where(cell => cell.Item is not null))
            {
                sheet.Cell(index + 2, column + 1).Value = ValueOf(table, cell);
            }
        }

        // The library needs a stream in which it can seek.
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        await target.WriteAsync(file.GetBuffer().AsMemory(0, (int)file.Length), cancellation);
    }

    /// <summary>
    /// A spreadsheet's dates have no offset, so local times stay text, which tells a repeated hour apart.
    /// </summary>
    private static XLCellValue ValueOf(Table table, object? cell) =>
        cell switch
        {
            double number => number,
            DateTimeOffset time when table.Zone is null => time.UtcDateTime,
            DateTimeOffset time => table.Format(time),
            _ => AsText($"{cell}"),
        };

    /// <summary>The library takes a leading apostrophe for a mark of text, and drops it.</summary>
    private static string AsText(string text) =>
        (text.StartsWith('\'') ? "'" : "") + text[..Math.Min(text.Length, MostCharacters - 1)];
}
