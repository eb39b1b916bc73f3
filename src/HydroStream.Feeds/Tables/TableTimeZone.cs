using System.Text.RegularExpressions;
using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>Finds the time zone of a table whose timestamps have no offset.</summary>
internal static partial class TableTimeZone
{
    private const string FixedOffset =
        @"(?:UTC|GMT|(?i:zone|offset):?)\s?(?<hours>[+-](?:1[0-4]|0?[0-9]))(?::?(?<minutes>00|30|45))?(?![0-9:.])";

    private const string ZoneName =
        @"(?<name>(?:Africa|America|Asia|Atlantic|Australia|Canada|Etc|Europe|Indian|Pacific|US)(?:/[\w+-]+)+)";
    private const string CentralEuropeanClock = @"(?<european>CET\s?/\s?CEST|MEZ\s?/\s?MESZ)";

    /// <summary>
    /// These mean one offset all year. CET and EST do not count, being often used for a clock that changes.
    /// </summary>
    private const string StandardTime = @"(?<![A-Za-z])(?<standard>MEZ|AEST|AWST|NZST|JST|SAST)(?![A-Za-z])";

    /// <summary>These show that the times are not UTC, but do not identify a zone.</summary>
    private const string UnclearZone =
        @"utc_offset|(?<![A-Za-z])"
        + @"(?:(?:UTC|GMT)[+-]\S+|[Ll]ocale?|LOCAL|[CEW]ES?T|MES?Z|BST|[ECMP][SD]T|AEDT|NZDT)(?![A-Za-z])";

    private static readonly Dictionary<string, int> StandardOffsetHours = new()
    {
        ["MEZ"] = 1,
        ["SAST"] = 2,
        ["AWST"] = 8,
        ["JST"] = 9,
        ["AEST"] = 10,
        ["NZST"] = 12,
    };

    /// <summary>
    /// The user's zone, else one that a time heading, a zone column or the preamble states, else the publisher's usual
    /// one, else UTC.
    /// </summary>
    public static DateTimeZone Find(TableOutline outline, StampedRow firstRow, ReadOptions options, ReadingLog log)
    {
        DateTimeZone Decide(DateTimeZone zone, string reason)
        {
            log.Decisions.Add($"Time zone: {zone.Id}, {reason}.");
            return zone;
        }

        if (options.Timezone is not null)
        {
            return Decide(options.Timezone, "as set");
        }
        var offsetText = outline.Preamble.Entries.FirstOrDefault(entry => entry.Key == Preamble.OffsetKey)?.Value;
        if (
            int.TryParse(offsetText, out var offsetSeconds)
            && Math.Abs((long)offsetSeconds) < Offset.MaxValue.Seconds
            && offsetSeconds % 60 == 0
        )
        {
            return Decide(
                DateTimeZone.ForOffset(Offset.FromSeconds(offsetSeconds)),
                "because the file gives its offset"
            );
        }

        var text = TextAboutTime(outline, firstRow.Row);
        var mention = ZoneMention().Match(text);
        var stated = mention.Success ? ZoneOf(mention) : null;
        if (firstRow.Stamp.Offset is not null)
        {
            log.Decisions.Add("Time zone: each time has its own offset.");
            return stated ?? PublishersZone(outline) ?? DateTimeZone.Utc;
        }
        if (stated is not null)
        {
            return Decide(stated, $"because the file says '{mention.Value}'");
        }
        if (PublishersZone(outline) is { } usualZone)
        {
            return Decide(usualZone, $"which {outline.Sheet.Dialect.Name} uses");
        }
        if (mention.Success)
        {
            throw outline.Error(
                $"the file gives its time as '{mention.Value}'. "
                    + "Set `timezone:`, such as Europe/Paris, or UTC+01 for one offset all year."
            );
        }
        if (Utc().IsMatch(text))
        {
            return Decide(DateTimeZone.Utc, "because the file says so");
        }
        WarnOfUnknownZone(outline, text, log);
        return Decide(DateTimeZone.Utc, "because the file names none; set `timezone:` if its times are local");
    }

    private static DateTimeZone? PublishersZone(TableOutline outline) =>
        outline.Sheet.Dialect.Zone is { } usual ? ZoneOf(ZoneMention().Match(usual)) : null;

    private static void WarnOfUnknownZone(TableOutline outline, string textAboutTime, ReadingLog log)
    {
        if (outline.Preamble.WithKey(ZoneKey()).FirstOrDefault() is { } entry)
        {
            log.Notes.Add(
                $"{outline.Sheet.Source}, line {entry.Row.Line}: the time zone '{Sheet.Excerpt(entry.Value)}' was not "
                    + "understood, and times are taken as UTC. Set `timezone:`."
            );
        }
        else if (NameOfLocalTime().Match(textAboutTime) is { Success: true } name)
        {
            log.Notes.Add(
                $"{outline.Sheet.Source}: '{name.Value}' names no time zone, and times are taken as UTC. "
                    + "Set `timezone:`."
            );
        }
    }

    private static DateTimeZone? ZoneOf(Match mention)
    {
        if (mention.Groups["hours"] is { Success: true } hours)
        {
            var minutes = mention.Groups["minutes"] is { Success: true } given ? int.Parse(given.Value) : 0;
            var sign = hours.Value[0] == '-' ? -1 : 1;
            return DateTimeZone.ForOffset(Offset.FromHoursAndMinutes(int.Parse(hours.Value), sign * minutes));
        }
        if (StandardOffsetHours.TryGetValue(mention.Groups["standard"].Value, out var offsetHours))
        {
            return DateTimeZone.ForOffset(Offset.FromHours(offsetHours));
        }

        var name = mention.Groups["european"].Success ? "Europe/Berlin" : mention.Groups["name"].Value;
        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(name);
    }

    private static string TextAboutTime(TableOutline outline, Row firstRow)
    {
        var timeHeadings = outline.Time.Columns.Select(column => outline.Headings[column].AsWritten.Text);
        var zoneCells = outline
            .Headings.Where(heading => heading.HasAnyWord(["tz", "timezone", "zone", "zeitzone"]))
            .Select(heading => firstRow[heading.Column]);
        var titles = outline
            .Preamble.Entries.Where(entry => WordAboutTime().IsMatch(entry.Row.Text) || ZoneKey().IsMatch(entry.Key))
            .Select(entry => entry.Row.Text);
        return string.Join(' ', [.. timeHeadings, .. zoneCells, .. titles]);
    }

    [GeneratedRegex(
        @"\b(times|timestamps|LST|time ?zone|zeitzone|zeitangaben|tz|fuseau)\b|utc_offset",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WordAboutTime();

    [GeneratedRegex(
        @"(?:time[ _]?zone|time[ _]?(?:reference|base|standard)|zeitzone|zeitbezug|\btz|fuseau(?: "
            + @"horaire)?|tidssone|fuso|utc offset)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ZoneKey();

    [GeneratedRegex(@"(?<![A-Za-z])(?:UTC?|GMT|TU|utc)(?![A-Za-z])")]
    private static partial Regex Utc();

    [GeneratedRegex($"{FixedOffset}|{ZoneName}|{CentralEuropeanClock}|{StandardTime}|{UnclearZone}")]
    private static partial Regex ZoneMention();

    [GeneratedRegex(
        @"\bLST\b|(?:standard|summer|winter|daylight\w*) time|(?:sommer|winter|normal|orts)zeit|(?:sommar|"
            + @"sommer|normal)tid|heure légale|ora solare",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameOfLocalTime();
}
