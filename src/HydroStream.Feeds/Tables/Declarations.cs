using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>Reads the station, the code for a missing value and the statistic that a file declares.</summary>
internal sealed partial class Declarations(TableOutline outline, ReadOptions options, ReadingLog log)
{
    private static readonly string[] StatisticHeadings = ["zeitreihe", "statistic", "ts name", "aggregation"];

    /// <summary>
    /// The station that the preamble names. It is empty if there is none, or if the user names another.
    /// </summary>
    public string Station()
    {
        if (outline.Preamble.WithKey(StationKey()).FirstOrDefault() is not { } entry)
        {
            return "";
        }

        var station = entry.Value.Split(' ')[0];
        if (options.Station is null || TimeSeriesTable.IsSameStation(station, options.Station))
        {
            return station;
        }

        Warn(
            entry,
            $"the file is of station {Sheet.Excerpt(station)}, and is read although `station:` is {options.Station}."
        );
        return "";
    }

    public List<string> MissingCodes()
    {
        var codes = new List<string>();
        foreach (var entry in outline.Preamble.Entries.Where(entry => WordForMissing().IsMatch(entry.Row.Text)))
        {
            var found = NumberCode().Matches(entry.Row.Text).Select(code => code.Value).ToList();
            var declaresCode = MissingCodeKey().IsMatch(entry.Key) && entry.Value.Length > 0;
            var word = entry.Value.Trim('"', '\'');
            if (found.Count == 0 && declaresCode && ShortCode().IsMatch(word))
            {
                found.Add(word);
            }

            if (found.Count == 0 && declaresCode && !NumberParser.IsMissing(word))
            {
                Warn(
                    entry,
                    $"the code for a missing value, '{Sheet.Excerpt(word)}', was not understood. Empty such cells."
                );
            }

            codes.AddRange(found);
        }

        if (codes.Count > 0)
        {
            log.Decisions.Add($"Missing: {string.Join(", ", codes.Distinct())}, because the file says so.");
        }

        return codes;
    }

    /// <summary>Each day's highest flow passes for a mean in every other way, and would bias the model.</summary>
    public void RefuseExtremes()
    {
        var inPreamble = outline.Preamble.WithKey(StatisticKey()).Select(entry => entry.Value);
        var inColumns = outline
            .Headings.Where(heading => StatisticHeadings.Any(heading.HasName))
            .Where(heading => outline.TopRows.TrueForAll(row => NamesExtreme(row[heading.Column])))
            .Select(heading => outline.TopRows[0][heading.Column]);
        var hasUnnamedValues = outline.Headings.Exists(heading =>
            heading.Text.Length == 0 || ValueColumnFinder.IsUnnamed(heading)
        );
        var title =
            hasUnnamedValues && !outline.Headings.Exists(heading => heading.IsSecondary)
                ? outline.Preamble.Subject?.Text
                : null;
        var statement = inPreamble.Concat(inColumns).Append(title ?? "").FirstOrDefault(NamesExtreme);
        if (statement is not null && options.Columns.Keys.All(key => key == "time"))
        {
            throw outline.Error(
                $"the file says that it holds '{Sheet.Excerpt(statement)}'. Such maxima or minima would bias "
                    + "the model. Export the means, or name the column with `columns:` to take them anyway."
            );
        }
    }

    private static bool NamesExtreme(string text) => WordForExtreme().IsMatch(text) && !WordForMean().IsMatch(text);

    private void Warn(PreambleEntry entry, string message) =>
        log.Notes.Add($"{outline.Sheet.Source}, line {entry.Row.Line}: {message}");

    [GeneratedRegex(
        @"^(?:(?:station|site|gauge|messstelle|pegel|hzb|stasjon)[sn]?[ _-]?(?:id|no|nr|number|nummer|"
            + @"code)\.?|code station)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StationKey();

    [GeneratedRegex(
        @"missing|no[ _-]?data|fill[ _]?value|invalid|fehl(?:wert|kennung|end)|manquant|lacune|faltante|"
            + @"mancant|ontbrekend",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WordForMissing();

    /// <summary>A plural, as in "Missing values: 12", may as well introduce a count.</summary>
    [GeneratedRegex(
        @"(?:(?:missing|no[ _-]?data|fill|invalid)(?:[ _-]data)?[ _-]?(?:value|(?:value[ _-])?(?:code|"
            + @"flag|indicator|marker))|fehlwert|fehlkennung)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MissingCodeKey();

    /// <summary>Matches a negative number, or one of repeated digits such as 999.9, that stands by itself.</summary>
    [GeneratedRegex(
        @"(?<![\w.,/:-])(?:-[0-9]+(?:[.,][0-9]+)?|(?<digit>[789])\k<digit>{2,}(?:[.,][0-9]+)?|99[.,]9+|"
            + @"32767|65535)(?![\w/:-]|[.,][0-9])"
    )]
    private static partial Regex NumberCode();

    [GeneratedRegex(@"^\S{1,12}$")]
    private static partial Regex ShortCode();

    [GeneratedRegex(
        @"(?:zeitreihe|ts_name|ts_shortname|measurementType|statistic|aggregation|series(?: name)?|dataType name)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StatisticKey();

    /// <summary>"Min" after a number is minutes.</summary>
    [GeneratedRegex(
        @"(?i:m[aá]xim[aouei]|m[ií]nim[aouei]|h(?:ö|oe)chstwert|\bpeaks?\b|\ba?max\b)|(?<=[a-z])M(?:ax|"
            + @"in)(?![a-z])|(?<![0-9][ ._-]?|[A-Za-z]|/|n-)[Mm]in(?![A-Za-z])"
    )]
    private static partial Regex WordForExtreme();

    [GeneratedRegex(@"mean|average|mittel|moyen|m[eé]di[ao]|total|summe", RegexOptions.IgnoreCase)]
    private static partial Regex WordForMean();
}
