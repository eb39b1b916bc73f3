using System.Text.RegularExpressions;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>Finds the time zone of a table whose timestamps have no offset.</summary>
internal static partial class TableTimeZone
{
    private const string WholeHourOffset = @"(?:UTC|GMT)\s?(?<hours>[+-](?:0?[0-9]|1[0-4]))(?::?00)?(?![0-9:])";
    private const string ZoneName = @"(?<name>(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/\w+)";

    /// <summary>These show that the times are not UTC, but do not identify a zone.</summary>
    private const string UnclearZone =
        @"utc_offset|(?<![A-Za-z])"
        + @"(?:(?:UTC|GMT)[+-]\S+|[Ll]ocale?|LOCAL|[CEW]ES?T|MES?Z|BST|[ECMP][SD]T|AE[SD]T)(?![A-Za-z])";

    /// <summary>The user's zone, else one that a time heading, a zone column or a title states, else UTC.</summary>
    public static DateTimeZone Find(
        Sheet sheet,
        TableHeader header,
        TimeColumns time,
        StampedRow firstRow,
        ReadOptions options
    )
    {
        if (options.Timezone is not null)
        {
            return options.Timezone;
        }
        if (firstRow.Stamp.Offset is not null)
        {
            return DateTimeZone.Utc;
        }
        var mention = ZoneMention().Match(TextAboutTime(sheet, header, time, firstRow.Row));
        if (!mention.Success)
        {
            return DateTimeZone.Utc;
        }
        var offsetHours = mention.Groups["hours"];
        if (offsetHours.Success)
        {
            return DateTimeZone.ForOffset(Offset.FromHours(int.Parse(offsetHours.Value)));
        }
        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(mention.Groups["name"].Value)
            ?? throw sheet.Error(
                header.Row ?? firstRow.Row,
                $"the file gives its time as '{mention.Value}'. "
                    + "Set `timezone:`, such as Europe/Paris, or UTC+01 for one offset all year."
            );
    }

    private static string TextAboutTime(Sheet sheet, TableHeader header, TimeColumns time, Row firstRow)
    {
        var timeHeadings = time.Columns.Select(column => header.Headings[column].Text);
        var zoneCells = header
            .Headings.Where(heading => heading.HasAnyWord(["tz", "timezone", "zone"]))
            .Select(heading => firstRow[heading.Column]);
        var titles = sheet
            .Rows.TakeWhile(row => row.Line < header.Row?.Line)
            .Select(row => string.Join(' ', row.Cells))
            .Where(title => WordAboutTime().IsMatch(title));
        return string.Join(' ', [.. timeHeadings, .. zoneCells, .. titles]);
    }

    [GeneratedRegex(@"\b(times|timestamps|time ?zone|zeitzone|tz|fuseau)\b|utc_offset", RegexOptions.IgnoreCase)]
    private static partial Regex WordAboutTime();

    [GeneratedRegex($"{WholeHourOffset}|{ZoneName}|{UnclearZone}")]
    private static partial Regex ZoneMention();
}
