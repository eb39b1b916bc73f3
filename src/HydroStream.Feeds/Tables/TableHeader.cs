using System.Text.RegularExpressions;
using HydroStream.Feeds.Dialects;

namespace HydroStream.Feeds.Tables;

/// <summary>The headings of a table's columns.</summary>
/// <param name="Row">The header's last row; null when the table has no header, and the headings are empty.</param>
/// <param name="Headings">One for each column, in order.</param>
internal sealed partial record TableHeader(Row? Row, List<ColumnHeading> Headings)
{
    /// <summary>How many rows above the data may be the header. Beyond these, only rows above a comment may.</summary>
    private const int NearestRowsSearched = 3;

    /// <summary>The possible headers of data that begin at the given row, nearest first.</summary>
    public static IEnumerable<TableHeader> Candidates(Sheet sheet, List<Row> rows, int firstDataIndex)
    {
        var firstDataRow = rows[firstDataIndex];
        if (firstDataIndex > 0 && EndsPreamble(rows[firstDataIndex - 1], firstDataRow))
        {
            yield return WithoutNames(sheet, firstDataRow);
            yield break;
        }
        var hasFullHeader = false;
        for (var i = firstDataIndex - 1; i >= 0; i--)
        {
            var row = rows[i];
            var isInReach = firstDataIndex - i <= NearestRowsSearched || rows[i + 1].IsComment;
            // Above a row that names every column, a shorter one is a sentence that happens to hold the delimiter.
            var isShort = row
                .Cells.Skip(firstDataRow.Cells.Count(cell => cell.Length > 0) - 1)
                .All(cell => cell.Length == 0);
            if (!isInReach || row.Cells.Length < 2 || (isShort && hasFullHeader))
            {
                continue;
            }

            hasFullHeader |= !isShort && row.Cells.Any(IsName);
            var mayBeUnitsRow = i > 0 && row.Cells.Any(Units.IsAnyUnit) && rows[i - 1].Cells.Length >= row.Cells.Length;
            if (mayBeUnitsRow)
            {
                // A row of kinds, such as "Analog" again and again, may stand between the names and the units.
                var names =
                    i > 1 && RepeatsMostly(rows[i - 1]) && rows[i - 2].Cells.Length >= row.Cells.Length
                        ? rows[i - 2]
                        : rows[i - 1];
                yield return FromNamesAndUnits(sheet, names, row);
            }
            if (FromNames(sheet, row, firstDataRow) is { } header)
            {
                yield return header;
            }
        }
        if (rows.Take(firstDataIndex).All(row => row.IsComment))
        {
            yield return WithoutNames(sheet, firstDataRow);
        }
    }

    /// <summary>Whether a row only announces that the data follow.</summary>
    public static bool IsDataMarker(Row row) => DataMarker().IsMatch(row.Text);

    /// <summary>The header with plain headings in place of a publisher's own.</summary>
    public TableHeader Explained(Dialect dialect)
    {
        ColumnHeading Explain(ColumnHeading heading) =>
            dialect.MeaningOf(heading.Text) is { } meaning ? heading.Explained(meaning) : heading;

        return this with
        {
            Headings = Headings.ConvertAll(Explain),
        };
    }

    /// <summary>Beside a column that is only called "value", headings with no cells below them are remarks.</summary>
    public (TableHeader Header, List<Row> Remarks) WithoutRemarks(List<Row> dataRows)
    {
        var width = dataRows.Max(row => row.Cells.Length);
        if (Row is not { } header || width >= Headings.Count || !Headings.Take(width).Any(ValueColumnFinder.IsUnnamed))
        {
            return (this, []);
        }

        return (
            this with
            {
                Headings = Headings[..width],
            },
            Headings[width..].ConvertAll(remark => header with { Cells = [remark.Text] })
        );
    }

    private static bool RepeatsMostly(Row row) => row.Cells.Length > 3 * row.Cells.Distinct().Count();

    /// <summary>A marker, or a key with a date for its value, is no header, so the data below it have none.</summary>
    private static bool EndsPreamble(Row above, Row firstDataRow)
    {
        var givesDate = IsName(above[0]) && Timestamp.Parse(above.Cells[^1]) is not null;
        var isData = Timestamp.Parse(firstDataRow[above.Cells.Length - 1]) is not null;
        return IsDataMarker(above) || (givesDate && !isData && Timestamp.Parse(firstDataRow[0]) is not null);
    }

    private static TableHeader WithoutNames(Sheet sheet, Row firstDataRow)
    {
        var usual = sheet.Dialect.Headings;
        return Create(row: null, usual.Length > 0 ? usual : firstDataRow.Cells.Select(_ => ""));
    }

    /// <summary>Folds a row of units into the row of names above it, as in "flow (l/s)".</summary>
    private static TableHeader FromNamesAndUnits(Sheet sheet, Row names, Row units)
    {
        // Blanks do not show the empty cells under the first columns, whose times have no unit.
        var shift = sheet.IsBlankSeparated ? names.Cells.Length - units.Cells.Length : 0;
        var texts = new List<string>();
        foreach (var (column, name) in names.Cells.Index())
        {
            var unit = column < shift ? "" : units[column - shift].Trim('(', ')', '[', ']', '-');
            texts.Add(unit.Length > 0 ? $"{name} ({unit})" : name);
        }
        return Create(units, texts);
    }

    /// <summary>Returns null when the row cannot be the names of the data's columns.</summary>
    private static TableHeader? FromNames(Sheet sheet, Row row, Row firstDataRow)
    {
        var names = row.Cells;
        if (!names.Any(IsName))
        {
            return null;
        }
        if (!sheet.IsBlankSeparated)
        {
            return Create(row, names);
        }
        // With blanks as delimiters, a date and its time became one cell, so their two headings must too.
        if (names.Length > firstDataRow.Cells.Length && firstDataRow[0].Contains(' '))
        {
            names = [$"{names[0]} {names[1]}", .. names[2..]];
        }
        return names.Length == firstDataRow.Cells.Length ? Create(row, names) : null;
    }

    private static TableHeader Create(Row? row, IEnumerable<string> texts) =>
        new(row, [.. texts.Select((text, column) => new ColumnHeading(column, text))]);

    private static bool IsName(string cell) => cell.Any(char.IsLetter) && Timestamp.Parse(cell) is null;

    [GeneratedRegex(@"^(?:(?:werte|daten|data|values|données|valeurs)\s*:|\[data\])$", RegexOptions.IgnoreCase)]
    private static partial Regex DataMarker();
}
