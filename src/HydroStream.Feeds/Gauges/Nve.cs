using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>Norway's HydAPI, of the water and energy directorate NVE.</summary>
internal sealed class Nve(HttpFetcher http, Uri? root, string station, TableRequest request)
    : AgencyClient(http, root ?? new Uri("https://hydapi.nve.no"), station, request)
{
    public const string KeyHeader = "X-API-Key";

    private const int FlowParameter = 1001;
    private const int LevelParameter = 1000;

    /// <summary>A day's mean is stamped at noon of Norwegian standard time.</summary>
    private const string DailyStamp = "T11:00:00Z";

    /// <summary>A reading with a lower code has not been checked.</summary>
    private const int FirstCheck = 2;

    /// <summary>
    /// A reply's rows are capped at a number that is not published, so each query asks for under 9,000.
    /// </summary>
    protected override TimeSpan MaxQuerySpan => TimeSpan.FromDays(IsDaily ? 8000 : 365);

    public static IEnumerable<AgencyValue> Parse(string source, JsonElement root, Quantity quantity)
    {
        var wantedSeries = QuantityFilter.Apply(
            source,
            quantity,
            root.Property("data").Items(),
            series => series.Number("parameter") == ParameterOf(quantity),
            series => series.Text("parameterNameEng")
        );
        var link = root.Text("currentLink") ?? "";
        return wantedSeries.SelectMany(series => ParseSeries(series, quantity, link));
    }

    protected override ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    ) =>
        ValueTask.FromResult(
            Root.AppendPath(
                $"api/v1/Observations?StationId={EscapedStation}&Parameter={ParameterOf(Quantity)}"
                    + $"&ResolutionTime={(IsDaily ? 1440 : 60)}&ReferenceTime={from.ToIso()}/{to.ToIso()}"
            )
        );

    private static int ParameterOf(Quantity quantity) => quantity == Quantity.Level ? LevelParameter : FlowParameter;

    private static IEnumerable<AgencyValue> ParseSeries(JsonElement series, Quantity quantity, string link)
    {
        var rows = series.Property("observations").Items().ToList();
        var isDaily =
            !link.Contains("ResolutionTime=60", StringComparison.OrdinalIgnoreCase)
            && rows.TrueForAll(row => row.Text("time")?.EndsWith(DailyStamp, StringComparison.Ordinal) == true);
        return rows.Select(row => new AgencyValue(
            Station: series.Text("stationId") ?? "",
            Time: isDaily ? row.Text("time")?.Replace(DailyStamp, "T00:00+01:00") : row.Text("time"),
            isDaily,
            Value: row.Number("value"),
            Unit: series.Text("unit") ?? (quantity == Quantity.Level ? "m" : "m3/s"),
            QualityOf(row)
        ));
    }

    /// <summary>
    /// A correction of 12 marks an incomplete mean, 15 no number and 16 a rejected period.
    /// Any other is the agency's estimate, as for ice.
    /// </summary>
    private static Quality QualityOf(JsonElement row) =>
        row.Number("correction") switch
        {
            12 or 15 or 16 => Quality.Suspect,
            > 0 => Quality.Estimated,
            _ => row.Number("quality") >= FirstCheck ? Quality.Good : Quality.Provisional,
        };
}
