using HydroStream.Forecasting.Tables;

namespace HydroStream.Reports;

/// <summary>
/// Every column that each report can have, for the API's description, which cannot run a report to see them.
/// A test holds these lists to the reports themselves.
/// </summary>
internal static class ReportColumns
{
    private static readonly Dictionary<string, Names> NamesByReport = new()
    {
        ["sites"] = new(
            Times: "time low_flow_start low_flow_end state_since metered_until",
            Texts: "id kind name basin turbines limit band stale low_flow_name rests_on state",
            Numbers: "built "
                + "lat lon area_km2 moved_m design_flow_m3s capacity_kw flow_m3s exceedance_pct power_kw "
                + "energy_today_kwh energy_tomorrow_kwh energy_week_kwh low_flow_m3s open_alerts metered_kw "
                + "energy_tomorrow_p10_kwh energy_tomorrow_p90_kwh energy_week_p10_kwh energy_week_p90_kwh"
        ),
        ["history"] = new(
            Times: "time",
            Texts: "limit weather site period",
            Numbers: "flow_m3s model_flow_m3s power_kw precipitation_mm flow_min_m3s flow_max_m3s power_min_kw "
                + "power_max_kw energy_kwh present_share bridged_share"
        ),
        ["forecast"] = new(
            Times: "time issued",
            Texts: "limit weather band site stale",
            Numbers: "flow_p10_m3s flow_p50_m3s flow_p90_m3s power_p10_kw power_p50_kw power_p90_kw "
                + "precipitation_mm"
        ),
        ["forecasts"] = new(
            Times: "time issued",
            Texts: "limit weather band site",
            Numbers: "flow_p10_m3s flow_p50_m3s flow_p90_m3s power_p10_kw power_p50_kw power_p90_kw "
                + "precipitation_mm"
        ),
        ["energy"] = new(
            Times: "time",
            Texts: "day site stale",
            Numbers: "energy_p10_kwh energy_p50_kwh energy_p90_kwh hours"
        ),
        ["fleet"] = new(Times: "time", Texts: "basis", Numbers: "power_p10_kw power_p50_kw power_p90_kw plants"),
        ["catchment"] = new(Times: "time", Texts: "basis site", Numbers: "temperature_c snow_mm"),
        ["year"] = new(
            Times: "time",
            Texts: "day site",
            Numbers: "flow_m3s usual_p10_m3s usual_p50_m3s usual_p90_m3s years"
        ),
        ["outlook"] = new(
            Times: "issued",
            Texts: "month usual_from reason band warning site stale",
            Numbers: "flow_p10_m3s flow_p50_m3s flow_p90_m3s energy_p10_kwh energy_p50_kwh energy_p90_kwh "
                + "usual_flow_m3s usual_energy_kwh years"
        ),
        ["schedule"] = new(
            Times: "start end issued",
            Texts: "site stale price_basis",
            Numbers: "power_kw available_kw price_eur_mwh pond_m3 revenue_eur gain_eur power_mw available_mw "
                + "energy_kwh available_kwh energy_mwh available_mwh"
        ),
        ["losses"] = new(
            Times: "time",
            Texts: "period site",
            Numbers: "available_kwh metered_kwh lost_kwh stop_kwh cap_kwh lost_unit_kwh planned_outage_kwh "
                + "negative_price_kwh other_kwh revenue_eur lost_eur stop_eur cap_eur lost_unit_eur "
                + "planned_outage_eur negative_price_eur other_eur metered_share priced_share"
        ),
        ["maintenance"] = new(Times: "start end", Texts: "site stale", Numbers: "energy_lost_kwh revenue_lost_eur"),
        ["duration"] = new(Times: "", Texts: "source site", Numbers: "exceedance_pct flow_m3s power_kw"),
        ["spells"] = new(Times: "start end", Texts: "site", Numbers: "days lowest_flow_m3s deficit_m3 below_m3s"),
        ["statistics"] = new(
            Times: "from to",
            Texts: "site",
            Numbers: "hours flow_m3s flow_7q10_m3s years_for_7q10 energy_kwh capacity_factor"
        ),
        ["readings"] = new(Times: "start end", Texts: "quality site", Numbers: "flow_m3s power_kw"),
        ["skill"] = new(
            Times: "",
            Texts: "gauge method weather site",
            Numbers: "lead_hours count nse kge mae_m3s skill crps_m3s coverage energy_error low_hits low_misses "
                + "low_false_alarms pinball persistence_mae_m3s day_energy_error day_energy_coverage "
                + "total_energy_error total_energy_coverage climatology_mae_m3s"
        ),
        ["alerts"] = new(
            Times: "time start end",
            Texts: "alert_id rule site name kind condition step state",
            Numbers: "probability lowest_flow_m3s energy_lost_kwh"
        ),
        ["deliveries"] = new(
            Times: "time last_attempt next_attempt",
            Texts: "id title receiver state problem",
            Numbers: "attempts"
        ),
        ["status"] = new(
            Times: "last_success data_until stale_since",
            Texts: "basin part state problem warnings note",
            Numbers: "waiting failed"
        ),
    };

    public static List<Column> Of(Report report)
    {
        static IEnumerable<Column> Columns(string names, CellKind kind) =>
            names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => new Column(name, kind));

        var (times, texts, numbers) = NamesByReport[report.Name];
        return
        [
            .. Columns(times, CellKind.Time),
            .. Columns(texts, CellKind.Text),
            .. Columns(numbers, CellKind.Number),
        ];
    }

    /// <summary>The names of a report's columns of each kind, with blanks between.</summary>
    private sealed record Names(string Times, string Texts, string Numbers);
}
