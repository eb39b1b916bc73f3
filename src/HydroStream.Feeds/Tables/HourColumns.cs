using System.Text.RegularExpressions;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>A layout with a row for each day and a column for each hour or quarter hour.</summary>
internal static partial class HourColumns
{
    private const int FewestColumns = Hour.PerDay;
    private const int QuartersPerDay = 4 * Hour.PerDay;

    /// <summary>The same table with a row for each time; null if the sheet has another layout.</summary>
    public static Sheet? Unfold(Sheet sheet, ReadOptions options)
    {
        foreach (var header in sheet.Rows.Take(Sheet.TopRowCount).Where(row => row.Cells.Length > FewestColumns))
        {
            if (ClockColumns(header) is { } columns)
            {
                var rows = UnfoldRows(sheet, header, columns, options.Timezone ?? DateTimeZone.Utc);
                return sheet with
                {
                    Rows = rows,
                    Dialect = sheet.Dialect,
                    Shape = "a row for each day and a column for each time of day",
                };
            }
        }
        return null;
    }

    /// <summary>The start of each column's interval; null unless the columns fill a day.</summary>
    private static List<ClockColumn>? ClockColumns(Row header)
    {
        var labels = header
            .Cells.Select(cell => ClockLabel().Match(cell))
            .Index()
            .Where(label => label.Item.Success)
            .ToList();
        if (labels.Count < FewestColumns)
        {
            return null;
        }
        var areClockTimes = labels.TrueForAll(label => label.Item.Groups["minute"].Success);
        var numbers = labels.ConvertAll(label => int.Parse(label.Item.Groups["number"].Value));
        var numberedStep =
            TimeSpan.FromDays(1)
            / (
                numbers.Max() switch
                {
                    < 26 => 24,
                    47 or 48 => 48,
                    _ => QuartersPerDay,
                }
            );
        var times = labels
            .Zip(numbers, (label, number) =>
                areClockTimes
                    ? new TimeSpan(number, int.Parse(label.Item.Groups["minute"].Value), seconds: 0)
                    : number * numberedStep
            )
            .ToList();

        // Days that run from 1 to 24 are labelled by the end of each interval, and a last 00:00 is 24:00.
        var step = times[1] - times[0];
        if (times[0] == step)
        {
            times = times.ConvertAll(time => (time == TimeSpan.Zero ? TimeSpan.FromDays(1) : time) - step);
        }
        var fillsDay = times[0] == TimeSpan.Zero && times[^1] + step == TimeSpan.FromDays(1);
        return fillsDay ? [.. labels.Zip(times, (label, time) => new ClockColumn(label.Index, time))] : null;
    }

    private static IEnumerable<Row> UnfoldRows(Sheet sheet, Row header, List<ClockColumn> columns, DateTimeZone zone)
    {
        var leading = columns[0].Column;
        foreach (var row in sheet.Rows)
        {
            string[] own = [.. Enumerable.Range(0, leading).Select(column => row[column])];
            if (row.Line < header.Line)
            {
                yield return row;
                continue;
            }
            if (row.Line == header.Line)
            {
                var unit = columns.Select(column => new ColumnHeading(0, header[column.Column]).UnitLikeText).First();
                yield return new Row(row.Line, [.. own, "interval start", unit is null ? "value" : $"value ({unit})"]);
                continue;
            }
            var dates = own.Select(cell => Timestamp.Parse(cell)).OfType<Timestamp>().ToList();
            foreach (var (column, time) in columns)
            {
                // The hour that the clocks skip in spring is written as a blank or as zero.
                var isBlank = NumberParser.IsMissing(row[column]);
                var isSkipped =
                    dates is [var date, ..]
                    && IsSkippedByClock(date with { Time = time }, zone)
                    && !row[column].Any(IsDigitAboveZero);
                if (!isBlank && !isSkipped)
                {
                    yield return new Row(row.Line, [.. own, $"{time:hh\\:mm}", row[column]]);
                }
            }
        }
    }

    private static bool IsDigitAboveZero(char character) => character is >= '1' and <= '9';

    private static bool IsSkippedByClock(Timestamp stamp, DateTimeZone zone) =>
        Enum.GetValues<DateOrder>().Any(order => stamp.Local(order) is { } local && zone.MapLocal(local).Count == 0);

    /// <summary>Matches 00:15, 00:00-00:15, 7, H07, Hour 3A or 0-1, with or without a unit in brackets.</summary>
    [GeneratedRegex(
        @"^(?:(?:hour|hr|he|h|stunde|heure|hora|ora|q|qh)[ _]?)?(?<number>[0-9]{1,2})(?::(?<minute>[0-9]{2})(?::00)?)?"
            + @"\s*[abh時]?(?:\s*[-–]\s*[0-9]{1,2}(?::[0-9]{2})?)?\s*(?:[(\[].*[)\]])?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ClockLabel();

    private readonly record struct ClockColumn(int Column, TimeSpan Start);
}
