using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Outlook;
using Microsoft.Extensions.Logging;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Makes each basin's outlook when it is due.</summary>
[DisallowConcurrentExecution]
internal sealed class OutlookJob(BasinCatalog basins, OutlookIssuer issuer, ILogger<OutlookJob> logger) : IJob
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    /// <summary>It has its own thread, and leaves the pool to the forecasts.</summary>
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await Task.Factory.StartNew(
            () => RunAll(cancellationToken),
            cancellationToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private void RunAll(CancellationToken cancellationToken)
    {
        foreach (var (basinId, error) in issuer.RunAll(basins.All, cancellationToken))
        {
            logger.Failure(basinId, OutlookIssuer.Name, error);
        }
    }
}
