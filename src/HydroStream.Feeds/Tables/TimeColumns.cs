using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// The columns in which a row keeps its time: one cell, a date and a clock time, or a year, month, day, hour and
/// minute, of which the last three are optional.
/// </summary>
/// <param name="Columns">Their indices, in that order.</param>
internal sealed partial record TimeColumns(int[] Columns)
{
    private const int YearDigits = 4;

    /// <summary>Whether a single time cell may be a spreadsheet's day number or a Unix time.</summary>
    public bool AllowsNumericDates { get; init; }

    public int? AmPmColumn { get; init; }

    /// <summary>Whether the columns are a year, a day of that year and perhaps a clock time.</summary>
    public bool CountsDaysOfYear { get; init; }

    /// <summary>Whether a bare clock number is HHmm, as loggers write it, rather than an hour.</summary>
    public bool ClockIsHhmm { get; init; }

    public static bool IsClockTime(string text) => ClockTime().IsMatch(text);

    /// <summary>Blanks as delimiters cut a timestamp into a date and a clock time. This joins them again.</summary>
    public static Row JoinDateAndClock(Sheet sheet, Row row)
    {
        if (!sheet.IsBlankSeparated)
        {
            return row;
        }
        var clock = Array.FindIndex(row.Cells, IsClockTime);
        if (clock <= 0)
        {
            return row;
        }
        var date = clock - 1;
        return new Row(row.Line, [.. row.Cells[..date], $"{row[date]} {row[clock]}", .. row.Cells[(clock + 1)..]]);
    }

    /// <summary>Returns null when the row has no time that can be read.</summary>
    public Timestamp? Read(Row row) =>
        Columns switch
        {
            [var only] => Timestamp.Parse(row[only], AllowsNumericDates),
            [var year, var day, ..] when CountsDaysOfYear => ReadDayOfYear(row, year, day),
            [var date, var clock] when row[date].Length > YearDigits => ReadDateAndClock(row, date, clock),
            [var year, var month] => Timestamp.Parse($"{row[year]}-{row[month]}"),
            [var year, var month, var day] => Timestamp.Parse($"{row[year]}-{row[month]}-{row[day]}"),
            [var year, var month, var day, var hour] => ReadParts(row[year], row[month], row[day], row[hour]),
            [var year, var month, var day, var hour, var minute] => ReadParts(
                row[year],
                row[month],
                row[day],
                $"{row[hour]}:{row[minute].PadLeft(2, '0')}"
            ),
            _ => null,
        };

    /// <summary>A heading such as "hour ending" says that timestamps mark the end. Null when none says so.</summary>
    public IntervalEdge? MarkedEdge(List<ColumnHeading> headings) =>
        Columns.Any(column => headings[column].IsEnd) ? IntervalEdge.End : null;

    private Timestamp? ReadDateAndClock(Row row, int dateColumn, int clockColumn)
    {
        var date = TrailingMidnight().Replace(row[dateColumn], "");
        var amPm = AmPmColumn is { } column ? $" {row[column]}" : "";
        return Timestamp.Parse($"{date} {NormaliseClock(PeriodText.StartOf(row[clockColumn]))}{amPm}");
    }

    private Timestamp? ReadDayOfYear(Row row, int yearColumn, int dayColumn)
    {
        // Some tables write every number with decimals, the year too.
        static int WholeNumber(string text) =>
            double.TryParse(text, out var number) && double.IsInteger(number) && number < 1e4 ? (int)number : 0;

        var year = WholeNumber(row[yearColumn]);
        var day = WholeNumber(row[dayColumn]);
        if (year < 1 || day < 1 || day > new DateOnly(year, month: 12, day: 31).DayOfYear)
        {
            return null;
        }
        var date = new DateOnly(year, month: 1, day: 1).AddDays(day - 1);
        var clock = Columns is [_, _, var clockColumn] ? $" {NormaliseClock(row[clockColumn])}" : "";
        return Timestamp.Parse($"{date:yyyy-MM-dd}{clock}");
    }

    private Timestamp? ReadParts(string year, string month, string day, string clock) =>
        Timestamp.Parse($"{year}-{month}-{day} {NormaliseClock(clock)}");

    /// <summary>Rewrites 9:30, 930 or 9 in the form 09:30 or 09:00.</summary>
    private string NormaliseClock(string text)
    {
        if (!int.TryParse(text, out var number))
        {
            return text.PadLeft("HH:mm".Length, '0');
        }
        var hasMinutes = ClockIsHhmm || text.Length > 2;
        return hasMinutes ? $"{number / 100:00}:{number % 100:00}" : $"{number:00}:00";
    }

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex ClockTime();

    [GeneratedRegex(@"[T ]0?0:00(:00)?$")]
    private static partial Regex TrailingMidnight();
}
