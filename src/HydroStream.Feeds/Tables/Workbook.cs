using System.IO.Compression;
using ClosedXML.Excel;

namespace HydroStream.Feeds.Tables;

/// <summary>An xlsx file's worksheets as text cells, so that one reader serves every table.</summary>
internal static class Workbook
{
    public static List<Sheet> Sheets(string source, byte[] bytes, string? wanted)
    {
        List<(string Name, List<Row> Rows)> sheets;
        try
        {
            using (var archive = new ZipArchive(new MemoryStream(bytes)))
            {
                var unpacked = archive.Entries.Sum(entry => Math.Min(entry.Length, Limits.UnpackedBytes));
                Limits.Check(
                    source,
                    "its unpacked size in bytes",
                    unpacked,
                    Limits.TableBytes,
                    "Save the table as CSV."
                );
            }
            using var workbook = new XLWorkbook(new MemoryStream(bytes));
            sheets =
            [
                .. workbook.Worksheets.Select(sheet =>
                    (sheet.Name, sheet.RowsUsed().Select(RowOf).OfType<Row>().ToList())
                ),
            ];
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library throws many kinds of exception for a broken file.
            throw new InputException($"{source}: this is not a readable xlsx file. Save it again, or as CSV.", error);
        }
        var chosen = sheets.FindAll(sheet =>
            wanted is null || sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        return chosen.Count > 0
            ? chosen.ConvertAll(sheet => new Sheet(
                sheets.Count > 1 ? $"{source}, sheet {sheet.Name}" : source,
                sheet.Rows,
                null
            ))
            : throw new InputException(
                $"{source}: there is no sheet '{wanted}'. Set `sheet:` to one of {string.Join(", ", sheets.Select(s => s.Name))}."
            );
    }

    private static Row? RowOf(IXLRow row) =>
        Sheet.RowOf(
            row.RowNumber(),
            [
                .. Enumerable
                    .Range(1, row.LastCellUsed()?.Address.ColumnNumber ?? 0)
                    .Select(column => Text(row.Cell(column).CachedValue)),
            ]
        );

    // Times are stored as fractions of a day, so they are rounded to the second.
    private static string Text(XLCellValue value) =>
        value.Type switch
        {
            XLDataType.Number => $"{value.GetNumber():R}",
            XLDataType.DateTime when value.GetUnifiedNumber() >= 2 =>
                $"{value.GetDateTime().AddSeconds(0.5):s}".Replace("T00:00:00", ""),
            XLDataType.DateTime
            or XLDataType.TimeSpan when TimeSpan.FromDays(value.GetUnifiedNumber() + 0.5 / 86400) is var time =>
                $"{(int)time.TotalHours}:{time:mm\\:ss}",
            XLDataType.Error => "#N/A",
            _ => value.ToString(),
        };
}
