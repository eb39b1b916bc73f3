using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>
/// Turns a station's flow traces into the forecast that is issued: bands by the hour, and energy by day.
/// </summary>
internal static class ForecastIssuer
{
    private const int MostDays = 60;
    private const int DaysPerWeek = 7;

    private static readonly Band NoPower = new(double.NaN, double.NaN, double.NaN);

    /// <param name="ensemble">The flow traces.</param>
    /// <param name="curve">The plant's power curve; null for a gauge.</param>
    /// <param name="calendar">The calendar of local days.</param>
    /// <param name="todayM3s">The flow of today's hours that are over.</param>
    public static IssuedForecast Issue(
        FlowEnsemble ensemble,
        PowerCurve? curve,
        LocalCalendar calendar,
        HourlySeries todayM3s
    )
    {
        // Power comes from each trace's own flow, because a flood can stop a plant: more flow may mean less power.
        var powerKw = curve?.ToPowerSeries(ensemble.FlowM3s);
        var table = HourlyBands(ensemble, curve, powerKw);
        var summary = new ForecastSummary(ensemble.Header.Basis, ensemble.Header.Members, Days: [], Week: null)
        {
            RestsOn = ensemble.Header.RestsOn,
        };
        if (curve is null || powerKw is null)
        {
            return new IssuedForecast(summary, table);
        }

        var today = calendar.TimeOf(table.Range.Start).Date;
        var todayKw = curve.ToPowerSeries(todayM3s);
        var days = Enumerable
            .Range(0, MostDays)
            .Select(day => calendar.Days(today.PlusDays(day)))
            .TakeWhile(day => day.Start < table.Range.End)
            .Select(day => EnergyOver(day, todayKw, powerKw))
            .ToList();
        var week = EnergyOver(calendar.Days(today, DaysPerWeek), todayKw, powerKw);
        return new IssuedForecast(summary with { Days = days, Week = week }, table);
    }

    private static HourlySeries HourlyBands(FlowEnsemble ensemble, PowerCurve? curve, HourlySeries? powerKw)
    {
        var table = new HourlySeries(ensemble.FlowM3s.Range, IssuedForecast.Columns);
        var scratch = new float[ensemble.FlowM3s.Columns];
        for (var hour = table.Range.Start; hour < table.Range.End; hour++)
        {
            var flow = BandOf(ensemble.FlowM3s.Row(hour), scratch);
            var power = powerKw is null ? NoPower : BandOf(powerKw.Row(hour), scratch);
            var limit = curve?.At(flow.P50, hour).Limit ?? Limit.Flow;
            var weather = (WeatherBasis)ensemble.Basis[hour];
            IssuedForecast.WriteHour(table, new ForecastHour(hour, flow, power, limit, weather, ensemble.RainMm[hour]));
        }
        return table;
    }

    /// <summary>Works on a copy, because finding the quantiles reorders the values.</summary>
    private static Band BandOf(ReadOnlySpan<float> traces, float[] scratch)
    {
        traces.CopyTo(scratch);
        return Band.Of(scratch);
    }

    /// <summary>
    /// Sums each trace over the period, adds the hours that are over, and takes the band of those sums.
    /// </summary>
    private static PeriodEnergy EnergyOver(HourRange period, HourlySeries pastKw, HourlySeries tracesKw)
    {
        var past = pastKw.Rows(period.Intersect(pastKw.Range)).ToArray();
        var pastKwh = past.Sum();
        var ahead = period.Intersect(tracesKw.Range);
        var tracesKwh = Array.ConvertAll(tracesKw.Means(ahead), meanKw => meanKw * ahead.Length + pastKwh);
        return new PeriodEnergy(period, Band.Of(tracesKwh), CoveredHours: past.Length + ahead.Length);
    }
}
