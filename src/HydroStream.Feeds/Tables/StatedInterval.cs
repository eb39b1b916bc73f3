using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>Reads the interval that a preamble gives for its rows, such as "Interval: 15 min".</summary>
internal static partial class StatedInterval
{
    /// <summary>With this many rows or fewer, their spacing says little about the step.</summary>
    private const int FewRows = 3;

    /// <summary>Returns null if the file states none, or one that its rows contradict.</summary>
    public static TimeSpan? Find(TableOutline outline, List<DateTimeOffset> stamps, ReadingLog log)
    {
        if (outline.Preamble.WithKey(IntervalKey()).FirstOrDefault() is not { } entry)
        {
            return null;
        }

        void Warn(string problem) =>
            log.Notes.Add(
                $"{outline.Sheet.Source}, line {entry.Row.Line}: the interval "
                    + $"'{Sheet.Excerpt(entry.Value)}' {problem}, "
                    + "so their spacing counts. Set `interval:` to change that."
            );

        if (Parse(entry.Value) is not { } interval)
        {
            if (!NoFixedLength().IsMatch(entry.Value))
            {
                Warn("of the rows was not understood");
            }

            return null;
        }

        var gaps = stamps.Zip(stamps.Skip(1), (earlier, later) => later - earlier).ToList();
        var shortestGap = gaps.Count > 0 ? gaps.Min() : interval;
        // A day is an hour shorter when the clocks go forward.
        var tolerance = interval >= TimeSpan.FromDays(1) ? TimeSpan.FromHours(1) : interval / 10;
        if ((shortestGap - interval).Duration() <= tolerance || (stamps.Count <= FewRows && shortestGap > interval))
        {
            return interval;
        }

        Warn("does not fit the rows");
        return null;
    }

    private static TimeSpan? Parse(string text)
    {
        if (TimeSpan.TryParseExact(text, [@"hh\:mm\:ss", @"hh\:mm"], formatProvider: null, out var clock))
        {
            return clock > TimeSpan.Zero ? clock : null;
        }

        var groups = CountAndUnit().Match(text).Groups;
        var count = groups["count"].Success ? int.Parse(groups["count"].Value) : 1;
        return groups switch
        {
            _ when groups["second"].Success => TimeSpan.FromSeconds(count),
            _ when groups["minute"].Success => TimeSpan.FromMinutes(count),
            _ when groups["hour"].Success => TimeSpan.FromHours(count),
            _ when groups["day"].Success => TimeSpan.FromDays(count),
            _ => null,
        };
    }

    [GeneratedRegex(
        @"(?:intervall?[eo]?|time[ _]?step|(?:time|temporal)[ _]resolution|zeitschritt|zeitl\S* auflösung|"
            + @"pas de temps|dataType period|ts_spacing)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex IntervalKey();

    /// <summary>Matches 15 min, hourly, 1 Tag or PT15M.</summary>
    [GeneratedRegex(
        @"^(?:PT?)?(?<count>[1-9][0-9]{0,3})?[ -]*(?:(?<second>s|se[ck]\w*)|(?<minute>min\w*|"
            + @"(?<=PT[0-9]+)m)|(?<hour>h|hrs?|hour\w*|heures?|horaire|st[uü]nd\w*)"
            + @"|(?<day>d|days?|daily|tage?|täglich|jours?|journalier))\.?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CountAndUnit();

    [GeneratedRegex(
        @"mon(?:th|at)|mois|mensuel|year|annu|j[aä]hr|P1[MY]|irregular|variable|event",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoFixedLength();
}
