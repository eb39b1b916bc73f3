using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Retention;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Thins every basin's old forecasts, checkpoints and weather runs.</summary>
[DisallowConcurrentExecution]
internal sealed class RetentionJob(BasinCatalog basins, StoreRetention retention, StoreRecovery recovery) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        foreach (var basin in basins.All)
        {
            await recovery.RunOrPostpone(
                $"{basin.Id}/retention",
                cancellation => Task.Run(() => retention.Run(basin), cancellation),
                asksProvider: false,
                cancellationToken
            );
        }
    }
}
