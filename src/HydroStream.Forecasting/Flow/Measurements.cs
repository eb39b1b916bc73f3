using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Flow;

/// <summary>What a gauge, or a plant's meter, says of its river over some hours.</summary>
internal sealed class Measurements(Session session, Basin basin, GaugeSettings gauge, HourRange hours)
{
    private readonly List<Reading> _readings = session.Readings.Read(gauge.Id, hours);

    private readonly PowerCurve? _curve = gauge.Meter is { } site
        ? new(site.ToPlant(basin.Calendar.Zone), basin.Calendar.MonthOf)
        : null;

    public GaugeSettings Gauge => gauge;

    /// <summary>Every value, flagged or not, and no lower bound: what a forecast is scored against.</summary>
    public List<Observation> Present() => AsFlow(_readings).FindAll(observation => !observation.IsLowerBound);

    /// <summary>What may steer the model, judged only by readings that had ended by a time.</summary>
    /// <param name="now">That time.</param>
    /// <param name="backHours">How much of the past is wanted.</param>
    public List<Observation> KnownAt(DateTimeOffset now, int? backHours = null)
    {
        int CountBefore(DateTimeOffset time) =>
            _readings.BinarySearch(new(time, time, 0), Comparer<Reading>.Create((a, b) => a.Start < b.Start ? -1 : 1))
                is var at
            && at < 0
                ? ~at
                : at;

        var known = _readings[
            (backHours is { } back ? CountBefore(now.AddHours(-back)) : 0)..CountBefore(now.AddTicks(1))
        ]
            .Where(reading => reading.End <= now);
        // A plant holds full load for days and starts and stops at will, so a gauge's tests of its readings do not apply.
        return AsFlow((_curve is null ? Screening.Flag(known) : known).Where(reading => reading.IsTrusted));
    }

    private List<Observation> AsFlow(IEnumerable<Reading> readings) =>
        _curve is null
            ? Observation.From(readings)
            :
            [
                .. Observation
                    .From(readings)
                    .Select(power => Meter.ToFlow(_curve, power.Hours, power.FlowM3s))
                    .OfType<Observation>(),
            ];
}
