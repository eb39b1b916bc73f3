using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Projection;

/// <summary>The stage that keeps InfluxDB equal to the store, by sending what differs from what it last sent.</summary>
internal sealed class Projector(
    Store store,
    BasinCatalog basins,
    BasinFreshness freshness,
    [ForecastClock] TimeProvider clock,
    ILogger<Projector> logger
) : Stage(store, basins, clock, logger), IDisposable
{
    /// <summary>A connection stays open after an edit, because another basin may still be using it.</summary>
    private readonly ConcurrentDictionary<InfluxSettings, Lazy<InfluxConnection>> _connections = new();

    private readonly ConcurrentDictionary<InfluxConnection, bool> _preparedServers = new();

    public override string Name => StageNames.Projector;

    protected override bool YieldsAfterEachStep => true;

    /// <summary>Has the whole basin compared and written again.</summary>
    public static void StartAfresh(Session session)
    {
        // Completing the backlog makes an attempt that is under way fail at its commit, so that it cannot undo this.
        var everything = new Backlog(
            session.Work.HandledRevision(StageNames.Projector),
            session.Revision,
            Hour.Earliest
        );
        session.Work.Complete(StageNames.Projector, everything);
        session.Documents.Delete(StoreKeys.Projection);
        session.Work.Request(StageNames.Projector, Hour.Earliest);
    }

    public override string SettingsSignature(Basin basin) =>
        DocumentJson.Signature(
            basin.SettingsSignature,
            basin.Configuration.Influx?.Url,
            basin.Configuration.Influx?.Bucket
        );

    public override bool IsDue(Basin basin, Session session)
    {
        var signature = ProjectionPlan.HealthSignature(PartsOf(basin, session), freshness.WhyStale(basin, session));
        var statusChanged = ProjectionState.Of(session)?.HealthSignature != signature;
        return statusChanged || session.Documents.ReadFolder<PointBatchKey[]>(StoreKeys.InFlight).Count > 0;
    }

    public void Dispose()
    {
        foreach (var connection in _connections.Values.Where(connection => connection.IsValueCreated))
        {
            connection.Value.Dispose();
        }
    }

    protected override StageResult Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var sites = StationView.AllOf(Store, basin, snapshot);
        var staleReason = freshness.WhyStale(basin, snapshot);
        var plan = new ProjectionPlan(snapshot, basin, sites, PartsOf(basin, snapshot), staleReason, backlog.From);
        var influx = ConnectionFor(basin);
        var attempt = new ProjectionAttempt(influx, Store, basin.Id);

        // Each process does this once, so that a database that an earlier version made gets long shards too.
        if (plan.StartsAfresh || !_preparedServers.ContainsKey(influx))
        {
            PrepareDatabase(influx);
        }
        if (plan.StartsAfresh)
        {
            attempt.StartAfresh(plan.Series, plan.StateAfter.Hours);
        }
        attempt.Send(plan.Batches(), plan.LastSent);

        void Save(Session session)
        {
            plan.Save(session);
            attempt.Save(session);
        }

        // The rest of a backfill is remembered in the stored state, so the next step needs no hour of its own.
        return new StageResult(Save) { UnfinishedFrom = plan.StateAfter.Backfill.IsEmpty ? null : Hour.Latest };
    }

    private void PrepareDatabase(InfluxConnection influx)
    {
        var warning = influx.PrepareDatabase();
        var isFirstTime = _preparedServers.TryAdd(influx, true);
        if (warning is not null && isFirstTime)
        {
            Logger.Warning(Name, warning);
        }
    }

    private InfluxConnection ConnectionFor(Basin basin)
    {
        var influx = basin.Configuration.Influx ?? throw new InputException("The configuration has no `influx`.");
        return _connections.GetOrAdd(influx, _ => new Lazy<InfluxConnection>(() => new InfluxConnection(influx))).Value;
    }

    /// <summary>The projector's own status is left out, since writing it would change it.</summary>
    private List<PartStatus> PartsOf(Basin basin, Session session) =>
        [.. freshness.SourcesOf(basin, session), .. freshness.StagesOf(session).Where(part => part.Part != Name)];
}
