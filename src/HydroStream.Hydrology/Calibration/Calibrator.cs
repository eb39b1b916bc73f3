using HydroStream.Hydrology.Runoff;

namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// Calibrates a basin. It first finds one parameter set for all gauges together, and then adjusts that set for each
/// gauge's own zone, upstream first.
/// </summary>
/// <param name="problem">The basin and its gauges.</param>
/// <param name="ranges">The parameters that may change.</param>
/// <param name="seed">The same seed gives the same result.</param>
/// <param name="progress">Receives a line as each step begins.</param>
/// <param name="cancellation">Stops the search between its steps.</param>
internal sealed class Calibrator(
    CalibrationProblem problem,
    IReadOnlyList<ParameterRange> ranges,
    int seed,
    Action<string> progress,
    CancellationToken cancellation
)
{
    /// <summary>Besides the prior and two known places, the joint search sets out from random points.</summary>
    private const int RandomStartCount = 5;

    private readonly CalibrationProblem? _lumped = problem.Tree.Count > problem.Targets.Count ? problem.Lumped() : null;

    /// <returns>The parameters of each target's zone.</returns>
    public ModelParameters[] Fit(ModelParameters prior)
    {
        progress($"searching {ranges.Count} parameters on all gauges together");
        var allZones = new SearchScope(ranges, prior, IsScored: _ => true, (candidate, _) => candidate);
        var defaults = allZones.PointOf(ModelParameters.ExtendedFor(problem.Tree));

        // The groundwater store can also serve as a second quick store, which is a hollow of its own.
        var quickGroundwater = allZones.PointOf(prior with { GroundwaterShare = 0.4, GroundwaterDays = 6 });
        var joint = Search(allZones, furtherStarts: [defaults, quickGroundwater, .. RandomStarts()]);

        var zoneCount = problem.Targets.Count;
        ModelParameters[] byZone = [.. Enumerable.Repeat(joint, zoneCount)];
        if (zoneCount == 1)
        {
            return byZone;
        }
        for (var zone = 0; zone < zoneCount; zone++)
        {
            progress($"fitting gauge {zone + 1} of {zoneCount}");
            byZone[zone] = Search(SingleZoneScope(zone, joint, byZone), furtherStarts: []);
        }
        return byZone;
    }

    /// <summary>Varies one zone and holds the others. Land in no zone (-1) takes the first zone's parameters.</summary>
    private SearchScope SingleZoneScope(int variedZone, ModelParameters prior, ModelParameters[] byZone) =>
        new(
            ranges,
            prior,
            IsScored: target => target == variedZone,
            ParametersOfZone: (candidate, zone) => zone == variedZone ? candidate : byZone[Math.Max(zone, 0)]
        );

    /// <summary>Points that keep a quarter of each range away from its ends.</summary>
    private List<double[]> RandomStarts()
    {
        var random = new Random(seed);
        double[] NextPoint() => [.. ranges.Select(_ => 0.25 + 0.5 * random.NextDouble())];
        return [.. Enumerable.Range(0, RandomStartCount).Select(_ => NextPoint())];
    }

    private ModelParameters Search(SearchScope scope, IEnumerable<double[]> furtherStarts)
    {
        var surface = new CostSurface(problem, scope, cancellation);
        var lumped = _lumped is null ? null : new CostSurface(_lumped, scope, cancellation);
        var best = surface.HasOnlyMeters
            ? MeterSearch.Minimise(surface, lumped, seed)
            : GaugeSearch.Minimise(surface, lumped, [surface.PriorPoint, .. furtherStarts]);
        return scope.ParametersAt(best);
    }
}
