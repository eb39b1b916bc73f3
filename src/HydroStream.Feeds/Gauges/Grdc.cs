using System.Text.RegularExpressions;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>Parses daily files from the Global Runoff Data Centre, whose terms forbid commercial use.</summary>
internal static partial class Grdc
{
    public static List<AgencyValue> Parse(string source, string text)
    {
        if (!text.Contains("DAILY DISCHARGE", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{source}: this GRDC file does not hold daily discharge. Use the one named _Q_Day."
            );
        }
        var station = StationNumber().Match(text).Groups[1].Value;
        var values = new List<AgencyValue>();
        foreach (var (index, line) in text.Split('\n').Index())
        {
            var isDataRow = char.IsAsciiDigit(line.FirstOrDefault());
            if (!isDataRow)
            {
                continue;
            }
            if (
                line.Split(';') is not [var date, _, var flow, ..]
                || !double.TryParse(flow.Replace(',', '.'), out var flowM3s)
            )
            {
                throw new InputException(
                    $"{source}, line {index + 1}: '{Sheet.Excerpt(line)}' is not a row of date;time;value."
                );
            }
            values.Add(new AgencyValue(station, date, Daily: true, flowM3s, Unit: "m3/s", Quality.Good));
        }
        return values;
    }

    [GeneratedRegex(@"GRDC-No\.:\s*(\S+)")]
    private static partial Regex StationNumber();
}
