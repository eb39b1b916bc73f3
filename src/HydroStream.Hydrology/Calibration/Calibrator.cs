using HydroStream.Hydrology.Runoff;

namespace HydroStream.Hydrology.Calibration;

/// <summary>Finds parameters for all of a basin's gauges together, then for each one's own land, upstream first.</summary>
/// <param name="trial">The basin and its gauges.</param>
/// <param name="knobs">What may be turned.</param>
/// <param name="seed">The same seed gives the same result.</param>
/// <param name="progress">Told of each step.</param>
/// <param name="cancellation">Stops between generations.</param>
internal sealed class Calibrator(
    Trial trial,
    IReadOnlyList<Knob> knobs,
    int seed,
    Action<string> progress,
    CancellationToken cancellation
)
{
    /// <summary>The unit-hours that one search may take. Effort is counted, not timed, so that any machine finds the same.</summary>
    private const double SearchEffort = 1.2e9;

    private const int MostGenerations = 100,
        Starts = 2;

    /// <summary>The share of a search's generations that each start gets before only the best goes on.</summary>
    private const double HeatShare = 0.25;

    /// <summary>The cost of moving one parameter across its whole range, on a year of record. Longer records need less restraint.</summary>
    private const double Restraint = 0.03;

    /// <returns>Parameters for each target's own land.</returns>
    public ModelParameters[] Fit(ModelParameters prior)
    {
        var lumped =
            trial.Tree.Count > trial.Targets.Count && Generations(trial) < MostGenerations ? trial.Lumped() : null;
        progress($"searching {knobs.Count} parameters on all gauges together");
        var joint = Search(lumped, prior, _ => true, (turned, _) => turned, Starts, stride: 0.25);

        ModelParameters[] zones = [.. trial.Targets.Select(_ => joint)];
        for (var own = 0; own < zones.Length && zones.Length > 1; own++)
        {
            progress($"fitting gauge {own + 1} of {zones.Length}");
            zones[own] = Search(
                lumped,
                joint,
                target => target == own,
                (turned, zone) => zone == own ? turned : zones[Math.Max(zone, 0)],
                starts: 1,
                stride: 0.08
            );
        }
        return zones;
    }

    private static int Generations(Trial on) =>
        (int)Math.Clamp(SearchEffort / on.Effort / Evolution.Population, 5, MostGenerations);

    private ModelParameters Search(
        Trial? lumped,
        ModelParameters prior,
        Func<int, bool> scored,
        Func<ModelParameters, int, ModelParameters> ofZone,
        int starts,
        double stride
    )
    {
        double[] origin = [.. knobs.Select(knob => knob.PositionIn(prior))];
        var years =
            trial
                .Targets.Where((_, i) => scored(i))
                .Max(target => target.Observations.Sum(observation => observation.Hours.Length)) / 8766.0;
        Func<double[][], double[]> CostsOn(Trial whole)
        {
            var (zones, judged) = (
                whole.Zones(),
                whole with
                {
                    Targets = [.. whole.Targets.Where((_, i) => scored(i))],
                }
            );
            Func<int, ModelParameters> ByUnit(double[] point)
            {
                var turned = Knob.Turn(knobs, prior, point);
                return unit => ofZone(turned, zones[unit]);
            }
            return points =>
            {
                cancellation.ThrowIfCancellationRequested();
                return
                [
                    .. judged
                        .Costs([.. points.Select(ByUnit)])
                        .Zip(points, (cost, point) =>
                            cost + Restraint / Math.Max(years, 1) * point.Zip(origin, (a, b) => (a - b) * (a - b)).Sum()
                        ),
                ];
            };
        }

        // The first start is the prior, and the others anywhere.
        var (random, wide) = (new Random(seed), lumped ?? trial);
        var heat = (int)(HeatShare * Generations(wide));
        var best = Enumerable
            .Range(0, starts)
            .Select(start =>
                new Evolution(
                    start == 0 ? origin : [.. origin.Select(_ => 0.15 + 0.7 * random.NextDouble())],
                    stride,
                    random.Next()
                ).Minimise(CostsOn(wide), heat)
            )
            .Aggregate((a, b) => a.BestCost <= b.BestCost ? a : b)
            .Minimise(CostsOn(wide), Generations(wide) - heat);
        if (lumped is not null)
        {
            progress($"refining on all {trial.Tree.Count} units");
            best.Reopen(widening: 3).Minimise(CostsOn(trial), Generations(trial));
        }
        return Knob.Turn(knobs, prior, best.Best);
    }
}
