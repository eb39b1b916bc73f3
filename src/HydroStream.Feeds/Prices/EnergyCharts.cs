using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Prices;

/// <summary>The day-ahead prices of Energy-Charts, which Fraunhofer ISE runs.</summary>
internal static class EnergyCharts
{
    private const string OpenLicence = "CC BY 4.0";

    private static readonly Uri UsualRoot = new("https://api.energy-charts.info");
    private static readonly TimeSpan LongestPeriod = TimeSpan.FromHours(1);

    /// <summary>The address of a zone's prices from one delivery day to another, both included.</summary>
    public static Uri Url(Uri? root, string zone, DateOnly first, DateOnly last) =>
        (root ?? UsualRoot).AppendPath(
            $"price?bzn={Uri.EscapeDataString(zone)}&start={first:yyyy-MM-dd}&end={last:yyyy-MM-dd}"
        );

    public static bool IsReply(JsonElement root) => root.Has("unix_seconds") && root.Has("price");

    public static TimeSeriesTable Parse(string source, JsonElement root)
    {
        var starts = root.Property("unix_seconds").Items().Select(seconds => ToTime(source, seconds)).ToList();
        var prices = root.Property("price").Items().Select(price => price.Number()).ToList();
        var isInOrder = starts.Zip(starts.Skip(1)).All(pair => pair.First < pair.Second);
        if (!IsReply(root) || starts.Count != prices.Count || !isInOrder)
        {
            throw new InputException($"{source}: the reply does not give one price for each time, in order.");
        }
        var unitText = root.Text("unit") ?? "";
        var unit = Units.Find(Quantity.Price, unitText)
            ?? throw new InputException($"{source}: the prices are in '{Sheet.Excerpt(unitText)}', and not in euros.");

        Reading ReadingAt(double price, int i) =>
            new(
                starts[i],
                starts[i] + PeriodAt(starts, i),
                price * unit.Factor,
                double.IsNaN(price) ? Quality.Missing : Quality.Good
            );

        var series = new TableSeries(
            Station: "",
            Quantity.Price,
            [.. prices.Select(ReadingAt)],
            "EUR/MWh from Energy-Charts"
        );
        return new TimeSeriesTable([series], LicenceNotes(root.Text("license_info") ?? ""));
    }

    private static DateTimeOffset ToTime(string source, JsonElement seconds) =>
        seconds.Number() is > 0 and < 1e10 and var number
            ? DateTimeOffset.FromUnixTimeSeconds((long)number)
            : throw new InputException($"{source}: '{Sheet.Excerpt(seconds.ToString())}' is not a time.");

    /// <summary>Hours gave way to quarter hours, so each period's length is taken from its neighbours.</summary>
    private static TimeSpan PeriodAt(List<DateTimeOffset> starts, int index)
    {
        if (index + 1 < starts.Count && starts[index + 1] - starts[index] <= LongestPeriod)
        {
            return starts[index + 1] - starts[index];
        }
        return index > 0 && starts[index] - starts[index - 1] <= LongestPeriod
            ? starts[index] - starts[index - 1]
            : LongestPeriod;
    }

    private static List<string> LicenceNotes(string licence) =>
        licence.StartsWith(OpenLicence, StringComparison.Ordinal)
            ? []
            :
            [
                $"this zone's prices are not under {OpenLicence}. Keep them, and all figures made from "
                    + "them, to private and internal use.",
            ];
}
