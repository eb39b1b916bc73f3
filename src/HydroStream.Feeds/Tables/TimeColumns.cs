using System.Text.RegularExpressions;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>Where a row keeps its time: in one cell, as a date and a clock time, or as year, month, day and hour.</summary>
/// <param name="Columns">In that order.</param>
/// <param name="Numbered">Whether the date may be a spreadsheet's or Unix's number.</param>
/// <param name="Half">A column of AM and PM.</param>
/// <param name="Hundreds">Whether a bare clock number is HHmm, as loggers write it, rather than an hour.</param>
internal sealed partial record TimeColumns(int[] Columns, bool Numbered, int? Half = null, bool Hundreds = false)
{
    private static readonly string[][] Parts =
    [
        ["year", "yyyy", "yr", "jahr", "année"],
        ["month", "mm", "mo", "mon", "monat", "mois"],
        ["day", "dd", "dy", "tag", "jour"],
        ["hour", "hh", "hr", "stunde", "heure", "hora"],
        ["minute", "min", "mi", "mm"],
    ];

    /// <summary>Null when the sample row holds no time under these headings.</summary>
    public static TimeColumns? Find(List<Heading> headings, Row sample, string? chosen, IEnumerable<Row> firstRows)
    {
        var candidates = chosen is null
            ? [.. headings.OrderByDescending(heading => heading.IsTime && !heading.IsEnd)]
            : headings.FindAll(heading => heading.Is(chosen));
        var date = candidates.Find(heading =>
            !heading.IsStation && Stamp.Parse(sample[heading.Column], heading.IsTime || chosen is not null) is not null
        );
        if (date is null)
        {
            var parts = new List<int>();
            while (
                parts.Count < Parts.Length
                && headings.FindIndex(heading => !parts.Contains(heading.Column) && Parts[parts.Count].Any(heading.Is))
                    is >= 0
                        and var column
            )
            {
                parts.Add(column);
            }
            return parts.Count >= 2 && new TimeColumns([.. parts], false) is var split && split.Read(sample) is not null
                ? split
                : null;
        }

        // A spreadsheet may write a bare date as its midnight.
        var dated = firstRows
            .Take(10)
            .All(row =>
                Stamp.Parse(row[date.Column], true) is not { } stamp
                || stamp is { Offset: null } && stamp.Time.GetValueOrDefault() == TimeSpan.Zero
            );
        var clock = !dated
            ? null
            : headings.Find(heading =>
                heading != date
                && (
                    IsClock(sample[heading.Column])
                    || (
                        (heading.IsTime || Parts[3].Any(heading.Is) || heading.HasAny(["uhrzeit", "hour"]))
                        && BareClock().IsMatch(sample[heading.Column])
                    )
                )
            );
        return clock is null
            ? new([date.Column], date.IsTime || chosen is not null)
            : new(
                [date.Column, clock.Column],
                false,
                headings.Find(heading => sample[heading.Column].ToUpperInvariant() is "AM" or "PM")?.Column,
                firstRows.Any(row => int.TryParse(row[clock.Column], out var number) && number > 24)
            );
    }

    public static bool IsClock(string text) => Clock().IsMatch(text);

    public Stamp? Read(Row row) =>
        Columns switch
        {
            [var only] => Stamp.Parse(row[only], Numbered),
            [var date, var clock] when row[date].Length > 4 => Stamp.Parse(
                $"{Midnight().Replace(row[date], "")} {ClockText(row[clock])}{(Half is { } half ? $" {row[half]}" : "")}"
            ),
            [var year, var month] => Stamp.Parse($"{row[year]}-{row[month]}"),
            [var year, var month, var day] => Stamp.Parse($"{row[year]}-{row[month]}-{row[day]}"),
            _ => Stamp.Parse(
                $"{row[Columns[0]]}-{row[Columns[1]]}-{row[Columns[2]]} {ClockText(row[Columns[3]] + (Columns.Length > 4 ? $":{row[Columns[4]].PadLeft(2, '0')}" : ""))}"
            ),
        };

    /// <summary>The user's zone, else one that the heading, a title or a column states, else UTC.</summary>
    public DateTimeZone Zone(
        Sheet sheet,
        Row? header,
        List<Heading> headings,
        (Row Row, Stamp Stamp) first,
        ReadOptions options
    )
    {
        if (options.Timezone is not null || first.Stamp.Offset is not null)
        {
            return options.Timezone ?? DateTimeZone.Utc;
        }
        var titles = sheet
            .Rows.TakeWhile(row => row.Line < header?.Line)
            .Select(row => string.Join(' ', row.Cells))
            .Where(title => AboutTime().IsMatch(title));
        var marked = headings
            .Where(heading => heading.HasAny(["tz", "timezone", "zone"]))
            .Select(heading => first.Row[heading.Column]);
        var said = string.Join(' ', [.. Columns.Select(column => headings[column].Text), .. marked, .. titles]);
        return ZoneText().Match(said) switch
        {
            { Success: false } => DateTimeZone.Utc,
            var zone when zone.Groups["hours"].Success => DateTimeZone.ForOffset(
                Offset.FromHours(int.Parse(zone.Groups["hours"].Value))
            ),
            var zone when DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone.Groups["name"].Value) is { } named => named,
            var zone => throw sheet.Error(
                header ?? first.Row,
                $"the file gives its time as '{zone.Value}'. Set `timezone:`, such as Europe/Paris, or UTC+01 for one offset all year."
            ),
        };
    }

    /// <summary>A heading such as "hour ending" says which end a stamp marks.</summary>
    public ReadOptions Marks(List<Heading> headings, ReadOptions options) =>
        options.Stamp is null && Columns.Any(column => headings[column].IsEnd)
            ? options with
            {
                Stamp = StampMarks.End,
            }
            : options;

    /// <summary>Where the table gives each row's end too, that replaces the end that its step implies.</summary>
    public static (DateTimeOffset Start, DateTimeOffset End)[] Bounded(
        Sheet sheet,
        List<Heading> headings,
        List<Row> rows,
        (DateTimeOffset Start, DateTimeOffset End)[] intervals,
        DateTimeZone zone,
        ReadOptions options
    )
    {
        var end =
            options.Stamp == StampMarks.End
                ? null
                : headings.Find(heading =>
                    heading.IsEnd && rows.TrueForAll(row => Stamp.Parse(row[heading.Column])?.Time is not null)
                );
        return end is null
            ? intervals
            :
            [
                .. Timeline
                    .Place(
                        sheet,
                        rows.ConvertAll(row => (row, Stamp.Parse(row[end.Column]).GetValueOrDefault())),
                        zone,
                        options.DateOrder
                    )
                    .Select(
                        (time, i) =>
                            time >= intervals[i].Start
                                ? (intervals[i].Start, time)
                                : throw sheet.Error(rows[i], "the row ends before it starts.")
                    ),
            ];
    }

    private string ClockText(string text) =>
        !int.TryParse(text, out var number) ? text.PadLeft(5, '0')
        : Hundreds || text.Length > 2 ? $"{number / 100:00}:{number % 100:00}"
        : $"{number:00}:00";

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([0-9]{1,4}|[0-9]{1,2}[.h][0-9]{2})$")]
    private static partial Regex BareClock();

    [GeneratedRegex(@"[T ]0?0:00(:00)?$")]
    private static partial Regex Midnight();

    [GeneratedRegex(@"\b(times|timestamps|time ?zone|zeitzone|tz|fuseau)\b|utc_offset", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTime();

    [GeneratedRegex(
        @"(?:UTC|GMT)\s?(?<hours>[+-](?:0?[0-9]|1[0-4]))(?::?00)?(?![0-9:])|(?<name>(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/\w+)|utc_offset"
            + @"|(?<![A-Za-z])(?:(?:UTC|GMT)[+-]\S+|[Ll]ocale?|LOCAL|[CEW]ES?T|MES?Z|BST|[ECMP][SD]T|AE[SD]T)(?![A-Za-z])"
    )]
    private static partial Regex ZoneText();
}
