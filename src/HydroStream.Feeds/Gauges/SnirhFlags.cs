using System.Text.RegularExpressions;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>Translates SNIRH's flags, which are codes in brackets that a legend below the rows spells out.</summary>
internal sealed partial class SnirhFlags(string export)
{
    private readonly ILookup<string, string> _meaningsByCode = LegendLine()
        .Matches(export)
        .ToLookup(line => line.Groups["code"].Value, line => line.Groups["meaning"].Value);

    /// <summary>The worst quality that any code in a cell stands for.</summary>
    public Quality QualityOf(string cell) =>
        cell.Split(['(', ')', ' ', ';', '"'], StringSplitOptions.RemoveEmptyEntries)
            .Select(QualityOfCode)
            .Aggregate(Quality.Good, QualityFlags.Worse);

    /// <summary>
    /// A value is suspect if it is only a bound, or is flagged to be deleted or hidden, as taken during maintenance,
    /// as beyond the sensor's range, or as not validated. Other codes are judged by the legend.
    /// </summary>
    private Quality QualityOfCode(string code)
    {
        var isRejected = code is ['<' or '>' or 'h', ..] or "apaga" or "VM" or "Vfls" or "Lfs" or "IV";
        return isRejected || _meaningsByCode[code].Any(Doubt().IsMatch) ? Quality.Suspect : Quality.Estimated;
    }

    [GeneratedRegex("""^[ ,"]*\((?<code>[^()\n]+)\)(?<meaning>.*)$""", RegexOptions.Multiline)]
    private static partial Regex LegendLine();

    /// <summary>Matches the Portuguese for a bound, a doubt, a fault or a rejection, in any encoding.</summary>
    [GeneratedRegex(
        @"limite|(inferior|superior) a|(menor|maior) (do )?que|duvid|suspeit|inv.{1,2}lid|n.{1,2}o valid"
            + @"|avaria|\berr[oa]|rejeit",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Doubt();
}
