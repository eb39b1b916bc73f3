using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Dialects;

/// <summary>
/// Kisters' exchange format. Each block of values follows lines of keys, such as #CUNITl/s|*|RINVAL-777|*|.
/// </summary>
internal static partial class Zrxp
{
    /// <summary>The first line of the plain table that is made of such a file.</summary>
    public const string Title = "Values from ZRXP";

    private const string DefaultMissingCode = "-777";

    public static bool Matches(string text) => FirstKeys().IsMatch(text);

    /// <summary>The same values as a plain table, with the station, parameter and unit in each row.</summary>
    public static IEnumerable<NumberedCells> ToRows(string source, string text)
    {
        var keys = new Dictionary<string, string>();
        string? zone = null;
        var followsValues = false;
        foreach (var (index, line) in text.Split('\n').Select(line => line.Trim()).Index())
        {
            if (line.Length == 0 || line.StartsWith("##", StringComparison.Ordinal))
            {
                continue;
            }

            if (line.StartsWith('#'))
            {
                keys = followsValues ? [] : keys;
                followsValues = false;
                foreach (Match pair in KeyAndValue().Matches(line))
                {
                    keys[pair.Groups["key"].Value] = pair.Groups["value"].Value.Trim();
                }

                continue;
            }

            if (zone is null)
            {
                zone = keys.GetValueOrDefault("TZ", "");
                yield return new NumberedCells(index - 1, [Title]);
                yield return new NumberedCells(index - 1, ["Time zone:", zone]);
                yield return new NumberedCells(
                    index,
                    ["station", "time", "parameter", "statistic", "unit", "value", "quality"]
                );
            }

            if (keys.GetValueOrDefault("TZ", zone) != zone)
            {
                throw new InputException(
                    $"{source}, line {index + 1}: the time zone changes. Save each series in a file of its own."
                );
            }

            followsValues = true;
            yield return new NumberedCells(index + 1, CellsOf(line, keys));
        }
    }

    private static string[] CellsOf(string line, Dictionary<string, string> keys)
    {
        var layout = keys.GetValueOrDefault("LAYOUT", "timestamp,value,status")
            .Trim('(', ')')
            .ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries);
        var fields = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

        string Field(string name) => fields.ElementAtOrDefault(Array.IndexOf(layout, name)) ?? "";

        string Key(params string[] names) =>
            names.Select(keys.GetValueOrDefault).FirstOrDefault(value => !string.IsNullOrEmpty(value)) ?? "";

        var isMissing =
            double.TryParse(Field("value"), out var value)
            && double.TryParse(keys.GetValueOrDefault("RINVAL", DefaultMissingCode), out var missingCode)
            && value == missingCode;
        return
        [
            Key("SANR", "SNAME", "REXCHANGE"),
            Field("timestamp"),
            Key("CNAME", "CNR"),
            Key("TSPATH").Split('/')[^1],
            Key("CUNIT"),
            isMissing ? "" : Field("value"),
            Field("status"),
        ];
    }

    [GeneratedRegex(@"\A\s*(?:##.*\n\s*)*#[A-Z].*(?:\|\*\||;\*;)")]
    private static partial Regex FirstKeys();

    [GeneratedRegex(
        @"(?<=^#|\|\*\||;\*;)\s*(?<key>TZ|SANR|SNAME|REXCHANGE|CNAME|CNR|TSPATH|CUNIT|RINVAL|"
            + @"LAYOUT)(?<value>.*?)(?=\|\*\||;\*;|$)"
    )]
    private static partial Regex KeyAndValue();
}
