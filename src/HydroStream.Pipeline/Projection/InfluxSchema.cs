using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Production;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Pipeline.Projection;

/// <summary>
/// The measurements of docs/grafana.md. A field has the name and the value of the same column of an export.
/// </summary>
internal static class InfluxSchema
{
    /// <summary>The measurements that <see cref="Past"/> makes, as a list in InfluxQL.</summary>
    public const string PastMeasurements = "history, energy, readings, losses";

    private static readonly double[] WholePercents = [.. Enumerable.Range(0, 101).Select(pct => (double)pct)];

    /// <summary>What may change at any time. The forecast comes first, so that it is the first to arrive.</summary>
    public static IEnumerable<PointBatch> Live(
        StationView site,
        IEnumerable<Alert> alerts,
        SeasonOutlook? outlook,
        string? staleReason
    )
    {
        var basinId = site.Basin.Id;
        var series = SeriesTag.OfSite(site);
        var forecast = site.Forecast();
        yield return Forecast(CandidateFlag(site)).Batch(basinId, series, forecast?.Hours ?? []);
        yield return EnergyForecast(site.Basin.Calendar).Batch(basinId, series, forecast?.Summary.Days ?? []);
        yield return Site(staleReason).Batch(basinId, series, [site]);
        yield return Duration(site.WholeRecordAtEach(WholePercents)).Batch(basinId, series, site.RollingCurve());
        yield return Alerts().Batch(basinId, series, AlertHistoryEntry.InOrder(alerts));
        yield return Outlook().Batch(basinId, series, outlook?.Months ?? []);
    }

    /// <summary>A station's history, daily energy and readings within one chunk of time.</summary>
    public static IEnumerable<PointBatch> Past(StationView site, Hour chunk)
    {
        var basinId = site.Basin.Id;
        var series = SeriesTag.OfSite(site);
        var hours = HourRange.From(chunk, SeriesChunks.ChunkHours);

        // A candidate is sized anew as its record grows, which would rewrite all its past power every hour.
        var isBuilt = site.Point is SiteSettings { IsCandidate: false };
        yield return History(withPower: isBuilt).Batch(basinId, series, site.History(hours), chunk);

        // The last day that starts in this chunk ends in the next.
        var throughLastDay = hours with { End = hours.End + LocalCalendar.LongestDayHours };
        var days = isBuilt ? PeriodTotal.Over(site, throughLastDay, CalendarStep.Day) : [];
        yield return Energy(site.Basin.Calendar).Batch(basinId, series, days, chunk);
        yield return Readings(isMeter: site.Curve is not null).Batch(basinId, series, site.Readings(hours), chunk);
        yield return Losses(site.Basin.Calendar).Batch(basinId, series, MeteredDays(site, throughLastDay), chunk);
    }

    public static PointBatch Health(PartStatus status) =>
        new Measurement<PartStatus>("health")
            .Text(2, "state", part => part.StateWord())
            .Time(3, "last_success", part => part.LastSuccess)
            .Time(4, "data_until", part => part.DataUntil)
            .Text(6, "problem", part => part.Problem)
            .Number(10, "stale", part => part.Stale ? 1 : 0)
            .Batch(status.Basin, SeriesTag.OfPart(status), [status]);

    /// <summary>InfluxQL cannot join, so each measurement that is summed over sites carries this itself.</summary>
    private static int CandidateFlag(StationView site) => site.Point is SiteSettings { IsCandidate: true } ? 1 : 0;

    private static Measurement<ForecastHour> Forecast(int candidateFlag) =>
        new Measurement<ForecastHour>("forecast", hour => hour.Time.Start)
            .Number(1, "flow_p10_m3s", hour => hour.FlowM3s.P10)
            .Number(2, "flow_p50_m3s", hour => hour.FlowM3s.P50)
            .Number(3, "flow_p90_m3s", hour => hour.FlowM3s.P90)
            .Number(4, "power_p10_kw", hour => hour.PowerKw.P10)
            .Number(5, "power_p50_kw", hour => hour.PowerKw.P50)
            .Number(6, "power_p90_kw", hour => hour.PowerKw.P90)
            .Number(30, "candidate", _ => candidateFlag)
            .Number(8, "precipitation_mm", hour => hour.RainMm);

    private static Measurement<PeriodEnergy> EnergyForecast(LocalCalendar calendar) =>
        new Measurement<PeriodEnergy>("energy_forecast", day => calendar.StartOf(calendar.TimeOf(day.Hours.Start).Date))
            .Number(1, "energy_p10_kwh", day => day.Kwh.P10)
            .Number(2, "energy_p50_kwh", day => day.Kwh.P50)
            .Number(3, "energy_p90_kwh", day => day.Kwh.P90)
            .Number(4, "hours", day => day.CoveredHours);

    private static Measurement<StationView> Site(string? staleReason) =>
        new Measurement<StationView>("site")
            .Text(1, "kind", site => site.KindWord)
            .Exact(2, "lat", site => site.Latitude)
            .Exact(3, "lon", site => site.Longitude)
            .Number(4, "area_km2", site => site.Station.AreaKm2)
            .Text(5, "name", site => site.Name)
            .Text(25, "stale", _ => staleReason)
            .Text(27, "state", site => site.State.Summary?.Status?.State.ToSnakeCase())
            .Number(28, "metered_kw", site => site.State.Summary?.Status?.MeteredKw)
            .Text(26, "rests_on", site => site.State.Summary?.Forecast?.RestsOn?.ToSnakeCase())
            .Number(30, "candidate", site => CandidateFlag(site))
            .Number(10, "capacity_kw", site => site.State.Summary?.CapacityKw)
            .Number(12, "flow_m3s", site => site.State.FlowM3s)
            .Number(14, "power_kw", site => site.State.Summary?.Output?.PowerKw)
            .Number(16, "energy_today_kwh", site => site.State.Summary?.Forecast?.TodayKwh)
            .Number(17, "energy_tomorrow_kwh", site => site.State.Summary?.Forecast?.TomorrowKwh)
            .Number(18, "energy_week_kwh", site => site.State.Summary?.Forecast?.WeekKwh)
            .Text(9, "low_flow_name", site => site.State.Summary?.LowFlowName)
            .Number(19, "low_flow_m3s", site => site.State.Summary?.LowFlowM3s);

    private static List<IGrouping<LocalDate, ProductionHour>> MeteredDays(StationView view, HourRange range)
    {
        if (view.Point is not SiteSettings { Meter: not null } site)
        {
            return [];
        }

        var history = view.State.History;
        var hours = view.Read(session =>
            new PlantProduction(session, view.Basin, site).Over(range.Intersect(history), history.End)
        );
        return [.. hours.GroupBy(hour => view.Basin.Calendar.TimeOf(hour.Time).Date)];
    }

    private static Measurement<IGrouping<LocalDate, ProductionHour>> Losses(LocalCalendar calendar) =>
        new Measurement<IGrouping<LocalDate, ProductionHour>>("losses", day => calendar.StartOf(day.Key))
            .Number(1, "available_kwh", day => day.Sum(hour => hour.AvailableKw))
            .Number(2, "metered_kwh", day => day.Sum(hour => hour.MeteredKw))
            .Number(3, "stop_kwh", day => day.LostKwh(LossCause.Stop))
            .Number(4, "cap_kwh", day => day.LostKwh(LossCause.Cap))
            .Number(5, "lost_unit_kwh", day => day.LostKwh(LossCause.LostUnit))
            .Number(6, "planned_outage_kwh", day => day.LostKwh(LossCause.PlannedOutage))
            .Number(7, "negative_price_kwh", day => day.LostKwh(LossCause.NegativePrice))
            .Number(8, "revenue_eur", day => day.InMoney(hour => hour.MeteredKw))
            .Number(9, "lost_eur", day => day.InMoney(hour => hour.LostKwh));

    private static Measurement<OutlookMonth> Outlook() =>
        new Measurement<OutlookMonth>("outlook", month => month.Hours.Start.Start)
            .Number(1, "flow_p10_m3s", month => month.FlowM3s.P10)
            .Number(2, "flow_p50_m3s", month => month.FlowM3s.P50)
            .Number(3, "flow_p90_m3s", month => month.FlowM3s.P90)
            .Number(4, "energy_p10_kwh", month => month.EnergyKwh?.P10)
            .Number(5, "energy_p50_kwh", month => month.EnergyKwh?.P50)
            .Number(6, "energy_p90_kwh", month => month.EnergyKwh?.P90)
            .Number(7, "usual_flow_m3s", month => month.Usual.FlowM3s)
            .Number(8, "usual_energy_kwh", month => month.Usual.EnergyKwh);

    private static Measurement<DurationPoint> Duration(double[] longTermM3s) =>
        new Measurement<DurationPoint>("duration")
            .Number(0, "exceedance_pct", point => point.ExceedancePct)
            .Number(1, "flow_m3s", point => point.FlowM3s)
            .Number(2, "power_kw", point => point.PowerKw)
            .Number(4, "long_term_flow_m3s", point => longTermM3s[(int)point.ExceedancePct]);

    private static Measurement<AlertHistoryEntry> Alerts() =>
        new Measurement<AlertHistoryEntry>("alerts", entry => entry.Notice.Time.Start)
            .Text(1, "alert_id", entry => entry.Alert.Id)
            .Text(2, "rule", entry => entry.Alert.Rule)
            .Text(6, "condition", entry => entry.Alert.Subject.Condition)
            .Text(7, "step", entry => entry.Notice.Step.ToSnakeCase())
            .Time(9, "start", entry => entry.Start)
            .Time(10, "end", entry => entry.End)
            .Number(11, "probability", entry => entry.Notice.Period.Probability);

    private static Measurement<HistoryHour> History(bool withPower) =>
        new Measurement<HistoryHour>("history", hour => hour.Time.Start)
            .Number(1, "flow_m3s", hour => hour.FlowM3s)
            .Number(2, "model_flow_m3s", hour => hour.ModelFlowM3s)
            .Number(3, "power_kw", hour => withPower ? hour.Output?.PowerKw : null)
            .Number(5, "precipitation_mm", hour => hour.RainMm);

    private static Measurement<PeriodTotal> Energy(LocalCalendar calendar) =>
        new Measurement<PeriodTotal>("energy", day => calendar.StartOf(day.FirstDay))
            .Number(8, "energy_kwh", day => day.Kwh)
            .Number(9, "present_share", day => day.PresentShare);

    private static Measurement<Reading> Readings(bool isMeter) =>
        new Measurement<Reading>("readings", reading => reading.Start)
            .Number(2, "flow_m3s", reading => isMeter ? null : reading.Value)
            .Number(3, "power_kw", reading => isMeter ? reading.Value : null)
            .Text(4, "quality", reading => reading.Quality.ToSnakeCase());
}
