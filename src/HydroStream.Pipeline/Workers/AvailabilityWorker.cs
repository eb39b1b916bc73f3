using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Workers;

/// <summary>The stage that turns flow into duration curves and an issued power forecast.</summary>
internal sealed class AvailabilityWorker(
    Store store,
    BasinCatalog basins,
    [ForecastClock] TimeProvider clock,
    ILogger<AvailabilityWorker> logger
) : Stage(store, basins, clock, logger)
{
    public override string Name => StageNames.Availability;

    protected override StageResult Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var update = AvailabilityUpdate.Compute(snapshot, basin, backlog.From);
        return new StageResult(update.Save) { ChangedFrom = backlog.From };
    }
}
