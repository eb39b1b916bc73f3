using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Outlook;
using HydroStream.Forecasting.Tables;
using HydroStream.Storage.Documents;

namespace HydroStream.Reports;

/// <summary>The outlook for the coming months, and its scores in a hindcast.</summary>
internal static class OutlookReports
{
    /// <summary>Yesterday's outlook stands until today's is made.</summary>
    private const int OldestHours = LocalCalendar.LongestDayHours;

    public static Table Outlook(StationView station)
    {
        var outlook = Current(station)
            ?? throw new NotFoundException($"'{station.Point.Id}' has no outlook: {WhyNone(station)}.");
        var warning = Warning(station, outlook);
        return Table
            .Of(outlook.Months)
            .Text("month", month => $"{station.Basin.Calendar.TimeOf(month.Hours.Start).Date:uuuu-MM}")
            .Number("flow_p10_m3s", month => month.FlowM3s.P10)
            .Number("flow_p50_m3s", month => month.FlowM3s.P50)
            .Number("flow_p90_m3s", month => month.FlowM3s.P90)
            .Number("energy_p10_kwh", month => month.EnergyKwh?.P10)
            .Number("energy_p50_kwh", month => month.EnergyKwh?.P50)
            .Number("energy_p90_kwh", month => month.EnergyKwh?.P90)
            .Number("usual_flow_m3s", month => month.Usual.FlowM3s)
            .Number("usual_energy_kwh", month => month.Usual.EnergyKwh)
            .Text("usual_from", month => month.Usual.IsMeasured ? "measured" : "modelled")
            .Text("reason", month => outlook.Reason + AboutOutages(station, month))
            .Text("band", month => month.Basis.ToSnakeCase())
            .Number("years", _ => outlook.Years)
            .Text("warning", _ => warning)
            .Time("issued", _ => outlook.Issued.Start);
    }

    /// <summary>The warnings about some stations' outlooks, once for each basin.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<StationView> stations) =>
        from station in stations.DistinctBy(station => station.Basin.Id)
        let warning = Current(station) is { } outlook
            ? Warning(station, outlook)
            : $"There is no outlook: {WhyNone(station)}."
        where warning is not null
        select $"{station.Basin.Id}: {warning}";

    /// <summary>Why a station has no outlook; null if it has one.</summary>
    public static string? WhyNone(StationView station) =>
        Current(station) is not null
            ? null
            : PlanOf(station)?.Obstacle ?? "today's has not been made yet. `hydrostream run` or `serve` makes it";

    public static Table Hindcast(IEnumerable<ScoredMonth> months) =>
        Table
            .Of(months)
            .Text("gauge", month => month.Gauge)
            .Text("issued", month => $"{month.Issued:uuuu-MM-dd}")
            .Text("month", month => $"{month.Month:uuuu-MM}")
            .Number("lead_months", month => month.Lead)
            .Number("flow_p10_m3s", month => month.FlowM3s.P10)
            .Number("flow_p50_m3s", month => month.FlowM3s.P50)
            .Number("flow_p90_m3s", month => month.FlowM3s.P90)
            .Number("usual_flow_m3s", month => month.UsualM3s)
            .Number("measured_flow_m3s", month => month.MeasuredM3s)
            .Number("years", month => month.Years);

    private static OutlookPlan? PlanOf(StationView station) =>
        station.Read(FlowProgress.Of) is { } flow ? OutlookPlan.Of(station.Basin, flow) : null;

    /// <summary>An outlook that was made for another time than the stored flows is not theirs.</summary>
    private static SeasonOutlook? Current(StationView station)
    {
        if (PlanOf(station) is not { Obstacle: null } plan)
        {
            return null;
        }
        var outlook = station.Read(session => SeasonOutlook.Of(session, station.Point.Id));
        return plan.Issued - outlook?.Issued is >= 0 and <= OldestHours ? outlook : null;
    }

    private static string? Warning(StationView station, SeasonOutlook outlook)
    {
        var sentences = new List<string>();
        if (outlook.Years < OutlookPlan.SoundYears)
        {
            sentences.Add($"The outlook rests on only {outlook.Years} years of weather.");
            sentences.Add("With under ten years, its band and the usual values are rough.");
        }
        if (PlanOf(station) is { StartsFromGuess: true })
        {
            sentences.Add("After a long gap in the weather, today's snow and soil are a guess, and may be too low.");
        }
        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    private static string AboutOutages(StationView station, OutlookMonth month) =>
        station.State.Plant?.Outages.Any(outage => outage.Hours.Overlaps(month.Hours)) == true
            ? " An outage is planned in this month."
            : "";
}
