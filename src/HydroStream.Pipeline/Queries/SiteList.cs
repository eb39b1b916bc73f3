using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Availability;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;

namespace HydroStream.Pipeline.Queries;

/// <summary>The fleet at a glance.</summary>
internal static class SiteList
{
    public static Table Of(IEnumerable<StationView> stations, Status status) =>
        Table
            .Of(Rows(stations, status))
            .Text("id", s => s.Station.Id)
            .Text("kind", s => s.View.Point is GaugeSettings ? "gauge" : "site")
            .Exact("lat", s => Math.Round(s.Station.Position.Lat, 6))
            .Exact("lon", s =>
                s.View.Basin.Settings.Terrain is { AreaKm2: not null, Longitude: null } && s.View.Point.Lon is null
                    ? null
                    : Math.Round(s.Station.Position.Lon, 6)
            )
            .Number("area_km2", s => s.Station.AreaKm2)
            .Text("name", s => s.View.Point.Name ?? s.Station.Id)
            .Text("basin", s => s.View.Basin.Id)
            .Number("moved_m", s => s.Station.MovedM is { } movedM ? Math.Round(movedM) : null)
            .Text("turbines", s => Turbines(s.View))
            .Number("design_flow_m3s", s => s.View.State.Plant?.RatedFlowM3s)
            .Number("capacity_kw", s => s.Glance?.CapacityKw)
            .Time("time", s => (s.View.State.History.End - 1).Start)
            .Number("flow_m3s", s => s.View.State.FlowM3s)
            .Number("exceedance_pct", s => Math.Round(s.View.State.ExceedancePct, 1))
            .Number("power_kw", s => s.Glance?.Output?.PowerKw)
            .Text("limit", s => s.Glance?.Output?.Limit.Snake())
            .Number("energy_today_kwh", s => Kwh(s.Glance?.Forecast?.Days.ElementAtOrDefault(0)))
            .Number("energy_tomorrow_kwh", s => Kwh(s.Glance?.Forecast?.Days.ElementAtOrDefault(1)))
            .Number("energy_week_kwh", s => Kwh(s.Glance?.Forecast?.Week))
            .Number("low_flow_m3s", s => s.Glance?.LowFlowM3s)
            .Time("low_flow_start", s => s.Glance?.NextLowFlow?.Start.Start)
            .Time("low_flow_end", s => s.Glance?.NextLowFlow?.End.Start)
            .Text("band", s => s.Glance?.Forecast?.Basis.Snake())
            .Number("open_alerts", s => s.OpenAlerts)
            .Text("stale", s => s.Staleness);

    private static IEnumerable<Row> Rows(IEnumerable<StationView> stations, Status status) =>
        from view in stations
        group view by view.Basin.Id into basin
        let staleness = status.Staleness(basin.First().Basin)
        let open = basin.First().Read(Watches.Of).Open().ToLookup(alert => alert.Subject.Id)
        from view in basin
        select new Row(
            view,
            view.Basin.Station(view.Point.Id),
            view.State.Glance,
            open[view.Point.Id].Count(),
            staleness
        );

    /// <summary>A period that the forecast covers in part has no figure, since it would read as a poor one.</summary>
    private static double? Kwh(Energy? energy) => energy?.CoveredHours == energy?.Hours.Length ? energy?.Kwh.P50 : null;

    private static string? Turbines(StationView station) =>
        station.State.Plant is not { } plant
            ? null
            : (
                station.Point is SiteSettings { IsCandidate: true } or SiteSettings { Planned: true }
                    ? "candidate "
                    : ""
            ) + string.Join('+', plant.Turbines.Select(turbine => turbine.Type.Snake()));

    private sealed record Row(StationView View, Station Station, Glance? Glance, int OpenAlerts, string? Staleness);
}
