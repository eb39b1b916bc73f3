using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Basins;

namespace HydroStream.Pipeline.Ingest;

/// <summary>What Open-Meteo's archive and its forecast have in common.</summary>
internal abstract class OpenMeteoSource(
    SourceContext context,
    Basin basin,
    WeatherSettings settings,
    OpenMeteoQuota quota
) : FetchedWeatherSource(context, basin, settings)
{
    protected override string ModelChoice => Weather.Models ?? "";

    protected OpenMeteoClient Client =>
        field ??= new(
            Weather.CreateHttpFetcher(),
            Weather.BaseUrl,
            Weather.ApiKey,
            Context.Basins.FootprintOf(Basin),
            quota
        );

    protected IReadOnlyList<string> Models =>
        Weather.Models?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    protected static bool IsFeedFailure(Exception error) => error is ProviderException or InputException;

    /// <summary>A reanalysis is in the archive only.</summary>
    protected static bool IsReanalysis(string model) =>
        model.StartsWith("era5", StringComparison.Ordinal) || model is "cerra" or "ecmwf_ifs_analysis_long_window";

    /// <summary>
    /// A scheduled pull does not wait for the quota, since it would hold one of the scheduler's threads.
    /// </summary>
    protected OpenMeteoRequest Request(OpenMeteoService service, PullReason reason) =>
        new(service, LongestPause: Timing.Every, WaitsForQuota: reason == PullReason.CatchUp);

    /// <summary>The wanted variables that the fields have any value of.</summary>
    protected Dictionary<Quantity, HourlySeries> ToSeries(IEnumerable<WeatherField> fields) =>
        fields
            .Where(field => Weather.Variables.Contains(field.Variable) && !field.IsGap)
            .GroupBy(field => field.Variable)
            .ToDictionary(variable => variable.Key, variable => HourlyWeather.Resample([.. variable]));
}
