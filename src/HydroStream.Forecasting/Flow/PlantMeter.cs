using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Flow;

/// <summary>A site's stored meter readings over some hours, and what they say of its plant and its river.</summary>
internal sealed class PlantMeter(
    Session session,
    Basin basin,
    SiteSettings site,
    HourRange hours,
    IReadOnlyCollection<string>? leftOut = null
)
{
    /// <summary>A gauge that is this close shares about nine tenths of its land with the plant.</summary>
    private const double LeastCloseness = 0.95;

    private readonly List<Reading> _readings =
    [
        .. MeterScreening
            .Flag(session.Readings.Read(site.Id, hours), basin.CapacityKw(site))
            .Where(reading => reading.IsTrusted),
    ];
    private readonly PondLevels _levels = new(session, site, hours);
    private readonly NearbyGauge? _gauge = FindGauge(session, basin, site, hours, leftOut ?? []);

    /// <summary>A hindcast asks for each reading many times, and finding its flow is slow.</summary>
    private readonly Dictionary<MeteredPower, MeterStep> _stepByPower = [];

    public PowerCurve Curve { get; } = basin.CurveOf(site);

    /// <summary>The record as it could be judged at a time.</summary>
    /// <param name="now">That time.</param>
    /// <param name="backHours">How much of the past is wanted; null for all.</param>
    public PlantRecord KnownAt(DateTimeOffset now, int? backHours = null)
    {
        var powers = Powers(now, backHours);
        if (site.PondM3 > 0)
        {
            var pond = new Pond(site.PondM3) { StoredM3At = hour => _levels.StoredM3At(hour, now) };
            return PlantRecord.WithPond(Curve, powers, pond, basin.Calendar.DayNumberOf);
        }
        return PlantRecord.OfRunOfRiver(Curve, [.. powers.Select(StepOf)], _gauge?.FlowsKnownAt(now, backHours) ?? []);
    }

    /// <summary>The trusted readings by the hour, standstills included.</summary>
    public List<MeteredPower> Powers(DateTimeOffset now, int? backHours = null) =>
        Observation
            .From(_readings.EndedBy(now, backHours))
            .ConvertAll(power => new MeteredPower(power.Hours, power.FlowM3s));

    /// <summary>Where water is diverted, a gauge nearby may see quite another flow than the plant.</summary>
    private static NearbyGauge? FindGauge(
        Session session,
        Basin basin,
        SiteSettings site,
        HourRange hours,
        IReadOnlyCollection<string> leftOut
    )
    {
        var station = basin.Station(site.Id);
        double Closeness(GaugeSettings gauge) =>
            Assimilation.Closeness(basin.Catchment.Tree, station.Reach, basin.Station(gauge.Id).Reach);
        double AreaRatio(GaugeSettings gauge) => station.AreaKm2 / basin.Station(gauge.Id).AreaKm2;

        var nearby = basin
            .Settings.Gauges.Where(gauge => !leftOut.Contains(gauge.Id))
            .Where(gauge => Closeness(gauge) >= LeastCloseness && AreaRatio(gauge) is > 0.9 and < 1.1);
        if (basin.Settings.Diversions.Count > 0 || nearby.MaxBy(Closeness) is not { } closest)
        {
            return null;
        }
        return new NearbyGauge(
            session.Readings.Read(closest.Id, hours),
            new GaugeScreening(session, basin, closest.Id),
            AreaRatio(closest)
        );
    }

    private MeterStep StepOf(MeteredPower power)
    {
        if (!_stepByPower.TryGetValue(power, out var step))
        {
            step = MeterStep.OfRunOfRiver(Curve, power);
            _stepByPower[power] = step;
        }
        return step;
    }

    private sealed record NearbyGauge(List<Reading> Readings, GaugeScreening Screening, double AreaRatio)
    {
        public List<Observation> FlowsKnownAt(DateTimeOffset now, int? backHours) =>
            Observation
                .From(Screening.Flag(Readings.EndedBy(now, backHours)).Where(reading => reading.IsTrusted))
                .ConvertAll(flow => flow with { FlowM3s = flow.FlowM3s * AreaRatio });
    }
}
