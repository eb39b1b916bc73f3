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
internal sealed class Sweep(Store store, BasinCatalog basins, IEnumerable<Stage> stages, IBus bus) : IJob
{
    public static readonly TimeSpan Rhythm = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2),
        AfterAFault = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<
        (string Basin, string Stage),
        (long Revision, DateTimeOffset First, DateTimeOffset Last)
    > _announced = new();

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        foreach (var basin in basins.All)
        {
            await Run(basin, cancellationToken);
        }
    }

    public Task Run(Basin basin, CancellationToken cancellation)
    {
        // A later stage is asked by the one before it, so only the first that is due need be.
        if (
            store.Read(basin.Id, session =>
                stages.FirstOrDefault(stage => session.Work.Pending(stage.Name) is null && IsDue(stage, basin, session))
            ) is
            { } due
        )
        {
            store.Write(basin.Id, session => session.Work.Request(due.Name, Hour.Latest));
        }
        return AnnounceBacklogs(basin, cancellation);
    }

    /// <summary>The longer a backlog has stood, the more seldom it is announced, so that no queue fills while its workers are away.</summary>
    public async Task AnnounceBacklogs(Basin basin, CancellationToken cancellation)
    {
        var states = store.Read(basin.Id, session =>
            stages.Select(stage => (stage, session.Work.Pending(stage.Name), Health.Of(session, stage.Name))).ToList()
        );
        foreach (var (stage, backlog, health) in states)
        {
            var (now, last) = (TimeProvider.System.GetUtcNow(), _announced.GetValueOrDefault((basin.Id, stage.Name)));
            var wait =
                health.IsInternalFault && health.FailedRevision == backlog?.Revision
                    ? AfterAFault
                    : new[] { Rhythm + (last.Last - last.First) / 2, LongestWait }.Min();
            if (backlog is not null && (backlog.Revision != last.Revision || now - last.Last >= wait))
            {
                _announced[(basin.Id, stage.Name)] = (
                    backlog.Revision,
                    backlog.Revision == last.Revision ? last.First : now,
                    now
                );
                await bus.Announce(stage.Route.CreateReminder(basin.Id, backlog.Revision), cancellation);
            }
        }
    }

    /// <summary>A stage that cannot even tell is due, so that it fails in its own name and the sweep goes on to other basins.</summary>
    private static bool IsDue(Stage stage, Basin basin, Session session)
    {
        try
        {
            return stage.IsDue(basin, session);
        }
        catch (Exception error) when (!Store.IsTransient(error))
        {
            return true;
        }
    }
}
