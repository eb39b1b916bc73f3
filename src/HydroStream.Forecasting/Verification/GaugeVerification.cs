using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Verification;

/// <summary>One method's scores at one gauge. Lead 0 is for a run through the whole period, not a forecast.</summary>
internal sealed record Score(string Gauge, string Method, int LeadHours, Scorecard Card);

/// <summary>What forecasts at one gauge are held against, and the scores so far.</summary>
internal sealed class GaugeVerification
{
    private readonly Dictionary<Hour, Observation> _byEnd;
    private readonly SortedDictionary<(string Method, int LeadHours), Scorecard> _cards = [];
    private readonly PowerCurve _curve;

    /// <param name="basin">The basin.</param>
    /// <param name="station">The gauge.</param>
    /// <param name="observations">Every value that it has.</param>
    public GaugeVerification(Basin basin, Station station, List<Observation> observations)
    {
        (Station, Observations, _byEnd) = (
            station,
            observations,
            observations.ToDictionary(observation => observation.Hours.End)
        );
        var flows = SortedFlows.Of(observations.Select(observation => (float)observation.FlowM3s));
        LowFlowM3s = flows.At(95);
        StepHours = observations
            .CountBy(observation => observation.Hours.Length)
            .OrderByDescending(step => step.Value)
            .FirstOrDefault()
            .Key;

        // Energy is that of the plant at the gauge if there is one, else of a usual one sized at Q30.
        var plant = basin
            .Settings.Sites.Where(site =>
                basin.Station(site.Id) is var at && at.Reach == station.Reach && at.AreaKm2 == station.AreaKm2
            )
            .Select(site => site.ToPlant(basin.Calendar.Zone))
            .FirstOrDefault()
            ?? new(GrossHeadM: 50, []);
        _curve = new((plant.Turbines.Count > 0 ? plant : plant.SizedFor(flows.At(30))) with { Outages = [] }, _ => 1);
    }

    public Station Station { get; }

    public List<Observation> Observations { get; }

    /// <summary>The Q95 of the gauge's record.</summary>
    public double LowFlowM3s { get; }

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

    /// <summary>The newest value at a time, if it is recent enough for persistence to be a fair rival.</summary>
    public double? Persisted(Hour issued) =>
        Enumerable
            .Range(0, Math.Max(StepHours, 24))
            .Select(age => _byEnd.TryGetValue(issued - age, out var last) ? last.FlowM3s : (double?)null)
            .FirstOrDefault(flow => flow is not null);

    public Scorecard Card(string method, int leadHours) =>
        _cards.GetValueOrDefault((method, leadHours))
        ?? (_cards[(method, leadHours)] = new(LowFlowM3s, flowM3s => _curve.At(flowM3s, default).PowerKw));
}
