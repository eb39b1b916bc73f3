using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Flow;

/// <summary>What a gauge, or a plant's meter, says of its river over some hours.</summary>
internal sealed class Measurements(Session session, Basin basin, GaugeSettings gauge, HourRange hours)
{
    /// <summary>Never reports equality, so that a binary search ends before the first of equal starts.</summary>
    private static readonly Comparer<Reading> ByStart = Comparer<Reading>.Create((a, b) => a.Start < b.Start ? -1 : 1);

    private readonly List<Reading> _readings = session.Readings.Read(gauge.Id, hours);

    private readonly GaugeScreening _screening = new(session, basin, gauge.Id);

    private readonly PowerCurve? _curve = gauge.MeteredSite is { } site
        ? new PowerCurve(site.ToPlant(basin.Calendar.Zone), basin.Calendar.MonthOf)
        : null;

    public GaugeSettings Gauge => gauge;

    /// <summary>Every value, flagged or not, and no lower bound: what a forecast is scored against.</summary>
    public List<Observation> Present() => AsFlow(_readings).FindAll(observation => !observation.IsLowerBound);

    /// <summary>What may steer the model, judged only by readings that had ended by a time.</summary>
    /// <param name="now">That time.</param>
    /// <param name="backHours">How much of the past is wanted.</param>
    public List<Observation> KnownAt(DateTimeOffset now, int? backHours = null)
    {
        var first = backHours is { } back ? CountStartingBefore(now.AddHours(-back)) : 0;
        var end = CountStartingBefore(now.AddTicks(1));
        var known = _readings[first..end].Where(reading => reading.End <= now);

        // A plant holds full load for days and starts and stops at will, so a meter's readings are not screened.
        var screened = _curve is null ? _screening.Flag(known) : known;
        return AsFlow(screened.Where(reading => reading.IsTrusted));
    }

    /// <summary>A meter's trusted readings as they are, standstills included.</summary>
    public List<MeteredPower> Powers() =>
        Observation
            .From(_readings.Where(reading => reading.IsTrusted))
            .ConvertAll(power => new MeteredPower(power.Hours, power.FlowM3s));

    /// <summary>Corrects a meter's weekly or monthly flows for how the river varied, which the model tells.</summary>
    public static List<Observation> AllowForVariation(
        Basin basin,
        string gaugeId,
        List<Observation> observations,
        HourlySeries modelM3s
    )
    {
        var site = basin.Settings.GaugesAndMeters.First(one => one.Id == gaugeId).MeteredSite;
        if (site is null || observations.TrueForAll(one => one.Hours.Length <= LocalCalendar.LongestDayHours))
        {
            return observations;
        }
        var curve = new PowerCurve(site.ToPlant(basin.Calendar.Zone), basin.Calendar.MonthOf);
        return observations.ConvertAll(steady => Meter.AllowForVariation(curve, steady, modelM3s));
    }

    private int CountStartingBefore(DateTimeOffset time) =>
        ~_readings.BinarySearch(new Reading(time, time, 0), ByStart);

    private List<Observation> AsFlow(IEnumerable<Reading> readings)
    {
        var observations = Observation.From(readings);
        if (_curve is null)
        {
            return observations;
        }
        return
        [
            .. observations.Select(power => Meter.ToFlow(_curve, power.Hours, power.FlowM3s)).OfType<Observation>(),
        ];
    }
}
