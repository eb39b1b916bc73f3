using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Tables;
using HydroStream.Storage.Documents;

namespace HydroStream.Reports;

/// <summary>The `sites` report: one row for each site and gauge.</summary>
internal static class SiteList
{
    public static Table Of(IEnumerable<StationView> stations, ServiceStatus status) =>
        Table
            .Of(Rows(stations, status))
            .Text("id", row => row.Station.Id)
            .Text("kind", row => row.View.KindWord)
            .Exact("lat", row => row.View.Latitude)
            .Exact("lon", row => row.View.Longitude)
            .Number("area_km2", row => row.Station.AreaKm2)
            .Text("name", row => row.View.Name)
            .Text("basin", row => row.View.Basin.Id)
            .Number("moved_m", row => row.Station.MovedM is { } movedM ? Math.Round(movedM) : null)
            .Text("turbines", row => DescribeTurbines(row.View))
            .Number("design_flow_m3s", row => row.View.State.Plant?.RatedFlowM3s)
            .Number("capacity_kw", row => row.Summary?.CapacityKw)
            .Time("time", row => (row.View.State.History.End - 1).Start)
            .Number("flow_m3s", row => row.View.State.FlowM3s)
            .Number("exceedance_pct", row => Math.Round(row.View.State.ExceedancePct, 1))
            .Number("power_kw", row => row.Summary?.Output?.PowerKw)
            .Text("limit", row => row.Summary?.Output?.Limit.ToSnakeCase())
            .Number("energy_today_kwh", row => row.Summary?.Forecast?.TodayKwh)
            .Number("energy_tomorrow_kwh", row => row.Summary?.Forecast?.TomorrowKwh)
            .Number("energy_week_kwh", row => row.Summary?.Forecast?.WeekKwh)
            .Number("low_flow_m3s", row => row.Summary?.LowFlowM3s)
            .Time("low_flow_start", row => row.Summary?.NextLowFlow?.Start.Start)
            .Time("low_flow_end", row => row.Summary?.NextLowFlow?.End.Start)
            .Text("band", row => row.Summary?.Forecast?.Basis.ToSnakeCase())
            .Number("open_alerts", row => row.OpenAlerts)
            .Text("stale", row => row.StaleReason)
            .Text("low_flow_name", row => row.Summary?.LowFlowName)
            .Text("rests_on", row => row.Summary?.Forecast?.RestsOn?.ToSnakeCase())
            .Text("state", row => row.Summary?.Status?.State.ToSnakeCase())
            .Time("state_since", row => row.Summary?.Status?.Hours.Start.Start)
            .Number("metered_kw", row => row.Summary?.Status?.MeteredKw)
            .Time("metered_until", row => row.Summary?.Status?.Hours.End.Start)
            .Number("energy_tomorrow_p10_kwh", row =>
                ForecastSummary.WholeBand(row.Summary?.Forecast?.Days.ElementAtOrDefault(1))?.P10
            )
            .Number("energy_tomorrow_p90_kwh", row =>
                ForecastSummary.WholeBand(row.Summary?.Forecast?.Days.ElementAtOrDefault(1))?.P90
            )
            .Number("energy_week_p10_kwh", row => ForecastSummary.WholeBand(row.Summary?.Forecast?.Week)?.P10)
            .Number("energy_week_p90_kwh", row => ForecastSummary.WholeBand(row.Summary?.Forecast?.Week)?.P90)
            .Number("built", row => row.View.Point is SiteSettings { IsBuilt: true } ? 1 : 0);

    private static IEnumerable<Row> Rows(IEnumerable<StationView> stations, ServiceStatus status)
    {
        foreach (var basinStations in stations.GroupBy(view => view.Basin.Id))
        {
            var first = basinStations.First();
            var staleReason = status.WhyStale(first.Basin);
            var openAlerts = first.Read(AlertTrackers.Of).Open().ToLookup(alert => alert.Subject.Id);
            foreach (var view in basinStations)
            {
                var id = view.Point.Id;
                yield return new Row(
                    view,
                    view.Basin.Station(id),
                    view.State.Summary,
                    openAlerts[id].Count(),
                    staleReason
                );
            }
        }
    }

    private static string? DescribeTurbines(StationView station)
    {
        if (station.State.Plant is not { } plant)
        {
            return null;
        }
        var types = string.Join('+', plant.Turbines.Select(turbine => turbine.Type.ToSnakeCase()));
        var isUnbuilt = station.Point is SiteSettings { IsBuilt: false };
        return isUnbuilt ? $"candidate {types}" : types;
    }

    private sealed record Row(
        StationView View,
        Station Station,
        SiteSummary? Summary,
        int OpenAlerts,
        string? StaleReason
    );
}
