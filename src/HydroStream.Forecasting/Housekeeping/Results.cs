using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>What the stages have worked out from a basin's data, and can work out again.</summary>
internal static class Results
{
    private static readonly string[] Stages =
    [
        StageNames.Flow,
        StageNames.Availability,
        StageNames.Alerts,
        StageNames.Projector,
    ];

    /// <summary>Has everything worked out again, and refuses the results of work that began on the old data.</summary>
    public static void Redo(Session session)
    {
        foreach (var stage in Stages)
        {
            session.Work.Supersede(stage);

            // A failure belongs to a revision of the old data.
            if (Health.Of(session, stage).Problem is not null)
            {
                session.Documents.Delete($"{StoreKeys.Health}/{stage}");
            }
        }
        session.Checkpoints.Delete(StoreKeys.Checkpoint);
        session.Documents.Delete(StoreKeys.Projection);
        session.Work.Request(StageNames.Flow, Hour.Earliest);
    }

    /// <summary>Moves a station's results, so that it can be shown until they have been worked out again.</summary>
    public static void Move(Session from, string oldId, Session to, string newId)
    {
        if (StationState.Of(to, newId) is not null)
        {
            Delete(from, oldId);
            return;
        }
        Delete(to, newId);
        foreach (var (old, renamed) in RowsOf(from, oldId).Zip(RowsOf(to, newId)))
        {
            old.Table.Move(old.Name, to.Basin, renamed.Name);
        }
    }

    public static void Delete(Session session, string stationId)
    {
        foreach (var rows in RowsOf(session, stationId))
        {
            rows.Table.Delete(rows.Name);
        }
    }

    private static NamedRows[] RowsOf(Session session, string stationId) =>
        [
            new(session.DocumentRows, StoreKeys.Site(stationId)),
            new(session.DocumentRows, StoreKeys.Season(stationId)),
            new(session.SeriesRows, StoreKeys.Flow(stationId)),
            new(session.SeriesRows, StoreKeys.ModelFlow(stationId)),
            new(session.SeriesRows, StoreKeys.CountedFlow(stationId)),
            new(session.Curves, stationId),
            new(session.FlowEnsembles, stationId),
        ];

    private sealed record NamedRows(BlobTable Table, string Name);
}
