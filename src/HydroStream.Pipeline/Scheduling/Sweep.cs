using System.Collections.Concurrent;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Bus;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using MassTransit;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Announces again whatever is behind, which is what makes a lost message or a crash harmless.</summary>
[DisallowConcurrentExecution]
internal sealed class Sweep(BasinCatalog basins, DueWork dueWork, IBus bus) : IJob
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan WaitAfterInternalFault = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<BasinStage, Announcement> _announcements = new();

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            foreach (var basin in basins.All)
            {
                await Run(basin, cancellationToken);
            }
        }
        catch (Exception error) when (Store.IsUnwritable(error))
        {
            // The store has noted the refusal for the log and the status, and the next sweep tries again.
        }
    }

    public Task Run(Basin basin, CancellationToken cancellation)
    {
        dueWork.Request(basin);
        return AnnounceBacklogs(basin, cancellation);
    }

    public async Task AnnounceBacklogs(Basin basin, CancellationToken cancellation)
    {
        var states = dueWork.StatesOf(basin);
        foreach (var (stage, backlog, health) in states)
        {
            if (backlog is null)
            {
                continue;
            }
            var now = TimeProvider.System.GetUtcNow();
            var key = new BasinStage(basin.Id, stage.Name);
            var previous = _announcements.GetValueOrDefault(key);
            var isRepeat = backlog.Revision == previous.Revision;
            if (isRepeat && now - previous.LastAt < WaitBeforeRepeat(previous, health))
            {
                continue;
            }
            var firstAt = isRepeat ? previous.FirstAt : now;
            _announcements[key] = new Announcement(backlog.Revision, firstAt, LastAt: now);
            await bus.Announce(stage.Route.CreateReminder(basin.Id, backlog.Revision), cancellation);
        }
    }

    /// <summary>
    /// The longer a backlog has stood, the less often it is announced, so that no queue fills while its workers are
    /// away.
    /// </summary>
    private static TimeSpan WaitBeforeRepeat(Announcement previous, Health health)
    {
        if (health.IsInternalFault && health.FailedRevision == previous.Revision)
        {
            return WaitAfterInternalFault;
        }
        var wait = Interval + (previous.LastAt - previous.FirstAt) / 2;
        return wait < MaxWait ? wait : MaxWait;
    }

    private readonly record struct BasinStage(string BasinId, string Stage);

    /// <summary>When the backlog of one revision was first and last announced.</summary>
    private readonly record struct Announcement(long Revision, DateTimeOffset FirstAt, DateTimeOffset LastAt);
}
