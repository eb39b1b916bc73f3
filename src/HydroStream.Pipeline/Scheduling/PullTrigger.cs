using System.Globalization;
using HydroStream.Pipeline.Ingest;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>
/// Moves a source's one repeating trigger. The trigger carries the count of failures in a row, so the back-off goes on
/// whichever process makes the next pull.
/// </summary>
internal static class PullTrigger
{
    /// <summary>On a shared schedule, history starts this much later than the forecasts that share its quota.</summary>
    private static readonly TimeSpan ForecastsHeadStart = TimeSpan.FromSeconds(5);

    /// <summary>Work that the first pull put off waits this long, so that a forecast is issued first.</summary>
    private static readonly TimeSpan PutOffWorkDelay = TimeSpan.FromSeconds(10);

    /// <summary>A shared schedule makes the first pull itself. On one machine that pull has just been made.</summary>
    public static ITrigger First(JobKey job, Source source, bool isShared)
    {
        var every = source.Timing.Every;
        if (source.LastFailure is { } failure)
        {
            return Create(job, PullRetry.Wait(failuresInARow: 1, failure, every), every, failuresInARow: 1);
        }
        if (source.HasPutOffWork)
        {
            return Create(job, new[] { PutOffWorkDelay, every }.Min(), every, failuresInARow: 0);
        }
        var sharedDelay = source is OpenMeteoHistory ? new[] { ForecastsHeadStart, every }.Min() : TimeSpan.Zero;
        return Create(job, isShared ? sharedDelay : every, every, failuresInARow: 0);
    }

    /// <summary>
    /// Brings the next pull forward after a failure, and returns to the usual rhythm after a success.
    /// </summary>
    public static async Task Adjust(IJobExecutionContext context, Source source, CancellationToken cancellation)
    {
        var every = source.Timing.Every;
        var failuresBefore = int.TryParse(context.Trigger.Description, out var count) ? count : 0;
        var keepsRhythm = source.LastFailure is null && failuresBefore == 0;
        if (keepsRhythm || every <= PullRetry.FirstWait)
        {
            return;
        }
        var failures = source.LastFailure is null ? 0 : failuresBefore + 1;
        var wait = failures == 0 ? every : PullRetry.Wait(failures, source.LastFailure, every);
        var trigger = Create(context.JobDetail.Key, wait, every, failures);
        await context.Scheduler.RescheduleJob(trigger.Key, trigger, cancellation);
    }

    private static ITrigger Create(JobKey job, TimeSpan firstDelay, TimeSpan every, int failuresInARow) =>
        TriggerBuilder
            .Create()
            .WithIdentity(job.Name, job.Group)
            .ForJob(job)
            .WithDescription(failuresInARow.ToString(CultureInfo.InvariantCulture))
            .StartAt(TimeProvider.System.GetUtcNow() + firstDelay)
            .WithSimpleSchedule(every)
            .Build();
}
