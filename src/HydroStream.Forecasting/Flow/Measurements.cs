using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Routing;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Flow;

/// <summary>What a gauge, or a plant's meter, says of its river over some hours.</summary>
/// <remarks>A meter is judged by a gauge at its plant, unless that gauge is among those left out.</remarks>
internal sealed class Measurements(
    Session session,
    Basin basin,
    GaugeSettings gauge,
    HourRange hours,
    IReadOnlyCollection<string>? leftOut = null
)
{
    private readonly List<Reading> _readings = gauge.MeteredSite is null ? session.Readings.Read(gauge.Id, hours) : [];
    private readonly GaugeScreening _screening = new(session, basin, gauge.Id);
    private readonly PlantMeter? _meter = gauge.MeteredSite is { } site
        ? new PlantMeter(session, basin, site, hours, leftOut)
        : null;
    private readonly DivertedPlace? _diverted = FindDiversions(session, basin, gauge, hours);

    /// <summary>A hindcast asks for each observation many times.</summary>
    private readonly Dictionary<Observation, double?> _naturalM3sByObservation = [];

    public GaugeSettings Gauge => gauge;

    /// <summary>
    /// Whether its flows are given as they were. Otherwise they are the natural ones, as the model's are.
    /// </summary>
    public bool KeepsRealFlow { get; init; }

    /// <summary>Every value, flagged or not, and no lower bound: what a forecast is scored against.</summary>
    public List<Observation> Present()
    {
        var flows = _meter?.KnownAt(Hour.Latest.Start).Flows() ?? Observation.From(_readings);
        return ToNatural(flows.FindAll(observation => !observation.IsLowerBound));
    }

    /// <summary>What may steer the model, judged only by readings that had ended by a time.</summary>
    /// <param name="now">That time.</param>
    /// <param name="backHours">How much of the past is wanted.</param>
    public List<Observation> KnownAt(DateTimeOffset now, int? backHours = null)
    {
        if (_meter is not null)
        {
            return ToNatural(_meter.KnownAt(now, backHours).Flows());
        }
        var screened = _screening.Flag(_readings.EndedBy(now, backHours));
        return ToNatural(Observation.From(screened.Where(reading => reading.IsTrusted)));
    }

    /// <summary>
    /// A meter's powers as a plant without a pond would have made them, standstills for lack of water included. It is
    /// null for a gauge, and where water is diverted, since the model's flow is then not the plant's.
    /// </summary>
    public List<MeteredPower>? Powers() =>
        _diverted is null ? _meter?.KnownAt(Hour.Latest.Start).RunOfRiverPowers(_meter.Curve) : null;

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
        var curve = basin.CurveOf(site);

        // A pond evens the river out over some days, and its balance counts water already, not energy.
        bool IsOfPond(Observation observation) => site.PondM3 > 0 && observation.Hours.Length <= 2 * Hour.PerWeek;

        return observations.ConvertAll(steady =>
            IsOfPond(steady) ? steady : Meter.AllowForVariation(curve, steady, modelM3s)
        );
    }

    private static DivertedPlace? FindDiversions(Session session, Basin basin, GaugeSettings gauge, HourRange hours) =>
        basin.Settings.Diversions.Count == 0
            ? null
            : new BasinDiversions(basin, DivertedFlows.Read(session, basin, hours, Hour.Latest.Start)).PlaceOf(
                basin.Station(gauge.Id)
            );

    private List<Observation> ToNatural(List<Observation> observations)
    {
        if (_diverted is null || KeepsRealFlow)
        {
            return observations;
        }
        var natural = new List<Observation>();
        foreach (var observation in observations)
        {
            if (!_naturalM3sByObservation.TryGetValue(observation, out var naturalM3s))
            {
                naturalM3s = _diverted.NaturalM3s(observation.FlowM3s, observation.Hours);
                _naturalM3sByObservation[observation] = naturalM3s;
            }
            if (naturalM3s is { } flowM3s)
            {
                natural.Add(observation with { FlowM3s = flowM3s });
            }
        }
        return natural;
    }
}
