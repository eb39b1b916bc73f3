using System.Globalization;

namespace HydroStream.Tests.Support;

/// <summary>The Sitter's real daily flow at Appenzell, and synthetic hours made from it.</summary>
internal static class SitterRecord
{
    public static string FlowPath => Places.Data("catchments/sitter/appenzell/discharge.csv");

    public static HourRange Years(int first, int last) =>
        new(Service.At($"{first}-01-01T00:00Z"), Service.At($"{last + 1}-01-01T00:00Z"));

    /// <summary>Each day's flow in all its hours.</summary>
    public static HourlySeries InSteps(HourRange hours)
    {
        var byDay = Csv.Load(FlowPath)
            .ToDictionary(
                row => DateTime.ParseExact(row.Text("Date"), "dd/MM/yyyy", CultureInfo.InvariantCulture),
                row => (float)row["Discharge (m3/s)"]
            );
        return new HourlySeries(hours.Start, [.. hours.EachHour().Select(hour => byDay[hour.Start.Date])]);
    }

    /// <summary>
    /// A smooth curve that keeps each day's mean, by smoothing the logarithm and scaling the days in turn.
    /// </summary>
    public static HourlySeries Smooth(HourRange hours)
    {
        var stepsM3s = InSteps(hours).Values;
        var logs = Array.ConvertAll(stepsM3s, flowM3s => Math.Log(flowM3s));
        for (var round = 0; round < 400; round++)
        {
            for (var i = 1; i < logs.Length - 1; i++)
            {
                logs[i] = (logs[i - 1] + logs[i] + logs[i + 1]) / 3;
            }
            for (var first = 0; first < logs.Length; first += 24)
            {
                var shift = Math.Log(stepsM3s[first] / logs[first..(first + 24)].Average(Math.Exp));
                for (var i = first; i < first + 24; i++)
                {
                    logs[i] += shift;
                }
            }
        }
        return new HourlySeries(hours.Start, Array.ConvertAll(logs, log => (float)Math.Exp(log)));
    }
}
