using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Tables;
using HydroStream.Storage.Documents;

namespace HydroStream.Reports;

/// <summary>The fleet at a glance.</summary>
internal static class SiteList
{
    public static Table Of(IEnumerable<StationView> stations, ServiceStatus status) =>
        Table
            .Of(Rows(stations, status))
            .Text("id", s => s.Station.Id)
            .Text("kind", s => s.View.KindWord)
            .Exact("lat", s => s.View.Latitude)
            .Exact("lon", s => s.View.Longitude)
            .Number("area_km2", s => s.Station.AreaKm2)
            .Text("name", s => s.View.Name)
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
            .Number("energy_today_kwh", s => s.Glance?.Forecast?.TodayKwh)
            .Number("energy_tomorrow_kwh", s => s.Glance?.Forecast?.TomorrowKwh)
            .Number("energy_week_kwh", s => s.Glance?.Forecast?.WeekKwh)
            .Number("low_flow_m3s", s => s.Glance?.LowFlowM3s)
            .Time("low_flow_start", s => s.Glance?.NextLowFlow?.Start.Start)
            .Time("low_flow_end", s => s.Glance?.NextLowFlow?.End.Start)
            .Text("band", s => s.Glance?.Forecast?.Basis.Snake())
            .Number("open_alerts", s => s.OpenAlerts)
            .Text("stale", s => s.Staleness);

    private static IEnumerable<Row> Rows(IEnumerable<StationView> stations, ServiceStatus status) =>
        from view in stations
        group view by view.Basin.Id into basin
        let staleness = status.WhyStale(basin.First().Basin)
        let open = basin.First().Read(AlertTrackers.Of).Open().ToLookup(alert => alert.Subject.Id)
        from view in basin
        select new Row(
            view,
            view.Basin.Station(view.Point.Id),
            view.State.Summary,
            open[view.Point.Id].Count(),
            staleness
        );

    private static string? Turbines(StationView station) =>
        station.State.Plant is not { } plant
            ? null
            : (
                station.Point is SiteSettings { IsCandidate: true } or SiteSettings { Planned: true }
                    ? "candidate "
                    : ""
            ) + string.Join('+', plant.Turbines.Select(turbine => turbine.Type.Snake()));

    private sealed record Row(
        StationView View,
        Station Station,
        SiteSummary? Glance,
        int OpenAlerts,
        string? Staleness
    );
}
