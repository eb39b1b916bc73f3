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
    /// <summary>A search takes up to minutes, so it has its own thread and leaves the pool to the forecasts.</summary>
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await Task.Factory.StartNew(
            () => RunAll(cancellationToken),
            cancellationToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private void RunAll(CancellationToken cancellationToken)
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
    }
}
