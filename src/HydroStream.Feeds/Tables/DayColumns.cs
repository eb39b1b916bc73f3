using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>A layout with a row for each month and a column for each day, perhaps with a flag for each day.</summary>
internal static partial class DayColumns
{
    private const int DayCount = 31;

    /// <summary>The same table with a row for each day; null if the sheet has another layout.</summary>
    public static Sheet? Unfold(Sheet sheet)
    {
        foreach (var header in sheet.Rows.Take(Sheet.TopRowCount).Where(row => row.Cells.Length > DayCount))
        {
            var families = FamiliesOf(header);
            if (families.Find(family => !family.HoldsFlags) is { } values)
            {
                var flags = families.Find(family => family.HoldsFlags)?.Columns ?? FlagsBeside(header, values.Columns);
                var rows = UnfoldRows(sheet, header, values, flags);
                return sheet with
                {
                    Rows = rows,
                    Dialect = sheet.Dialect,
                    Shape = "a row for each month and a column for each day",
                };
            }
        }

        return null;
    }

    /// <summary>The sets of columns whose headings differ only in a number, which runs from 1 to 31.</summary>
    private static List<Family> FamiliesOf(Row header) =>
        header
            .Cells.Select(cell => NumberedHeading().Match(cell))
            .Index()
            .Where(cell => cell.Item.Success)
            .GroupBy(cell => $"{cell.Item.Groups["before"]} {cell.Item.Groups["after"]}".Trim(' ', '_', '.'))
            .Where(cells =>
                cells
                    .Select(cell => int.Parse(cell.Item.Groups["day"].Value))
                    .SequenceEqual(Enumerable.Range(1, DayCount))
            )
            .Select(cells => new Family(cells.Key, [.. cells.Select(cell => cell.Index)]))
            .ToList();

    private static int[]? FlagsBeside(Row header, int[] values) =>
        Array.TrueForAll(values, column => new ColumnHeading(0, header[column + 1]).IsQualityFlag)
            ? Array.ConvertAll(values, column => column + 1)
            : null;

    private static IEnumerable<Row> UnfoldRows(Sheet sheet, Row header, Family values, int[]? flags)
    {
        var leading = new LeadingColumns(sheet, header, values.Columns[0]);
        foreach (var row in sheet.Rows)
        {
            if (row.Line < header.Line)
            {
                yield return row;
                continue;
            }

            if (row.Line == header.Line)
            {
                var name = WordForDay().IsMatch(values.Name) ? "value" : values.Name;
                yield return new Row(row.Line, [.. leading.LabelsOf(row), "date", name, "quality"]);
                continue;
            }

            if (leading.MonthOf(row) is not { } month)
            {
                continue;
            }

            var dayCount = DateTime.DaysInMonth(month.Year, month.Month);
            if (sheet.IsBlankSeparated && row.Cells.Length <= values.Columns[dayCount - 1])
            {
                throw sheet.Error(row, "a day is missing, and blanks do not show which. Write -99 in its place.");
            }

            for (var day = 0; day < dayCount; day++)
            {
                var flag = flags is null ? "" : row[flags[day]];
                yield return new Row(
                    row.Line,
                    [.. leading.LabelsOf(row), $"{month.AddDays(day):yyyy-MM-dd}", row[values.Columns[day]], flag]
                );
            }
        }
    }

    [GeneratedRegex(@"^(?<before>[^0-9]*)(?<day>[0-9]{1,2})(?<after>[^0-9:]*)$")]
    private static partial Regex NumberedHeading();

    [GeneratedRegex(@"^(?:|d|x|v|day|dia|día|tag|jour|giorno)$", RegexOptions.IgnoreCase)]
    private static partial Regex WordForDay();

    private sealed record Family(string Name, int[] Columns)
    {
        public bool HoldsFlags => new ColumnHeading(0, Name).IsQualityFlag;
    }
}
