using System.Collections.Concurrent;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Outlook;

/// <summary>Makes a basin's outlooks once a day, and again when what they rest on has changed.</summary>
internal sealed class OutlookIssuer(Store store)
{
    /// <summary>Its name in the log, and among the stages whose progress tells open pages of new results.</summary>
    public const string Name = "outlook";

    /// <summary>Signing a record means reading it, so a basin is looked at only once for each new result.</summary>
    private readonly ConcurrentDictionary<string, long> _seenRevisionByBasin = new();

    /// <returns>What went wrong, by the basin's id. One basin's failure stops no other.</returns>
    public Dictionary<string, Exception> RunAll(IEnumerable<Basin> basins, CancellationToken cancellation)
    {
        var failures = new Dictionary<string, Exception>();
        foreach (var basin in basins)
        {
            try
            {
                Run(basin, cancellation);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                failures.Add(basin.Id, error);
                if (Store.IsTransient(error))
                {
                    _seenRevisionByBasin.TryRemove(basin.Id, out _);
                }
            }
        }
        return failures;
    }

    private static void Save(Session session, Basin basin, Dictionary<string, SeasonOutlook> outlooks)
    {
        // A station may have been renamed or forgotten meanwhile.
        foreach (var (id, outlook) in outlooks.Where(pair => StationState.Of(session, pair.Key) is not null))
        {
            session.Documents.Put(StoreKeys.Season(id), outlook);
        }
        session.Work.Supersede(Name);
        if (basin.Configuration.Influx is not null)
        {
            session.Work.Request(StageNames.Projector, Hour.Latest);
        }
    }

    private void Run(Basin basin, CancellationToken cancellation)
    {
        var outlooks = store.Read(basin.Id, snapshot => MakeIfDue(snapshot, basin, cancellation));
        if (outlooks.Count > 0)
        {
            store.Write(basin.Id, session => Save(session, basin, outlooks));
        }
    }

    private Dictionary<string, SeasonOutlook> MakeIfDue(Session snapshot, Basin basin, CancellationToken cancellation)
    {
        var revision = snapshot.Work.HandledRevision(StageNames.Availability);
        if (_seenRevisionByBasin.GetValueOrDefault(basin.Id) == revision || !HasCurrentResults(snapshot, basin))
        {
            return [];
        }
        _seenRevisionByBasin[basin.Id] = revision;
        if (FlowProgress.Of(snapshot) is not { } flow || OutlookPlan.Of(basin, flow) is not { Obstacle: null } plan)
        {
            return [];
        }
        var computation = new OutlookComputation(snapshot, basin, flow, plan);
        var isMade = basin.PointStations.All(station =>
            SeasonOutlook.Of(snapshot, station.Id)?.Signature == computation.Signature
        );
        return isMade ? [] : computation.Run(cancellation);
    }

    private static bool HasCurrentResults(Session snapshot, Basin basin) =>
        BasinFreshness.IsUpToDateWithInput(snapshot)
        && Health.Of(snapshot, StageNames.Availability).SettingsSignature == basin.SettingsSignature;
}
