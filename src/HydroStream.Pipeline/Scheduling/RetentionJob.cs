using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Retention;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Thins every basin's old forecasts, checkpoints and weather runs.</summary>
[DisallowConcurrentExecution]
internal sealed class RetentionJob(BasinCatalog basins, StoreRetention retention) : IJob
{
    public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        foreach (var basin in basins.All)
        {
            retention.Run(basin);
        }
        return ValueTask.CompletedTask;
    }
}
