using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// A table that is not a time series: a header, then a row for each item. It may be CSV in any usual form, xlsx or xls.
/// </summary>
internal sealed partial class PlainTable
{
    private const int MaxColumnsListed = 30;

    private readonly Sheet _sheet;
    private readonly Row _header;
    private readonly DecimalMark? _chosenDecimalMark;
    private readonly Dictionary<int, NumberParser> _parserByColumn = [];

    private PlainTable(Sheet sheet, Row header, List<Row> rows, DecimalMark? chosenDecimalMark)
    {
        _sheet = sheet;
        _header = header;
        _chosenDecimalMark = chosenDecimalMark;
        Rows = rows;
    }

    public string[] Columns => _header.Cells;

    public List<Row> Rows { get; }

    public static PlainTable Read(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        var tables = Sheet
            .Candidates(path, TextFile.ReadBytes(path), options)
            .Select(sheet => (Sheet: sheet, Rows: RowsFromHeader(sheet)))
            .Where(table => FormsTable(table.Sheet, table.Rows))
            .ToList();
        if (tables.Count == 0)
        {
            throw new InputException(
                $"{path}: no heading with rows under it was found. Expected a table of two columns or "
                    + "more, as CSV, xlsx or xls."
            );
        }

        // A cell may hold another delimiter, so the one that cuts the most rows alike is taken.
        var (sheet, rows) = tables.MaxBy(table =>
            table.Sheet.IsWorksheet || table.Sheet.IsBlankSeparated ? 0 : CountFullRows(table.Rows)
        );
        rows = WithoutEmptyFirstColumns(rows);
        var header = rows[0];
        CheckRowWidths(sheet, header, rows);

        // This drops the header and any repetition of it.
        var dataRows = rows.FindAll(row => !row.Cells.SequenceEqual(header.Cells));
        if (IsRowOfUnits(dataRows))
        {
            header = header with
            {
                Cells = [.. header.Cells.Select((name, column) => WithUnit(name, dataRows[0][column]))],
            };
            dataRows.RemoveAt(0);
        }

        CheckColumnNamesDiffer(sheet, header);
        return new PlainTable(sheet, header, dataRows, options.Decimal);
    }

    /// <summary>Refuses a row such as a spreadsheet's total, which would pass for one more item of a list.</summary>
    public PlainTable RejectSummaryRows()
    {
        if (Rows.Find(IsSummary) is { } summary)
        {
            throw Error(
                summary,
                $"'{summary[0]}' looks like a summary of the other rows. Remove the row, or rename it."
            );
        }
        return this;
    }

    /// <summary>The column with the first of the names that exists, ignoring case and punctuation; else -1.</summary>
    public int FindColumn(params string[] names)
    {
        foreach (var name in names)
        {
            var column = Array.FindIndex(Columns, heading => Normalise(heading) == Normalise(name));
            if (column >= 0)
            {
                return column;
            }
        }

        // A name that states no unit, such as a criterion's, matches a heading in any unit.
        return Array.FindIndex(Columns, heading =>
            names.Any(name => !name.Contains('_') && Normalise(heading.Split('(', '[')[0]) == Normalise(name))
        );
    }

    /// <summary>Finds a column as <see cref="FindColumn"/> does, and refuses a table that lacks it.</summary>
    public int RequireColumn(params string[] names)
    {
        var column = FindColumn(names);
        if (column < 0)
        {
            var existing = string.Join(", ", Columns.Take(MaxColumnsListed));
            throw Error(_header, $"there is no column '{names[0]}'. The file has {existing}.");
        }
        return column;
    }

    /// <summary>The number in a cell; NaN for an empty cell, or for a column of -1.</summary>
    public double Number(Row row, int column)
    {
        if (column < 0)
        {
            return double.NaN;
        }
        if (!_parserByColumn.TryGetValue(column, out var parser))
        {
            parser = NumberParser.For(_sheet, Rows.Select(each => new Cell(each, column)), _chosenDecimalMark);
            _parserByColumn[column] = parser;
        }
        return parser.Parse(row, column);
    }

    /// <summary>The number in a cell that must not be empty.</summary>
    public double RequiredNumber(Row row, int column)
    {
        var value = Number(row, column);
        if (double.IsNaN(value))
        {
            throw Error(row, $"'{Columns[column]}' has no value. Give one, or remove the row.");
        }
        return value;
    }

    public InputException Error(Row row, string message) => _sheet.Error(row, message);

    private static List<Row> RowsFromHeader(Sheet sheet)
    {
        var rows = sheet.Rows.Where(row => !row.IsComment).SkipWhile(IsTitle).ToList();
        return rows is [var first, var second, _, ..] && GroupsColumns(first, second) ? rows[1..] : rows;
    }

    /// <summary>Whether a row only gathers columns under titles, and the next one names each.</summary>
    private static bool GroupsColumns(Row row, Row next) =>
        row.Cells.Skip(1).Where(cell => cell.Length > 0).Distinct().Count() < next.Cells.Length - 2
        && next.Cells.All(cell => cell.Any(char.IsLetter))
        && next.Cells.Distinct().Count() == next.Cells.Length;

    private static int CountFullRows(List<Row> rows) => rows.Count(row => row.Cells.Length == rows[0].Cells.Length);

    private static List<Row> WithoutEmptyFirstColumns(List<Row> rows)
    {
        var emptyCount = rows.Min(row => row.Cells.TakeWhile(cell => cell.Length == 0).Count());
        return rows.ConvertAll(row => row with { Cells = row.Cells[emptyCount..] });
    }

    /// <summary>Whether the first row has no number, and a unit above some column of numbers.</summary>
    private static bool IsRowOfUnits(List<Row> rows) =>
        rows is [var first, var second, ..]
        && !first.Cells.Any(NumberParser.IsNumeric)
        && first
            .Cells.Where((cell, column) => NumberParser.IsNumeric(second[column]) && !NumberParser.IsMissing(cell))
            .Any()
        && first.Cells.All(cell =>
            UnitText().IsMatch(cell) && cell.ToLowerInvariant() is not ("low" or "medium" or "high")
        );

    /// <summary>A name that already ends in its unit, such as head_m, stays as it is.</summary>
    private static string WithUnit(string name, string unitCell)
    {
        var unit = unitCell.Trim('(', ')', '[', ']', '-');
        return Normalise(name).EndsWith(Normalise(unit), StringComparison.Ordinal) ? name : $"{name} ({unit})";
    }

    /// <summary>Titles above the header fill only one cell.</summary>
    private static bool IsTitle(Row row) => row.Cells.Count(cell => cell.Length > 0) < 2;

    private static bool IsSummary(Row row) =>
        Normalise(row[0]) is "total" or "totals" or "subtotal" or "sum" or "mean" or "average";

    /// <summary>Any text can be cut at blanks, so it counts as a table only if its rows are equally long.</summary>
    private static bool FormsTable(Sheet sheet, List<Row> rows)
    {
        if (rows.Count < 2)
        {
            return false;
        }
        return !sheet.IsBlankSeparated || rows.TrueForAll(row => row.Cells.Length == rows[0].Cells.Length);
    }

    private static void CheckRowWidths(Sheet sheet, Row header, List<Row> rows)
    {
        var tooWide = rows.Find(row => row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0));
        if (tooWide is not null)
        {
            throw sheet.Error(
                tooWide,
                $"the row has {tooWide.Cells.Length} cells and the heading {header.Cells.Length}. "
                    + "Quote text and decimals that hold the delimiter."
            );
        }
    }

    private static void CheckColumnNamesDiffer(Sheet sheet, Row header)
    {
        foreach (var (name, count) in header.Cells.Where(cell => cell.Length > 0).CountBy(Normalise))
        {
            if (count > 1)
            {
                throw sheet.Error(header, $"two columns are called '{name}'. Rename one.");
            }
        }
    }

    private static string Normalise(string name)
    {
        var withPlainDigits = name.Replace('²', '2').Replace('³', '3');
        return string.Concat(withPlainDigits.Where(char.IsLetterOrDigit)).ToLowerInvariant();
    }

    [GeneratedRegex(@"^(?:\S{0,10}|[(\[].*[)\]])$")]
    private static partial Regex UnitText();
}
