using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Queries;
using HydroStream.Storage;

namespace HydroStream.Pipeline.Projection;

/// <summary>The measurements of docs/grafana.md. They are made of the reports, so InfluxDB holds what exports hold.</summary>
internal static class Schema
{
    /// <summary>Those of <see cref="Past"/>.</summary>
    public const string PastMeasurements = "history, energy, readings";

    /// <summary>What may change at any time, the forecast first.</summary>
    public static IEnumerable<Page> Live(StationView site, Status status, IEnumerable<Alert> alerts)
    {
        var forecast = site.State.Forecast is not null;
        yield return Of(
            site,
            "forecast",
            null,
            forecast ? Reports.Forecast(site) : null,
            "time",
            "flow_p10_m3s flow_p50_m3s flow_p90_m3s power_p10_kw power_p50_kw power_p90_kw precipitation_mm"
        );
        yield return Of(
            site,
            "energy_forecast",
            null,
            forecast ? Reports.Energy(site) : null,
            "time",
            "energy_p10_kwh energy_p50_kwh energy_p90_kwh hours"
        );
        yield return Of(
            site,
            "site",
            null,
            SiteList.Of([site], status),
            null,
            "name kind lat lon area_km2 capacity_kw flow_m3s power_kw low_flow_m3s energy_today_kwh energy_tomorrow_kwh energy_week_kwh"
        );
        yield return Of(
            site,
            "duration",
            null,
            Duration(site),
            null,
            "exceedance_pct flow_m3s power_kw long_term_flow_m3s"
        );
        yield return Of(
            site,
            "alerts",
            null,
            ServiceReports.Alerts(alerts, HourRange.All),
            "time",
            "alert_id rule condition step start end probability"
        );
    }

    public static IEnumerable<Page> Past(StationView site, Hour chunk)
    {
        var hours = HourRange.From(chunk, SeriesChunks.ChunkHours);

        // A candidate is sized anew as its record grows, which would rewrite all its past power every hour.
        var built = site.Point is SiteSettings { IsCandidate: false };
        yield return Of(
            site,
            "history",
            chunk,
            Reports.History(site, hours),
            "time",
            $"flow_m3s model_flow_m3s precipitation_mm{(built ? " power_kw" : "")}"
        );
        yield return Of(
            site,
            "energy",
            chunk,
            built ? Summaries.ByStep(site, hours with { End = hours.End + 25 }, Step.Day) : null,
            "time",
            "energy_kwh present_share"
        );
        yield return Of(site, "readings", chunk, Reports.Readings(site, hours), "start", "flow_m3s power_kw quality");
    }

    public static Page Health(PartStatus part) =>
        Page.Of(
            part.Basin,
            new("health", "part", part.Part, null),
            ServiceReports.Status([part]).Number("stale", row => row.Stale ? 1 : 0),
            null,
            "state stale last_success data_until problem"
        );

    private static Page Of(
        StationView site,
        string measurement,
        Hour? chunk,
        Table? table,
        string? time,
        string fields
    ) => Page.Of(site.Basin.Id, new(measurement, "site", site.Point.Id, chunk?.Index), table, time, fields);

    private static Table<DurationPoint> Duration(StationView site)
    {
        var longTermM3s = site.WholeRecordAtEach([.. Enumerable.Range(0, 101).Select(pct => (double)pct)]);
        return Reports
            .Duration(site.RollingCurve())
            .Number("long_term_flow_m3s", point => longTermM3s[(int)point.ExceedancePct]);
    }
}
