using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>The hydrometric collections of Environment and Climate Change Canada.</summary>
internal sealed class Eccc(HttpFetcher http, Uri? root, string station, TableRequest request)
    : AgencyClient(http, root ?? new Uri("https://api.weather.gc.ca"), station, request)
{
    public const string StationProperty = "STATION_NUMBER";

    private const int PageRows = 10_000;

    /// <summary>Pages take any length of period.</summary>
    protected override TimeSpan MaxQuerySpan => TimeSpan.FromDays(100_000);

    public static IEnumerable<AgencyValue> Parse(string source, JsonElement root, Quantity quantity)
    {
        var name = quantity == Quantity.Level ? "LEVEL" : "DISCHARGE";
        var rows = root.Property("features").Items().Select(feature => feature.Property("properties")).ToList();

        // A station without a rating has a level in every row, and never a flow.
        var hasAnyValue = rows.Exists(row => row.Text(name) is not null);
        var otherName = quantity == Quantity.Level ? "DISCHARGE" : "LEVEL";
        var isOfOtherQuantity = !hasAnyValue && rows.Exists(row => row.Text(otherName) is not null);
        return QuantityFilter
            .Apply(source, quantity, rows, _ => !isOfOtherQuantity, _ => otherName.ToLowerInvariant())
            .Select(row => new AgencyValue(
                Station: row.Text(StationProperty) ?? "",
                Time: row.Text("DATETIME") ?? row.Text("DATE"),
                Daily: !row.Has("DATETIME"),
                // The service keeps its values in single precision, and writes their noise out.
                Value: double.Parse($"{(float)row.Number(name)}"),
                Unit: quantity == Quantity.Level ? "m" : "m3/s",
                Quality: QualityFlags.Parse(row.Text($"{name}_SYMBOL_EN"), row.Has("DATETIME") ? "provisional" : "")
            ));
    }

    protected override ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    )
    {
        var collection = IsDaily ? "daily-mean" : "realtime";
        var period = IsDaily
            ? $"{from.UtcDateTime:yyyy-MM-dd}/{to.UtcDateTime:yyyy-MM-dd}&sortby=DATE"
            : $"{from.ToIso()}/{to.ToIso()}&sortby=DATETIME";
        var path =
            $"collections/hydrometric-{collection}/items?f=json&{StationProperty}={EscapedStation}"
            + $"&datetime={period}&limit={PageRows}";
        return ValueTask.FromResult(Root.AppendPath(path));
    }

    protected override string? NextPageQuery(JsonElement reply, Uri url) => QueryOfNextLink(reply);
}
