using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using ExcelDataReader;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Reads the worksheets of an xlsx or xls file as cells of text, so that one reader serves every table.
/// </summary>
internal static class Workbook
{
    /// <summary>Times are stored as fractions of a day. Adding this before truncating rounds to the second.</summary>
    private const double RoundingSeconds = 0.5;

    /// <summary>A date cell with a lower day number holds only a clock time, which may be 24:00.</summary>
    private const double FirstDateNumber = 2;

    /// <summary>An xlsx file is a zip archive.</summary>
    public static bool IsWorkbook(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] || IsXls(bytes);

    /// <summary>Returns the worksheet with the chosen name, or all of them when the name is null.</summary>
    public static List<Sheet> ReadSheets(string source, byte[] bytes, string? chosenName)
    {
        var worksheets = ReadWorksheets(source, bytes);
        var chosen = worksheets.FindAll(sheet =>
            chosenName is null || sheet.Name.Equals(chosenName, StringComparison.OrdinalIgnoreCase)
        );
        if (chosen.Count == 0)
        {
            var names = string.Join(", ", worksheets.Select(sheet => sheet.Name));
            throw new InputException($"{source}: there is no sheet '{chosenName}'. Set `sheet:` to one of {names}.");
        }
        string SourceOf(Worksheet sheet) => worksheets.Count > 1 ? $"{source}, sheet {sheet.Name}" : source;
        return chosen.ConvertAll(sheet => new Sheet(SourceOf(sheet), sheet.Rows, Delimiter: null));
    }

    private static bool IsXls(byte[] bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    private static List<Worksheet> ReadWorksheets(string source, byte[] bytes)
    {
        try
        {
            if (IsXls(bytes))
            {
                return ReadXls(bytes);
            }

            CheckUnpackedSize(source, bytes);
            using var workbook = new XLWorkbook(new MemoryStream(bytes));
            return [.. workbook.Worksheets.Select(ReadWorksheet)];
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library throws many kinds of exception for a broken file.
            throw new InputException(
                $"{source}: this is not a readable {(IsXls(bytes) ? "xls" : "xlsx")} file. Save it again, or as CSV.",
                error
            );
        }
    }

    private static List<Worksheet> ReadXls(byte[] bytes)
    {
        // The library looks up the code page of an old file by its number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateBinaryReader(new MemoryStream(bytes));
        var worksheets = new List<Worksheet>();
        do
        {
            var rows = new List<Row?>();
            while (reader.Read())
            {
                var cells = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
                rows.Add(
                    Row.FromRawCells(rows.Count + 1, [.. cells.Select(value => ToText(XLCellValue.FromObject(value)))])
                );
            }

            worksheets.Add(new Worksheet(reader.Name, [.. rows.OfType<Row>()]));
        } while (reader.NextResult());

        return worksheets;
    }

    private static void CheckUnpackedSize(string source, byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        var unpackedBytes = archive.Entries.Sum(entry => Math.Min(entry.Length, InputLimits.UnpackedBytes));
        InputLimits.Check(
            source,
            "its unpacked size in bytes",
            unpackedBytes,
            InputLimits.TableBytes,
            "Save the table as CSV."
        );
    }

    private static Worksheet ReadWorksheet(IXLWorksheet sheet) =>
        new(sheet.Name, [.. sheet.RowsUsed().Select(ReadRow).OfType<Row>()]);

    private static Row? ReadRow(IXLRow row)
    {
        var columnCount = row.LastCellUsed()?.Address.ColumnNumber ?? 0;
        var cells = Enumerable.Range(1, columnCount).Select(column => ToText(row.Cell(column).CachedValue));
        return Row.FromRawCells(row.RowNumber(), [.. cells]);
    }

    private static string ToText(XLCellValue value) =>
        value.Type switch
        {
            XLDataType.Number => $"{value.GetNumber():R}",
            XLDataType.DateTime when value.GetUnifiedNumber() >= FirstDateNumber => DateText(value.GetDateTime()),
            XLDataType.DateTime or XLDataType.TimeSpan => ClockText(value.GetUnifiedNumber()),
            XLDataType.Error => "#N/A",
            _ => value.ToString(),
        };

    private static string DateText(DateTime time) => $"{time.AddSeconds(RoundingSeconds):s}".Replace("T00:00:00", "");

    private static string ClockText(double days)
    {
        var time = TimeSpan.FromDays(days + RoundingSeconds / TimeSpan.SecondsPerDay);
        return $"{(int)time.TotalHours}:{time:mm\\:ss}";
    }

    private sealed record Worksheet(string Name, List<Row> Rows);
}
