namespace HydroStream.Feeds.Tables;

/// <summary>A table that is no time series: a heading, then a row for each thing. CSV in any usual form, or xlsx.</summary>
internal sealed class PlainTable
{
    private readonly Sheet _sheet;
    private readonly Row _header;
    private readonly Dictionary<int, Numbers> _numbers = [];
    private readonly DecimalMark? _mark;

    private PlainTable(Sheet sheet, Row header, List<Row> rows, DecimalMark? mark) =>
        (_sheet, _header, Rows, _mark) = (sheet, header, rows, mark);

    public string[] Columns => _header.Cells;

    public List<Row> Rows { get; }

    public static PlainTable Read(string path, ReadOptions? options = null)
    {
        foreach (var sheet in Sheet.Candidates(path, TextFile.ReadBytes(path), options ?? new()))
        {
            // Above the heading may stand comments, and titles that fill one cell.
            var rows = sheet
                .Rows.Where(row => !row.IsComment)
                .SkipWhile(row => row.Cells.Count(cell => cell.Length > 0) < 2)
                .ToList();
            if (
                rows is not [var header, _, ..]
                || (sheet.Delimiter == ' ' && rows.Exists(row => row.Cells.Length != header.Cells.Length))
            )
            {
                continue;
            }
            if (rows.Find(row => row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0)) is { } wide)
            {
                throw sheet.Error(
                    wide,
                    $"the row has {wide.Cells.Length} cells and the heading {header.Cells.Length}. Quote text and decimals that hold the delimiter."
                );
            }
            return
                header.Cells.Where(name => name.Length > 0).CountBy(Simple).FirstOrDefault(name => name.Value > 1).Key
                    is { } twice
                ? throw sheet.Error(header, $"two columns are called '{twice}'. Rename one.")
                : new(
                    sheet,
                    header,
                    [.. rows.Skip(1).Where(row => !row.Cells.SequenceEqual(header.Cells))],
                    options?.Decimal
                );
        }
        throw new InputException(
            $"{path}: no heading with rows under it was found. Expected a table of two columns or more, as CSV or xlsx."
        );
    }

    /// <summary>For a list of places, in which a spreadsheet's total would pass for one more.</summary>
    public PlainTable RefusingSummaries() =>
        Rows.Find(row => Simple(row[0]) is "total" or "totals" or "subtotal" or "sum" or "mean" or "average")
            is { } summary
            ? throw Error(
                summary,
                $"'{summary[0]}' looks like a summary of the other rows. Remove the row, or rename it."
            )
            : this;

    /// <summary>The first of some names that a column has, whatever its case and punctuation; -1 if none.</summary>
    public int Find(params string[] names) =>
        names
            .Select(name => Array.FindIndex(Columns, column => Simple(column) == Simple(name)))
            .FirstOrDefault(column => column >= 0, -1);

    public int Require(params string[] names) =>
        Find(names) is >= 0 and var column
            ? column
            : throw Error(
                _header,
                $"there is no column '{names[0]}'. The file has {string.Join(", ", Columns.Take(30))}."
            );

    /// <summary>NaN for an empty cell, or a column of -1.</summary>
    public double Number(Row row, int column)
    {
        if (column < 0)
        {
            return double.NaN;
        }
        _numbers[column] = _numbers.GetValueOrDefault(column)
            ?? Numbers.For(_sheet, Rows.Select(one => (one, one[column])), _mark);
        return _numbers[column].Parse(row, column);
    }

    public double Required(Row row, int column) =>
        Number(row, column) is var value && double.IsNaN(value)
            ? throw Error(row, $"'{Columns[column]}' has no value. Give one, or remove the row.")
            : value;

    public InputException Error(Row row, string message) => _sheet.Error(row, message);

    private static string Simple(string name) =>
        string.Concat(name.Replace('²', '2').Replace('³', '3').Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
