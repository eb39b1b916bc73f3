using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using Microsoft.Extensions.Logging;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Calibrates again each basin that is due. One basin's failure stops no other.</summary>
[DisallowConcurrentExecution]
internal sealed class RecalibrationJob(
    BasinCatalog basins,
    Recalibration recalibration,
    ILogger<RecalibrationJob> logger
) : IJob
{
    public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        foreach (var basin in basins.All.Where(basin => basin.Settings.Model != ModelKind.Accumulation))
        {
            try
            {
                recalibration.Run(basin, cancellationToken);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                logger.Failure(basin.Id, "recalibration", error);
            }
        }
        return ValueTask.CompletedTask;
    }
}
