using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Drives the pipeline from outside: once for a run, or on schedules for the service.</summary>
internal sealed class Coordinator(
    Settings settings,
    Store store,
    BasinCatalog catalog,
    Ingestor ingestor,
    Sweep sweep,
    IEnumerable<Stage> stages,
    ISchedulerFactory schedulers
)
{
    /// <summary>Pulls all of each basin's sources before waking its stages, so that no forecast is issued on half the input.</summary>
    public async Task<List<Exception>> PullAll(IEnumerable<Basin> basins, CancellationToken cancellation)
    {
        var faults = new List<Exception>();
        foreach (var basin in basins)
        {
            faults.AddRange(await ingestor.PullAll(basin, cancellation));
            await sweep.Run(basin, cancellation);
        }
        return faults;
    }

    /// <summary>Waits until each stage of each basin is up to date or has failed.</summary>
    /// <returns>The failures.</returns>
    public async Task<List<Exception>> Settle(IReadOnlyList<Basin> basins, CancellationToken cancellation)
    {
        while (true)
        {
            foreach (var basin in basins)
            {
                await sweep.AnnounceBacklogs(basin, cancellation);
            }
            var behind = basins
                .SelectMany(basin =>
                    store.Read(basin.Id, session =>
                        stages
                            .Select(stage =>
                                (Backlog: session.Work.Pending(stage.Name), Health: Health.Of(session, stage.Name))
                            )
                            .Where(stage => stage.Backlog is not null)
                            .ToList()
                    )
                )
                .ToList();
            if (
                behind.TrueForAll(stage =>
                    stage.Health.Problem is not null && stage.Health.FailedRevision >= stage.Backlog?.Revision
                )
            )
            {
                return behind.ConvertAll(stage =>
                    stage.Health.IsBadInput
                        ? new InputException(stage.Health.Problem ?? "")
                        : (Exception)new IOException(stage.Health.Problem)
                );
            }
            await Task.Delay(TimeSpan.FromMilliseconds(25), cancellation);
        }
    }

    /// <summary>Starts pulling each source on its own rhythm, and sweeping. A schedule that other processes share is only brought up to date.</summary>
    public async Task Schedule(CancellationToken cancellation)
    {
        var scheduler = await schedulers.GetScheduler(cancellation);
        var wanted = new HashSet<JobKey>();
        async Task Repeat<T>(JobKey key, TimeSpan every)
            where T : IJob
        {
            wanted.Add(key);
            if (!await IsScheduled<T>(scheduler, key, every, cancellation))
            {
                // On one machine every source has just been pulled.
                var start = TimeProvider.System.GetUtcNow() + (settings.StoreIsShared ? TimeSpan.Zero : every);
                await scheduler.ScheduleJob(
                    JobBuilder.Create<T>().WithIdentity(key).WithDescription($"{every}").Build(),
                    TriggerBuilder
                        .Create()
                        .WithIdentity(key.Name, key.Group)
                        .StartAt(start)
                        .WithSimpleSchedule(every)
                        .Build(),
                    ScheduleJobOptions.Replacing,
                    cancellation
                );
            }
        }

        foreach (var source in catalog.All.SelectMany(ingestor.SourcesOf))
        {
            await Repeat<PullJob>(PullJob.KeyOf(source), source.Timing.Every);
        }
        await Repeat<Sweep>(new("sweep"), Sweep.Rhythm);
        await Repeat<RetentionJob>(new("retention"), TimeSpan.FromHours(6));
        await Repeat<RecalibrationJob>(
            new("recalibration"),
            new[] { settings.RecalibrateEvery, TimeSpan.FromHours(1) }.Min()
        );
        await scheduler.DeleteJobs(
            [.. (await scheduler.GetJobKeys(GroupMatcher<JobKey>.AnyGroup(), cancellation)).Except(wanted)],
            cancellation
        );
    }

    /// <summary>A shared schedule outlives an upgrade, so it may name a class that this version no longer has.</summary>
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
