using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>
/// One step of the availability stage: from a basin's stored flows to each station's curves and forecast.
/// </summary>
/// <param name="Stations">Every configured site and gauge.</param>
/// <param name="RemovedIds">The stations that have a stored state and are no longer configured.</param>
/// <param name="IsWhatIf">Whether the flows come from a what-if run.</param>
internal sealed record AvailabilityUpdate(List<StationAvailability> Stations, List<string> RemovedIds, bool IsWhatIf)
{
    /// <param name="snapshot">The store.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="changedFrom">No flow before this hour has changed since the last update.</param>
    public static AvailabilityUpdate Compute(Session snapshot, Basin basin, Hour changedFrom)
    {
        var flow = FlowProgress.Of(snapshot);
        var flows = new CountedFlows(snapshot, basin, flow);
        var stored = snapshot.Documents.ReadFolder<StationState>(StoreKeys.Sites);
        var stations = basin
            .Settings.Points.AsParallel()
            .AsOrdered()
            .Select(point =>
                StationAvailability.Compute(
                    snapshot,
                    basin,
                    point,
                    stored.GetValueOrDefault(point.Id),
                    flows,
                    changedFrom
                )
            )
            .ToList();
        return new AvailabilityUpdate(
            stations,
            [.. stored.Keys.Except(stations.Select(station => station.Id))],
            flow?.IsWhatIf ?? false
        );
    }

    public void Save(Session session)
    {
        foreach (var station in Stations)
        {
            station.Save(session, IsWhatIf);
        }

        // A site that is configured again later must not resume from curves that have missed changes.
        foreach (var id in RemovedIds)
        {
            session.Documents.Delete(StoreKeys.Site(id));
        }
    }
}
