using HydroStream.Configuration;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Ingest;

/// <summary>The services that every source works with.</summary>
internal sealed record SourceContext(
    Store Store,
    BasinCatalog Basins,
    [ForecastClock] TimeProvider Clock,
    RunMode Mode,
    DownloadCache Downloads,
    ILogger<Source> Logger
)
{
    public UsgsQuota UsgsQuota { get; } = new();

    public SharedReplies PriceReplies { get; } = new();

    private SharedGribFields GribFields { get; } = new();

    /// <summary>Shares the decoding with each other basin that has a source of the same files.</summary>
    public GribReading GribReading(Basin basin, Func<WeatherSettings, bool> hasSameFiles)
    {
        var others = () => Basins.All.Where(other => other.Id != basin.Id && other.Settings.Sources.Any(hasSameFiles));
        return new GribReading(
            GribFields,
            new Lazy<List<Footprint>>(
                () => [.. others().Select(Basins.FootprintOf)],
                LazyThreadSafetyMode.PublicationOnly
            )
        );
    }
}
