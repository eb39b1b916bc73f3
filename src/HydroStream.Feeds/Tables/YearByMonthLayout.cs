using System.Text.RegularExpressions;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// A yearbook's layout: a row for each year and a column for each month. Summaries at the side and the foot are
/// ignored. The year may be a water year, which begins in another month than January.
/// </summary>
internal sealed partial class YearByMonthLayout(Sheet sheet, TableRequest request, List<Row> titles, Row header)
    : ITableLayout
{
    private const int RowsSearched = 100;
    private const int YearDigits = 4;
    private const int January = 1;
    private const int September = 9;

    public Sheet Sheet => sheet;

    /// <summary>Looks for a row that names all twelve months.</summary>
    public static YearByMonthLayout? Recognise(Sheet sheet, TableRequest request)
    {
        var topRows = sheet.Rows.Take(RowsSearched).ToList();
        var headerIndex = topRows.FindIndex(row => FindMonths(row).Count == UnitFactors.MonthsPerYear);
        return headerIndex < 0
            ? null
            : new YearByMonthLayout(sheet, request, topRows[..headerIndex], topRows[headerIndex]);
    }

    public TimeSeriesTable Read()
    {
        var quantity = request.Quantities[0];
        var options = request.Options;
        var notes = new List<string>();
        var yearRows = ReadYearRows();
        var months = FindMonths(header);
        var conversion = UnitConversion.For(sheet.Source, quantity, FindTitleWithUnit(quantity), request, notes);
        var cells = yearRows.SelectMany(row => months.Select(month => new Cell(row, month.Column)));
        var numbers = NumberParser.For(sheet, cells, options.Decimal);
        var firstMonth = months[0].Month;
        var isNamedByEnd = YearsAreNamedByEnd(yearRows[0], firstMonth, notes);

        var readings = new SortedDictionary<DateTimeOffset, Reading>();
        foreach (var row in yearRows)
        {
            if (sheet.IsBlankSeparated && row.Cells.Length <= months[^1].Column)
            {
                throw sheet.Error(row, "a month is missing, and blanks do not show which. Write -99 in its place.");
            }
            var namedYear = int.Parse(row[0].AsSpan(0, YearDigits));
            var startYear = isNamedByEnd ? namedYear - 1 : namedYear;
            foreach (var (month, column) in months)
            {
                var year = month < firstMonth ? startYear + 1 : startYear;
                var (start, end) = TimeInterval.OfMonth(year, month, options.Timezone ?? DateTimeZone.Utc);
                var reading = conversion.Apply(start, end, numbers.Parse(row, column));
                if (readings.TryGetValue(start, out var earlier))
                {
                    reading = RepeatedReadings.Choose(sheet, row, earlier, reading, request);
                }
                readings[start] = reading;
            }
        }
        var series = new TableSeries(Station: "", quantity, [.. readings.Values], conversion.UnitName);
        return new TimeSeriesTable([series], notes)
        {
            Decisions = ["Layout: a row for each year and a column for each month."],
        };
    }

    /// <summary>The first column of each month that the row names, from left to right.</summary>
    private static List<MonthColumn> FindMonths(Row row)
    {
        // Blanks as delimiters drop the empty cell above the years, so the names stand one column too far left.
        var shift = MonthNames.Parse(row[0]) > 0 ? 1 : 0;
        return row
            .Cells.Select((cell, index) => new MonthColumn(MonthNames.Parse(cell), index + shift))
            .Where(column => column.Month > 0)
            .DistinctBy(column => column.Month)
            .ToList();
    }

    private List<Row> ReadYearRows()
    {
        var body = sheet.Rows.Skip(titles.Count + 1).ToList();
        var yearRows = body.FindAll(row => YearLabel().IsMatch(row[0]));
        if (yearRows.Count == 0)
        {
            throw sheet.Error(header, "the months are not followed by rows that begin with a year.");
        }
        foreach (var row in body.Where(row => row.Line < yearRows[^1].Line))
        {
            var label = row[0];
            if (char.IsDigit(label.FirstOrDefault()) && !YearLabel().IsMatch(label))
            {
                throw sheet.Error(row, $"'{label}' is not a year. Mend the row.");
            }
        }
        return yearRows;
    }

    /// <summary>A title that states a known unit, else one that names the quantity with an unknown unit.</summary>
    private ColumnHeading? FindTitleWithUnit(Quantity quantity)
    {
        var cells = titles.Append(header).SelectMany(row => row.Cells);
        var headings = cells.Select(cell => new ColumnHeading(column: 0, cell)).ToList();
        return headings.Find(title => title.StatedUnit(quantity) is not null)
            ?? headings.Find(title => title.Measures(quantity) && title.UnitLikeText is not null);
    }

    /// <summary>Whether a row's label is the calendar year in which its water year ends.</summary>
    private bool YearsAreNamedByEnd(Row firstYearRow, int firstMonth, List<string> notes)
    {
        var label = firstYearRow[0];
        var namesBothYears = label.Length > YearDigits;
        if (firstMonth == January || namesBothYears)
        {
            return false;
        }
        if (request.Options.WaterYear is { } chosen)
        {
            return chosen == IntervalEdge.End;
        }
        // Years that begin in autumn are named by their end in some countries and by their start in others.
        if (firstMonth >= September)
        {
            throw sheet.Error(
                firstYearRow,
                $"the water year {label} may start or end in {label}. Set `water_year:` to start or end."
            );
        }
        notes.Add(
            $"{sheet.Source}: the water year {label} is taken to start in {label}. "
                + "Set `water_year:` to confirm or change that."
        );
        return false;
    }

    /// <summary>Matches 1998, 1998/99 or 1998-1999.</summary>
    [GeneratedRegex(@"^(18|19|20|21)[0-9]{2}(\s*[-/–]\s*[0-9]{2,4})?$")]
    private static partial Regex YearLabel();

    private readonly record struct MonthColumn(int Month, int Column);
}
