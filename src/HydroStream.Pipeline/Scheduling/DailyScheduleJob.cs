using System.Diagnostics;
using HydroStream.Forecasting.Schedules;
using HydroStream.Storage;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Queues the daily schedules when their time has come.</summary>
[DisallowConcurrentExecution]
internal sealed class DailyScheduleJob(DailySchedules schedules) : IJob
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    /// <summary>A service that has just started gets this long to bring its forecasts up to date.</summary>
    private static readonly TimeSpan CatchingUp = TimeSpan.FromMinutes(5);

    private static readonly Stopwatch SinceFirstRun = Stopwatch.StartNew();

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await schedules.QueueThoseDue(waitsForFreshResults: SinceFirstRun.Elapsed < CatchingUp, cancellationToken);
        }
        catch (Exception error) when (Store.IsUnwritable(error))
        {
            // The store has noted the refusal for the log and the status, and the next run tries again.
        }
    }
}
