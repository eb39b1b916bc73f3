using System.Text.RegularExpressions;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>Daily files ordered from the Global Runoff Data Centre, whose terms forbid commercial use.</summary>
internal static partial class Grdc
{
    public static IEnumerable<AgencyValue> Parse(string source, string text)
    {
        if (!text.Contains("DAILY DISCHARGE", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{source}: this GRDC file does not hold daily discharge. Use the one named _Q_Day."
            );
        }
        var station = Number().Match(text).Groups[1].Value;
        return text.Split('\n')
            .Index()
            .Where(line => line.Item is [>= '0' and <= '9', ..])
            .Select(line =>
                line.Item.Split(';') is [var date, _, var number, ..]
                && double.TryParse(number.Replace(',', '.'), out var flow)
                    ? new AgencyValue(station, date, true, flow, "m3/s", Qualities.Of())
                    : throw new InputException(
                        $"{source}, line {line.Index + 1}: '{Sheet.Excerpt(line.Item)}' is not a row of date;time;value."
                    )
            );
    }

    [GeneratedRegex(@"GRDC-No\.:\s*(\S+)")]
    private static partial Regex Number();
}
