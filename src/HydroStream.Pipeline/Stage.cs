using System.Collections.Concurrent;
using HydroStream.Feeds.Http;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline;

/// <summary>A stage of the pipeline: it works off a basin's backlog, committing output and progress together.</summary>
internal abstract class Stage(Store store, BasinCatalog basins, TimeProvider clock, ILogger logger)
{
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _basinLocks = new();

    public abstract string Name { get; }

    public StageRoute Route => PipelineMap.RouteOf(Name);

    /// <summary>Whether it stops after each step of a long backlog, so that other basins get their turn.</summary>
    protected virtual bool YieldsAfterEachStep => false;

    protected Store Store => store;

    protected TimeProvider Clock => clock;

    protected ILogger Logger => logger;

    /// <summary>Whether the stage must work although its input has not changed, as when the hour has.</summary>
    public virtual bool IsDue(Basin basin, Session session) => false;

    /// <summary>A signature of the settings that its result depends on. It is stored with each result.</summary>
    public virtual string SettingsSignature(Basin basin) => basin.SettingsSignature;

    public bool IsEnabledFor(Basin basin) => PipelineMap.IsEnabled(Name, basin.Configuration);

    /// <returns>The revision of the last output; null if there was nothing to do, or bad input in the way.</returns>
    public async Task<long?> CatchUp(string basinId, CancellationToken cancellation)
    {
        var basinLock = _basinLocks.GetOrAdd(basinId, _ => new SemaphoreSlim(1));
        await basinLock.WaitAsync(cancellation);
        try
        {
            return RunSteps(basinId, cancellation);
        }
        finally
        {
            basinLock.Release();
        }
    }

    /// <summary>Computes from a snapshot, holding no lock on the store.</summary>
    protected abstract StageResult Work(Basin basin, Session snapshot, Backlog backlog);

    private long? RunSteps(string basinId, CancellationToken cancellation)
    {
        long? lastRevision = null;
        while (!cancellation.IsCancellationRequested)
        {
            var basin = basins.Find(basinId, exact: true);
            var revision = basin is null || !IsEnabledFor(basin) ? null : Step(basin);
            if (revision is null)
            {
                break;
            }
            lastRevision = revision;
            if (YieldsAfterEachStep)
            {
                break;
            }
        }
        return lastRevision;
    }

    private long? Step(Basin basin)
    {
        // The backlog is kept outside the transaction, so that a failure can be recorded against its revision.
        Backlog? backlog = null;
        using var span = Telemetry.Start(Name, basin.Id);
        try
        {
            var result = store.Read(basin.Id, snapshot =>
            {
                backlog = snapshot.Work.Pending(Name);
                var awaitsEdit = basins.FollowsEdits && SettingsInForce.DifferFrom(basin, snapshot);
                return backlog is null || awaitsEdit ? null : Work(basin, snapshot, backlog);
            });
            if (backlog is null || result is null)
            {
                return null;
            }
            return store.Write(basin.Id, session => Commit(session, basin, backlog, result));
        }
        catch (SupersededException)
        {
            return null;
        }
        catch (Exception error) when (backlog is not null && !Store.IsTransient(error))
        {
            span.Fail(error);
            var isNewProblem = store.Write(basin.Id, session =>
                Health.RecordFailure(session, Name, error, clock.GetUtcNow(), backlog.Revision)
            );

            // A fault of our own goes to the bus, which moves the message to the error queue.
            if (error is not (InputException or ProviderException))
            {
                throw;
            }
            if (isNewProblem)
            {
                logger.Warning(basin.Id, error.Message);
            }
            return null;
        }
    }

    private long Commit(Session session, Basin basin, Backlog backlog, StageResult result)
    {
        session.Work.Complete(Name, backlog);
        new Health { SucceededAt = clock.GetUtcNow() }.Save(session, Name);
        result.Save(session);
        var health = Health.Of(session, Name) with { SettingsSignature = SettingsSignature(basin) };
        health.Save(session, Name);
        if (result.ChangedFrom is { } changedFrom)
        {
            PipelineMap.HandOver(session, basin, Route.HandsOverTo, changedFrom);
        }
        if (result.UnfinishedFrom is { } unfinishedFrom)
        {
            session.Work.Request(Name, unfinishedFrom);
        }
        return session.Revision;
    }
}
