using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// A yearbook's layout: a row for each day of the month and a column for each month, year after year.
/// </summary>
internal static partial class MonthColumns
{
    /// <summary>The same table with a row for each day; null if the sheet has another layout.</summary>
    public static Sheet? Unfold(Sheet sheet)
    {
        if (sheet.Rows.Take(Sheet.TopRowCount).FirstOrDefault(row => ColumnsOf(row) is not null) is not { } header)
        {
            return null;
        }

        var columns = ColumnsOf(header) ?? [];
        var leading = new LeadingColumns(sheet, header, columns[0]);
        return leading.Day is { } day
            ? sheet with
            {
                Rows = UnfoldRows(sheet, header, columns, leading, day.Column),
                Dialect = sheet.Dialect,
                Shape = "a row for each day of the month and a column for each month",
            }
            : null;
    }

    /// <summary>The columns of January to December; null unless the row names them in that order.</summary>
    private static int[]? ColumnsOf(Row row)
    {
        var named = row
            .Cells.Select(MonthNames.Parse)
            .Index()
            .Where(cell => cell.Item > 0)
            .DistinctBy(cell => cell.Item)
            .ToList();
        var isCalendarYear = named
            .Select(cell => cell.Item)
            .SequenceEqual(Enumerable.Range(1, UnitFactors.MonthsPerYear));
        return isCalendarYear ? [.. named.Select(cell => cell.Index)] : null;
    }

    private static IEnumerable<Row> UnfoldRows(
        Sheet sheet,
        Row header,
        int[] columns,
        LeadingColumns leading,
        int dayColumn
    )
    {
        var hasFlags = columns[1] - columns[0] == 2;
        var titleYear = "";
        foreach (var row in sheet.Rows)
        {
            if (row.Line == header.Line)
            {
                yield return new Row(row.Line, [.. leading.LabelsOf(row), "date", "value", "quality"]);
                continue;
            }

            if (row.Line < header.Line || !int.TryParse(row[dayColumn], out var day) || day is < 1 or > 31)
            {
                titleYear = Year().Matches(row.Text) is [var year] ? year.Value : titleYear;
                if (row.Line < header.Line)
                {
                    yield return row;
                }

                continue;
            }

            var yearText = leading.Year is null ? titleYear : row[leading.Year.Column];
            if (Year().Match(yearText) is not { Success: true } rowYear)
            {
                throw sheet.Error(row, "no year stands in this row or above it. Add a column called year.");
            }

            var months = Enumerable
                .Range(1, UnitFactors.MonthsPerYear)
                .Where(month => day <= DateTime.DaysInMonth(int.Parse(rowYear.Value), month))
                .ToList();
            // Blanks leave out the days that do not exist, so the other values stand further left.
            var lacksCells = sheet.IsBlankSeparated && row.Cells.Length <= columns[^1];
            if (lacksCells && row.Cells.Length != columns[0] + months.Count)
            {
                throw sheet.Error(row, "a month is missing, and blanks do not show which. Write -99 in its place.");
            }

            foreach (var (place, month) in months.Index())
            {
                var column = lacksCells ? columns[0] + place : columns[month - 1];
                var flag = hasFlags ? row[column + 1] : "";
                yield return new Row(
                    row.Line,
                    [.. leading.LabelsOf(row), $"{rowYear}-{month:00}-{day:00}", row[column], flag]
                );
            }
        }
    }

    [GeneratedRegex(@"(?<![\w.,/-])(?:18|19|20)[0-9]{2}(?![\w/-]|[.,][0-9])")]
    private static partial Regex Year();
}
