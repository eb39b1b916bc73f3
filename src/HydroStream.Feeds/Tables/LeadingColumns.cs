namespace HydroStream.Feeds.Tables;

/// <summary>The columns to the left of a grid of days. They give a row's date, and its station or parameter.</summary>
internal sealed class LeadingColumns
{
    private readonly Sheet _sheet;
    private readonly List<ColumnHeading> _headings;
    private readonly List<ColumnHeading> _labels;

    public LeadingColumns(Sheet sheet, Row header, int count)
    {
        _sheet = sheet;
        var written = new TableHeader(
            header,
            [.. header.Cells.Take(count).Select((text, column) => new ColumnHeading(column, text))]
        );
        _headings = written.Explained(sheet.Dialect).Headings;
        _labels = _headings.FindAll(heading =>
            heading.IsStation || LabelledRows.IsLabelOrUnit(heading) || heading.Text == sheet.Dialect.Versions?.Heading
        );
        Year = _headings.Find(TimeColumnFinder.IsYear);
        Month = _headings.Find(TimeColumnFinder.IsMonth);
        Day = _headings.Find(TimeColumnFinder.IsDay);
    }

    public ColumnHeading? Year { get; }

    public ColumnHeading? Day { get; }

    private ColumnHeading? Month { get; }

    /// <summary>The cells that still hold for each day, unlike a month's mean or maximum.</summary>
    public IEnumerable<string> LabelsOf(Row row) => _labels.Select(heading => row[heading.Column]);

    /// <summary>The first day of a row's month; null for a row without numbers, or a summary.</summary>
    public DateOnly? MonthOf(Row row)
    {
        var texts =
            Year is not null && Month is not null
                ? [$"{row[Year.Column]}-{row[Month.Column]}"]
                : _headings.Except(_labels).Select(heading => row[heading.Column]).ToList();
        if (texts.Select(text => Timestamp.Parse(text)).FirstOrDefault(stamp => stamp is not null) is not { } date)
        {
            return row[0].Any(char.IsAsciiDigit) && !row.IsComment
                ? throw _sheet.Error(
                    row,
                    $"'{row}' has no month that can be read. Write it as 2024-05, or remove the row."
                )
                : null;
        }

        // A month is written as its first day, so the other number is the month.
        var order =
            date.First == 1 || date.First > UnitFactors.MonthsPerYear ? DateOrder.DayFirst : DateOrder.MonthFirst;
        var local = date.Local(order) ?? throw _sheet.Error(row, $"'{row}' has no such month. Mend the row.");
        return new DateOnly(local.Year, local.Month, day: 1);
    }
}
