using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>The U.S. Geological Survey's water data API, and JSON files saved from its earlier service.</summary>
internal sealed class Usgs(HttpFetcher http, Uri? root, string station, TableRequest request)
    : AgencyClient(
        http,
        root ?? new Uri("https://api.waterdata.usgs.gov"),
        station.Contains('-') ? station : $"USGS-{station}",
        request
    )
{
    public const string KeyHeader = "X-Api-Key";

    public const string DailyMeanStatistic = "00003";

    /// <summary>The length of yyyy-MM-dd. A time without a clock time belongs to a daily value.</summary>
    public const int DateLength = 10;

    private const string InstantaneousStatistic = "00011";
    private const string NoStatistic = "00000";
    private const string DischargeParameter = "00060";
    private const string GaugeHeightParameter = "00065";

    /// <summary>Every page counts against the quota, so they are as long as the service allows.</summary>
    private const int PageRows = 50_000;

    public override int? HistoryPieceDays => MaxQuerySpan.Days;

    /// <summary>Only instantaneous readings are limited to a span of about three years.</summary>
    protected override TimeSpan MaxQuerySpan => IsDaily ? TimeSpan.FromDays(PageRows) : base.MaxQuerySpan;

    public static string ParameterCode(Quantity quantity) =>
        quantity == Quantity.Level ? GaugeHeightParameter : DischargeParameter;

    public static string UsualUnit(Quantity quantity) => quantity == Quantity.Level ? "ft" : "ft3/s";

    /// <summary>Parses the present API's GeoJSON, which has a feature for each reading.</summary>
    public static IEnumerable<AgencyValue> ParseFeatures(string source, JsonElement root, Quantity quantity)
    {
        var rows = QuantityFilter.Apply(
            source,
            quantity,
            root.Property("features").Items().Select(feature => feature.Property("properties")),
            row => FeatureMeasures(row, quantity),
            row => $"parameter {row.Text("parameter_code")}"
        );
        return rows.Select(row => new AgencyValue(
            Station: row.Text("monitoring_location_id") ?? "",
            Time: row.Text("time"),
            Daily: row.Text("time")?.Length == DateLength,
            Value: row.Number("value"),
            Unit: row.Text("unit_of_measure") ?? UsualUnit(quantity),
            Quality: QualityFlags.Parse([
                row.Text("approval_status"),
                .. row.Property("qualifier").Items().Select(ProviderJson.Text),
            ])
        )
        {
            SeriesId = row.Text("time_series_id"),
        });
    }

    /// <summary>Parses the earlier service's JSON, which has a series for each site, parameter and statistic.</summary>
    public static IEnumerable<AgencyValue> ParseLegacy(string source, JsonElement root, Quantity quantity)
    {
        var wantedSeries = QuantityFilter.Apply(
            source,
            quantity,
            root.Property("timeSeries").Items(),
            series => LegacySeriesMeasures(series, quantity),
            series => series.Property("variable").Text("variableDescription")
        );
        return wantedSeries.SelectMany(series => ParseLegacySeries(series, quantity));
    }

    protected override ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    )
    {
        var collection = IsDaily ? "daily" : "continuous";
        var statistic = IsDaily ? $"&statistic_id={DailyMeanStatistic}" : "";
        var path =
            $"ogcapi/v1/collections/{collection}/items?monitoring_location_id={EscapedStation}"
            + $"&parameter_code={ParameterCode(Quantity)}{statistic}"
            + $"&datetime={from.ToIso()}/{to.ToIso()}&limit={PageRows}&f=json";
        return ValueTask.FromResult(Root.AppendPath(path));
    }

    protected override string? NextPageQuery(JsonElement reply, Uri url) => QueryOfNextLink(reply);

    private static bool FeatureMeasures(JsonElement row, Quantity quantity)
    {
        if (row.Text("parameter_code") != ParameterCode(quantity))
        {
            return false;
        }
        var isInstantaneous = row.Text("time")?.Length > DateLength;
        return isInstantaneous || row.Text("statistic_id") is null or DailyMeanStatistic;
    }

    private static bool LegacySeriesMeasures(JsonElement series, Quantity quantity)
    {
        var parameter = series.Property("variable").FirstItemOf("variableCode").Text("value");
        return parameter == ParameterCode(quantity)
            && LegacyStatistic(series) is null or NoStatistic or InstantaneousStatistic or DailyMeanStatistic;
    }

    private static string? LegacyStatistic(JsonElement series) =>
        series.Property("variable").Property("options").FirstItemOf("option").Text("optionCode");

    private static IEnumerable<AgencyValue> ParseLegacySeries(JsonElement series, Quantity quantity) =>
        series.Property("values").Items().SelectMany(method => ParseLegacyMethod(series, method, quantity));

    /// <summary>The earlier service calls each sensor of a site a method.</summary>
    private static IEnumerable<AgencyValue> ParseLegacyMethod(JsonElement series, JsonElement method, Quantity quantity)
    {
        var methodId = method.FirstItemOf("method").Property("methodID");
        var seriesId = methodId.ValueKind is JsonValueKind.Number or JsonValueKind.String ? methodId.ToString() : null;
        var rows = method.Property("value").Items();
        return rows.Select(row => new AgencyValue(
            Station: series.Property("sourceInfo").FirstItemOf("siteCode").Text("value") ?? "",
            Time: row.Text("dateTime"),
            Daily: LegacyStatistic(series) == DailyMeanStatistic,
            Value: row.Number("value"),
            Unit: series.Property("variable").Property("unit").Text("unitCode") ?? UsualUnit(quantity),
            Quality: QualityFlags.Parse([.. row.Property("qualifiers").Items().Select(ProviderJson.Text)])
        )
        {
            SeriesId = seriesId,
        });
    }
}
