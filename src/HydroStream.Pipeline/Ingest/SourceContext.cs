using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Http;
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
}
