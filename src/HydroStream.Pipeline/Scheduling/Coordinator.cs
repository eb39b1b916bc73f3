using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Drives the pipeline from outside: once for a run, or on schedules for the service.</summary>
internal sealed class Coordinator(
    LiveSettings liveSettings,
    Store store,
    BasinCatalog catalog,
    Ingestor ingestor,
    Sweep sweep,
    IEnumerable<Stage> stages,
    ISchedulerFactory schedulers
)
{
    private static readonly TimeSpan SettlePollInterval = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan RetentionInterval = TimeSpan.FromHours(6);
    private static readonly TimeSpan MaxRecalibrationCheckInterval = TimeSpan.FromSeconds(20);

    private static readonly JobKey SweepKey = new("sweep");
    private static readonly JobKey RetentionKey = new("retention");
    private static readonly JobKey RecalibrationKey = new("recalibration");
    private static readonly JobKey OutlookKey = new("outlook");
    private static readonly JobKey DailyScheduleKey = new("daily-schedules");

    /// <summary>
    /// Pulls all of each basin's sources before waking its stages, so that no forecast is issued on half the input.
    /// </summary>
    public async Task<List<Exception>> PullAll(IEnumerable<Basin> basins, CancellationToken cancellation)
    {
        var all = basins.ToList();

        // Sources that share a quota are pulled for all basins together, so that the first basins cannot use it up.
        var sharingQuota = all.SelectMany(ingestor.SourcesOf).OfType<OpenMeteoSource>().ToList();
        var waitingIds = sharingQuota.Select(source => source.Basin.Id).ToHashSet();
        var sharedPulls = ingestor.PullAll(sharingQuota, cancellation);
        var failures = new List<Exception>();
        foreach (var basin in all)
        {
            var ownSources = ingestor.SourcesOf(basin).Where(source => source is not OpenMeteoSource).ToList();
            failures.AddRange(await ingestor.PullAll(ownSources, cancellation));
            if (!waitingIds.Contains(basin.Id))
            {
                await sweep.Run(basin, cancellation);
            }
        }
        failures.AddRange(await sharedPulls);
        foreach (var basin in all.Where(basin => waitingIds.Contains(basin.Id)))
        {
            await sweep.Run(basin, cancellation);
        }
        return failures;
    }

    /// <summary>Waits until each stage of each basin is up to date or has failed.</summary>
    /// <returns>The failures.</returns>
    public async Task<List<Exception>> Settle(IReadOnlyList<Basin> basins, CancellationToken cancellation)
    {
        while (true)
        {
            // A stage whose write was refused could not record its failure either, so it would be awaited for ever.
            if (store.Refusal is { } refusal)
            {
                throw refusal;
            }
            foreach (var basin in basins)
            {
                await sweep.AnnounceBacklogs(basin, cancellation);
            }
            var behind = basins.SelectMany(StagesBehind).ToList();
            if (behind.TrueForAll(stage => stage.HasFailed))
            {
                return behind.ConvertAll(stage => stage.Failure);
            }
            await Task.Delay(SettlePollInterval, cancellation);
        }
    }

    /// <summary>
    /// Schedules each source's pulls, the sweep and the housekeeping. A schedule that other processes share is only
    /// brought up to date.
    /// </summary>
    public async Task Schedule(CancellationToken cancellation)
    {
        var scheduler = await schedulers.GetScheduler(cancellation);
        var wanted = new List<JobKey>();
        foreach (var source in catalog.All.SelectMany(ingestor.SourcesOf))
        {
            var key = PullJob.KeyOf(source);
            await SchedulePulls(scheduler, source, cancellation);
            wanted.Add(key);
        }

        var recalibrationInterval = new[]
        {
            liveSettings.Current.RecalibrateEvery,
            MaxRecalibrationCheckInterval,
        }.Min();
        await EnsureScheduled<Sweep>(scheduler, SweepKey, Sweep.Interval, cancellation);
        await EnsureScheduled<RetentionJob>(scheduler, RetentionKey, RetentionInterval, cancellation);
        await EnsureScheduled<RecalibrationJob>(scheduler, RecalibrationKey, recalibrationInterval, cancellation);
        await EnsureScheduled<OutlookJob>(scheduler, OutlookKey, OutlookJob.Interval, cancellation);
        await EnsureScheduled<DailyScheduleJob>(scheduler, DailyScheduleKey, DailyScheduleJob.Interval, cancellation);
        wanted.AddRange([SweepKey, RetentionKey, RecalibrationKey, OutlookKey, DailyScheduleKey]);

        var existing = await scheduler.GetJobKeys(GroupMatcher<JobKey>.AnyGroup(), cancellation);
        await scheduler.DeleteJobs([.. existing.Except(wanted)], cancellation);
    }

    private List<StageState> StagesBehind(Basin basin)
    {
        var states = store.Read(basin.Id, session => StageState.ReadAll(session, stages));
        return states.FindAll(state => state.Backlog is not null);
    }

    /// <summary>A source that has failed, or whose settings have changed, does not wait for its usual turn.</summary>
    private async Task SchedulePulls(IScheduler scheduler, Source source, CancellationToken cancellation)
    {
        var key = PullJob.KeyOf(source);
        var every = source.Timing.Every;
        if (await IsScheduled<PullJob>(scheduler, key, every, cancellation) && !source.HasUnfinishedWork())
        {
            return;
        }
        var job = JobBuilder.Create<PullJob>().WithIdentity(key).WithDescription($"{every}").Build();
        var trigger = PullTrigger.First(key, source, liveSettings.Current.StoreIsShared);
        await scheduler.ScheduleJob(job, trigger, ScheduleJobOptions.Replacing, cancellation);
    }

    private async Task EnsureScheduled<TJob>(
        IScheduler scheduler,
        JobKey key,
        TimeSpan every,
        CancellationToken cancellation
    )
        where TJob : IJob
    {
        if (await IsScheduled<TJob>(scheduler, key, every, cancellation))
        {
            return;
        }

        var firstDelay = liveSettings.Current.StoreIsShared ? TimeSpan.Zero : every;
        var start = TimeProvider.System.GetUtcNow() + firstDelay;
        var job = JobBuilder.Create<TJob>().WithIdentity(key).WithDescription($"{every}").Build();
        var trigger = TriggerBuilder
            .Create()
            .WithIdentity(key.Name, key.Group)
            .StartAt(start)
            .WithSimpleSchedule(every)
            .Build();
        await scheduler.ScheduleJob(job, trigger, ScheduleJobOptions.Replacing, cancellation);
    }

    /// <summary>
    /// A shared schedule outlives an upgrade, so it may name a class that this version no longer has.
    /// </summary>
    private static async Task<bool> IsScheduled<T>(
        IScheduler scheduler,
        JobKey key,
        TimeSpan every,
        CancellationToken cancellation
    )
    {
        var job = await scheduler.GetJobDetail(key, cancellation);
        return job?.Description == $"{every}"
            && job.JobType.FullName.StartsWith($"{typeof(T).FullName},", StringComparison.Ordinal);
    }
}
