using System.Text.RegularExpressions;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>A yearbook's layout: a row for each year, a column for each month, and summaries at the side and the foot.</summary>
internal static partial class MonthSheet
{
    public static Func<TimeTable>? Recognise(Sheet sheet, TableRequest request)
    {
        var head = sheet.Rows.Take(100).ToList();
        var at = head.FindIndex(row =>
            row.Cells.Select(Stamp.Month).Where(month => month > 0).Distinct().Count() == 12
        );
        return at < 0 ? null : () => Read(sheet, head[..at], head[at], [.. sheet.Rows.Skip(at + 1)], request);
    }

    private static TimeTable Read(Sheet sheet, List<Row> titles, Row header, List<Row> body, TableRequest request)
    {
        var (quantity, options, notes) = (request.Quantities[0], request.Options, new List<string>());
        var years = body.FindAll(row => Year().IsMatch(row[0]));
        if (years.Count == 0)
        {
            throw sheet.Error(header, "the months are not followed by rows that begin with a year.");
        }
        if (
            body.Find(row =>
                row.Line < years[^1].Line
                && !row.IsComment
                && char.IsDigit(row[0].FirstOrDefault())
                && !Year().IsMatch(row[0])
            ) is
            { } stray
        )
        {
            throw sheet.Error(stray, $"'{stray[0]}' is not a year. Mend the row.");
        }

        // Blanks as delimiters swallow the empty cell above the years.
        var shift = Stamp.Month(header[0]) > 0 ? 1 : 0;
        var months = header
            .Cells.Select((cell, i) => (Month: Stamp.Month(cell), Column: i + shift))
            .Where(cell => cell.Month > 0)
            .DistinctBy(cell => cell.Month)
            .ToList();
        var heading = titles
            .Append(header)
            .SelectMany(row => row.Cells)
            .Select(cell => new Heading(0, cell))
            .Where(title =>
                title.StatedUnit(quantity) is not null || (title.Measures(quantity) && title.UnitLikeText is not null)
            )
            .OrderBy(title => title.StatedUnit(quantity) is null)
            .FirstOrDefault();
        var conversion = Conversion.For(sheet.Source, quantity, heading, request, notes);
        var numbers = Numbers.For(
            sheet,
            years.SelectMany(row => months.Select(month => (row, row[month.Column]))),
            options.Decimal
        );
        var yearsBack = NamedByEnd(sheet, years[0], months[0].Month, options, notes) ? 1 : 0;

        var readings = new SortedDictionary<DateTimeOffset, Reading>();
        foreach (var row in years)
        {
            if (sheet.Delimiter == ' ' && row.Cells.Length <= months[^1].Column)
            {
                throw sheet.Error(row, "a month is missing, and blanks do not show which. Write -99 in its place.");
            }
            foreach (var (month, column) in months)
            {
                var year = int.Parse(row[0].AsSpan(0, 4)) - yearsBack + (month < months[0].Month ? 1 : 0);
                var (start, end) = Timeline.Month(year, month, options.Timezone ?? DateTimeZone.Utc);
                var reading = conversion.Apply(start, end, numbers.Parse(row, column));
                readings[start] = readings.TryGetValue(start, out var earlier)
                    ? RowTable.Reconcile(sheet, row, earlier, reading, options)
                    : reading;
            }
        }
        return new([new("", quantity, [.. readings.Values], conversion.UnitName)], notes);
    }

    private static bool NamedByEnd(Sheet sheet, Row first, int firstMonth, ReadOptions options, List<string> notes)
    {
        if (firstMonth == 1 || first[0].Length > 4 || options.WaterYear is not null)
        {
            return firstMonth > 1 && first[0].Length == 4 && options.WaterYear == StampMarks.End;
        }
        // Years that begin in autumn are named by their end in some countries and by their start in others.
        if (firstMonth >= 9)
        {
            throw sheet.Error(
                first,
                $"the water year {first[0]} may start or end in {first[0]}. Set `water_year:` to start or end."
            );
        }
        notes.Add(
            $"{sheet.Source}: the water year {first[0]} is taken to start in {first[0]}. Set `water_year:` to confirm or change that."
        );
        return false;
    }

    [GeneratedRegex(@"^(18|19|20|21)[0-9]{2}(\s*[-/–]\s*[0-9]{2,4})?$")]
    private static partial Regex Year();
}
