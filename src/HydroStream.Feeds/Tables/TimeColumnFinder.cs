using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>Finds a table's <see cref="TimeColumns"/> from its headings and its first rows.</summary>
internal static partial class TimeColumnFinder
{
    private const int RowsCheckedForClockTimes = 10;

    private static readonly string[] YearHeadings =
    [
        "year",
        "yyyy",
        "yr",
        "jahr",
        "année",
        "ano",
        "año",
        "agno",
        "anno",
        "år",
    ];
    private static readonly string[] MonthHeadings =
    [
        "month",
        "m",
        "mm",
        "mo",
        "mon",
        "monat",
        "mois",
        "mes",
        "mês",
        "mese",
    ];
    private static readonly string[] DayHeadings = ["day", "d", "dd", "dy", "tag", "jour", "dia", "día", "giorno"];
    private static readonly string[] DayOfYearHeadings = ["yday", "doy", "day of year", "julian day", "jday", "jd"];
    private static readonly string[] HourHeadings = ["hour", "hh", "hr", "stunde", "heure", "hora"];
    private static readonly string[] MinuteHeadings = ["minute", "min", "mi", "mm"];
    private static readonly string[][] PartHeadings =
    [
        YearHeadings,
        MonthHeadings,
        DayHeadings,
        HourHeadings,
        MinuteHeadings,
    ];

    /// <summary>Returns null when the first row holds no time under these headings.</summary>
    /// <param name="headings">The table's headings.</param>
    /// <param name="firstRow">The first row of data.</param>
    /// <param name="chosenName">The time column's name, if the user gave it.</param>
    /// <param name="topRows">The first row of data and some that follow it.</param>
    public static TimeColumns? Find(
        List<ColumnHeading> headings,
        Row firstRow,
        string? chosenName,
        IEnumerable<Row> topRows
    )
    {
        var date = FindDateColumn(headings, firstRow, chosenName, topRows);
        if (date is null)
        {
            return FindPartColumns(headings, firstRow) ?? FindDayOfYear(headings, firstRow, topRows);
        }
        var holdsOnlyDates = topRows.Take(RowsCheckedForClockTimes).All(row => HasNoClockTime(row[date.Column]));
        var clock = holdsOnlyDates
            ? headings.Find(heading => heading != date && IsClockColumn(heading, firstRow))
            : null;
        if (clock is null)
        {
            return new TimeColumns([date.Column]) { AllowsNumericDates = date.IsTime || chosenName is not null };
        }
        var amPm = headings.Find(heading => firstRow[heading.Column].ToUpperInvariant() is "AM" or "PM");
        return new TimeColumns([date.Column, clock.Column])
        {
            AmPmColumn = amPm?.Column,
            ClockIsHhmm = HoldsHhmm(clock, topRows),
        };
    }

    public static bool IsYear(ColumnHeading heading) => YearHeadings.Any(heading.HasName);

    public static bool IsMonth(ColumnHeading heading) => MonthHeadings.Any(heading.HasName);

    public static bool IsDay(ColumnHeading heading) => DayHeadings.Any(heading.HasName);

    private static ColumnHeading? FindDateColumn(
        List<ColumnHeading> headings,
        Row firstRow,
        string? chosenName,
        IEnumerable<Row> topRows
    )
    {
        // A date that is the same in every row may be the day on which the station opened.
        bool Varies(ColumnHeading heading) => topRows.Any(row => row[heading.Column] != firstRow[heading.Column]);

        bool HoldsDate(ColumnHeading heading) =>
            Timestamp.Parse(firstRow[heading.Column], numbersToo: heading.IsTime || chosenName is not null) is not null;

        var candidates = chosenName is null
            ? headings
                .OrderByDescending(heading => heading.IsTime && !heading.IsEnd)
                .ThenByDescending(heading => !heading.IsTime || heading.IsStart || Varies(heading))
            : headings.Where(heading => heading.HasName(chosenName));
        return candidates.FirstOrDefault(heading => !heading.IsStation && HoldsDate(heading));
    }

    /// <summary>Finds columns for the year, the month and as many finer parts as follow without a gap.</summary>
    private static TimeColumns? FindPartColumns(List<ColumnHeading> headings, Row firstRow)
    {
        var columns = new List<int>();
        foreach (var names in PartHeadings)
        {
            var part = headings.Find(heading => !columns.Contains(heading.Column) && names.Any(heading.HasName));
            if (part is null)
            {
                break;
            }
            columns.Add(part.Column);
        }

        if (
            columns.Count == 3
            && headings.Find(heading => heading.IsTime && TimeColumns.IsClockTime(firstRow[heading.Column]))
                is { } clock
        )
        {
            columns.Add(clock.Column);
        }
        if (columns.Count < 2)
        {
            return null;
        }
        var time = new TimeColumns([.. columns]);
        return time.Read(firstRow) is null ? null : time;
    }

    private static TimeColumns? FindDayOfYear(List<ColumnHeading> headings, Row firstRow, IEnumerable<Row> topRows)
    {
        var year = headings.Find(IsYear);
        // Beside a year and no month, a day that runs past 31 is one of the year.
        bool RunsPastMonth(ColumnHeading heading) =>
            topRows.Any(row => int.TryParse(row[heading.Column], out var number) && number > 31);

        var day = headings.Find(heading =>
            DayOfYearHeadings.Any(heading.HasName) || (IsDay(heading) && RunsPastMonth(heading))
        );
        if (year is null || day is null)
        {
            return null;
        }
        var clock = headings.Find(heading => heading != day && IsClockColumn(heading, firstRow));
        var time = new TimeColumns(clock is null ? [year.Column, day.Column] : [year.Column, day.Column, clock.Column])
        {
            CountsDaysOfYear = true,
            ClockIsHhmm = clock is not null && HoldsHhmm(clock, topRows),
        };
        return time.Read(firstRow) is null ? null : time;
    }

    /// <summary>
    /// The day on which clocks go back has an hour 25, so only a larger number shows hours and minutes.
    /// </summary>
    private static bool HoldsHhmm(ColumnHeading clock, IEnumerable<Row> topRows) =>
        topRows.Any(row => int.TryParse(row[clock.Column], out var number) && number > Hour.PerDay + 1);

    /// <summary>Midnight does not count as a clock time, because a spreadsheet may write a bare date so.</summary>
    private static bool HasNoClockTime(string text)
    {
        if (Timestamp.Parse(text, numbersToo: true) is not { } stamp)
        {
            return true;
        }
        return stamp.Offset is null && stamp.Time.GetValueOrDefault() == TimeSpan.Zero;
    }

    private static bool IsClockColumn(ColumnHeading heading, Row firstRow)
    {
        var text = firstRow[heading.Column];
        var namesDay = heading.HasAnyWord(["day", "jour", "date"]) && !heading.HasAnyWord(["time"]);
        var isNamedAsClock =
            (heading.IsTime && !namesDay)
            || HourHeadings.Any(heading.HasName)
            || heading.HasAnyWord(["uhrzeit", "hour"]);
        return TimeColumns.IsClockTime(text) || (isNamedAsClock && ClockWithoutColon().IsMatch(text));
    }

    /// <summary>Matches 9, 0930, 9.30 or 9h30.</summary>
    [GeneratedRegex(@"^([0-9]{1,4}|[0-9]{1,2}[.h][0-9]{2})$")]
    private static partial Regex ClockWithoutColon();
}
