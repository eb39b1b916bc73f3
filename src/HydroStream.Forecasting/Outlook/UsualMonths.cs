using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Power;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using MathNet.Numerics.Statistics;

namespace HydroStream.Forecasting.Outlook;

/// <summary>
/// Finds what is usual in an outlook's months. It takes the outlook's own years, and removes the model's bias as the
/// outlook does, so that a normal year reads as normal.
/// </summary>
internal sealed class UsualMonths(Session snapshot, Basin basin, OutlookPlan plan, IReadOnlyList<GaugeHistory> gauges)
{
    /// <summary>The measured years stand for all when they are this many, or when few years are missing.</summary>
    private const int LeastMeasuredYears = 20;

    private const double LeastMeasuredShare = 0.8;

    public List<UsualMonth> At(Station station, Plant? plant, IReadOnlyList<MonthTraces> months)
    {
        var curve = plant is null ? null : new PowerCurve(plant with { Outages = [] }, basin.Calendar.MonthOf);
        return [.. months.Select((traces, month) => Of(station, curve, month, traces.Error))];
    }

    private UsualMonth Of(Station station, PowerCurve? curve, int month, StationError error)
    {
        // A meter tells the flow only while the plant is below full load, so its years are no fair sample.
        var isGauge = basin.Settings.Gauges.Any(gauge => gauge.Id == error.Gauge?.Id);
        var gauge = gauges.FirstOrDefault(one => isGauge && one.Gauge.Station == error.Gauge);
        var all = plan.YearsBack.Select(yearsBack => plan.MonthIn(month, yearsBack)).ToList();
        var measured = all.FindAll(hours => gauge?.Over(hours) is not null);
        var isMeasured = measured.Count >= Math.Min(LeastMeasuredYears, LeastMeasuredShare * all.Count);
        var yearsM3s = isMeasured
            ? measured.ConvertAll(hours => snapshot.Series.Read(StoreKeys.Flow(station.Id), hours))
            : all.ConvertAll(hours => WithoutBias(station, error, hours));

        // February's length varies, so a mean power is scaled to the coming month.
        var meanKw = curve is null ? (double?)null : yearsM3s.Select(year => Mean(curve.ToPowerSeries(year))).Median();
        return new UsualMonth(
            yearsM3s.Select(Mean).Median(),
            meanKw * plan.Months[month].Length,
            isMeasured && error.Gauge?.Reach == station.Reach
        );
    }

    private static double Mean(HourlySeries series) => series.Mean(series.Range);

    private HourlySeries WithoutBias(Station station, StationError error, HourRange hours)
    {
        HourlySeries ModelledAt(Station place) => snapshot.Series.Read(StoreKeys.ModelFlow(place.Id), hours);

        var naturalM3s = error.Apply(error.ExpectedInThePast(ModelledAt, hours), ModelledAt(station), hours);
        return new BasinDiversions(basin, DivertedFlows.Read(snapshot, basin, hours, hours.End.Start)).RealM3s(
            station,
            naturalM3s
        );
    }
}
