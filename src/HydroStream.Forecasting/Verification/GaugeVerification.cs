using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Verification;

/// <summary>One method's scores at one gauge. Lead 0 is for a run through the whole period, not a forecast.</summary>
internal sealed record Score(string Gauge, string Method, int LeadHours, Scorecard Card);

/// <summary>The observations against which forecasts at one gauge are verified, and the scores so far.</summary>
internal sealed class GaugeVerification
{
    private const double LowFlowExceedancePct = 95;
    private const double DesignExceedancePct = 30;
    private const double TypicalHeadM = 50;

    private readonly Dictionary<Hour, Observation> _byEnd;
    private readonly SortedDictionary<(string Method, int LeadHours), Scorecard> _cards = [];
    private readonly PowerCurve _curve;

    /// <param name="basin">The basin.</param>
    /// <param name="station">The gauge.</param>
    /// <param name="observations">Every value that it has.</param>
    public GaugeVerification(Basin basin, Station station, List<Observation> observations)
    {
        Station = station;
        Observations = observations;
        _byEnd = observations.ToDictionary(observation => observation.Hours.End);
        var flows = SortedFlows.Of(observations.Select(observation => (float)observation.FlowM3s));
        LowFlowM3s = flows.At(LowFlowExceedancePct);
        StepHours = observations
            .CountBy(observation => observation.Hours.Length)
            .OrderByDescending(step => step.Value)
            .FirstOrDefault()
            .Key;

        // Energy is that of the plant at the gauge if there is one, else of a typical one.
        var plant = PlantAt(basin, station) ?? new Plant(GrossHeadM: TypicalHeadM, []);
        if (plant.Turbines.Count == 0)
        {
            plant = plant.SizedFor(flows.At(DesignExceedancePct));
        }
        _curve = new PowerCurve(plant with { Outages = [] }, _ => 1);
        Energy = new EnergyVerification(_curve, end => _byEnd.TryGetValue(end, out var found) ? found : null);
    }

    public Station Station { get; }

    public List<Observation> Observations { get; }

    public EnergyVerification Energy { get; }

    /// <summary>The Q95 of the gauge's record.</summary>
    public double LowFlowM3s { get; }

    /// <summary>The most common length of the gauge's observations.</summary>
    public int StepHours { get; }

    /// <summary>The leads that are whole steps of the gauge.</summary>
    public IEnumerable<int> Leads => AllLeads.Where(lead => lead >= StepHours);

    public IEnumerable<Score> Scores =>
        _cards.Select(card => new Score(Station.Id, card.Key.Method, card.Key.LeadHours, card.Value));

    private static int[] AllLeads => [1, 6, 12, 24, 48, 72, 120, 168, 240];

    /// <summary>The observation that a lead points at: the one that ends then, or within the step before.</summary>
    public Observation? Target(Hour issued, int leadHours)
    {
        for (var end = issued + leadHours; end > issued + leadHours - StepHours; end -= 1)
        {
            if (_byEnd.TryGetValue(end, out var observation))
            {
                return observation.Hours.Start >= issued ? observation : null;
            }
        }
        return null;
    }

    /// <summary>The newest value at a time, if it is recent enough for persistence to be a fair reference.</summary>
    public double? Persisted(Hour issued)
    {
        for (var ageHours = 0; ageHours < Math.Max(StepHours, Hour.PerDay); ageHours++)
        {
            if (_byEnd.TryGetValue(issued - ageHours, out var observation))
            {
                return observation.FlowM3s;
            }
        }
        return null;
    }

    /// <summary>The scores of a method at a lead, if it has any.</summary>
    public Scorecard? Find(string method, int leadHours) => _cards.GetValueOrDefault((method, leadHours));

    public Scorecard Card(string method, int leadHours)
    {
        if (!_cards.TryGetValue((method, leadHours), out var card))
        {
            card = new Scorecard(LowFlowM3s, flowM3s => _curve.At(flowM3s, default).PowerKw);
            _cards.Add((method, leadHours), card);
        }
        return card;
    }

    private static Plant? PlantAt(Basin basin, Station gauge)
    {
        bool IsAtGauge(Station other) => other.Reach == gauge.Reach && other.AreaKm2 == gauge.AreaKm2;

        var site = basin.Settings.Sites.FirstOrDefault(candidate => IsAtGauge(basin.Station(candidate.Id)));
        return site?.ToPlant(basin.Calendar.Zone);
    }
}
