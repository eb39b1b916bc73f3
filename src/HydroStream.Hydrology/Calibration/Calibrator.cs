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
/// <param name="cancellation">Stops the search between generations.</param>
internal sealed class Calibrator(
    CalibrationProblem problem,
    IReadOnlyList<ParameterRange> ranges,
    int seed,
    Action<string> progress,
    CancellationToken cancellation
)
{
    /// <summary>The work of one search is counted, not timed, so that every machine finds the same result.</summary>
    private const double UnitHoursPerSearch = 1.2e9;

    private const int MinGenerations = 5;
    private const int MaxGenerations = 100;
    private const int JointStarts = 2;
    private const double JointStepSize = 0.25;
    private const double ZoneStepSize = 0.08;

    /// <summary>The share of a search's generations that each start gets before only the best one continues.</summary>
    private const double TrialGenerationsShare = 0.25;

    /// <summary>A meter's record is trusted only near the prior, so its search is narrower and shorter.</summary>
    private const double MeterStepSize = 0.12;

    private const int MinMeterGenerations = 30;
    private const int MeterGenerationsPerYear = 4;

    /// <returns>The parameters of each target's zone.</returns>
    public ModelParameters[] Fit(ModelParameters prior)
    {
        var zoneCount = problem.Targets.Count;
        var isWorthLumping =
            problem.Tree.Count > zoneCount && AffordableGenerations(problem) < MostGenerations(problem);
        var lumped = isWorthLumping ? problem.Lumped() : null;

        progress($"searching {ranges.Count} parameters on all gauges together");
        var allZones = new SearchScope(prior, IsScored: _ => true, ParametersOfZone: (candidate, _) => candidate);
        var joint = HasOnlyMeters(problem)
            ? Search(allZones, lumped, starts: 1, MeterStepSize)
            : Search(allZones, lumped, JointStarts, JointStepSize);

        ModelParameters[] byZone = [.. Enumerable.Repeat(joint, zoneCount)];
        if (zoneCount == 1)
        {
            return byZone;
        }
        for (var zone = 0; zone < zoneCount; zone++)
        {
            progress($"fitting gauge {zone + 1} of {zoneCount}");
            byZone[zone] = Search(SingleZoneScope(zone, joint, byZone), lumped, starts: 1, ZoneStepSize);
        }
        return byZone;
    }

    /// <summary>Varies one zone and holds the others. Land in no zone (-1) takes the first zone's parameters.</summary>
    private static SearchScope SingleZoneScope(int variedZone, ModelParameters prior, ModelParameters[] byZone) =>
        new(
            prior,
            IsScored: target => target == variedZone,
            ParametersOfZone: (candidate, zone) => zone == variedZone ? candidate : byZone[Math.Max(zone, 0)]
        );

    private static CalibrationProblem Scored(CalibrationProblem searched, SearchScope scope) =>
        searched with
        {
            Targets = [.. searched.Targets.Where((_, index) => scope.IsScored(index))],
        };

    private static bool HasOnlyMeters(CalibrationProblem searched) =>
        searched.Targets.All(target => target is MeterTarget);

    private static int AffordableGenerations(CalibrationProblem searched)
    {
        var generations = UnitHoursPerSearch / searched.UnitHoursPerRun / CmaEs.Population;
        return (int)Math.Clamp(generations, MinGenerations, MostGenerations(searched));
    }

    private static int MostGenerations(CalibrationProblem searched)
    {
        if (!HasOnlyMeters(searched))
        {
            return MaxGenerations;
        }
        var years = searched.Targets.Max(target => target.EffectiveYears);
        return Math.Min(MinMeterGenerations + (int)(MeterGenerationsPerYear * years), MaxGenerations);
    }

    /// <summary>A point that keeps 15 % of each range away from its ends.</summary>
    private static double[] RandomStart(int dimensions, Random random) =>
        [.. Enumerable.Range(0, dimensions).Select(_ => 0.15 + 0.7 * random.NextDouble())];

    private static double SquaredDistance(double[] from, double[] to) =>
        from.Zip(to, (a, b) => (a - b) * (a - b)).Sum();

    /// <summary>With a lumped problem, searches that first and then refines the result on the full problem.</summary>
    private ModelParameters Search(SearchScope scope, CalibrationProblem? lumped, int starts, double stepSize)
    {
        var coarse = lumped ?? problem;
        var coarseCosts = CostFunction(coarse, scope);
        var generations = AffordableGenerations(coarse);
        var trialGenerations = (int)(TrialGenerationsShare * generations);

        var random = new Random(seed);
        var searches = new List<CmaEs>();
        for (var start = 0; start < starts; start++)
        {
            var startPoint = start == 0 ? PointOf(scope.Prior) : RandomStart(ranges.Count, random);
            var search = new CmaEs(startPoint, stepSize, random.Next());
            search.Minimise(coarseCosts, trialGenerations);
            searches.Add(search);
        }

        var best = searches.OrderBy(search => search.BestCost).First();
        best.Minimise(coarseCosts, generations - trialGenerations);
        if (lumped is not null)
        {
            progress($"refining on all {problem.Tree.Count} units");
            best.WarmRestart(stepSizeFactor: 3);
            best.Minimise(CostFunction(problem, scope), AffordableGenerations(problem));
        }
        return ParameterRange.Apply(ranges, scope.Prior, AverageWithPrior(scope, best.Best));
    }

    private double[] AverageWithPrior(SearchScope scope, double[] best)
    {
        var scored = Scored(problem, scope);
        var misfit = scored.Evaluate([ParametersByUnit(scope, problem.Zones(), best)])[0].Misfit;
        var keptShare = new PriorPull(scored.Targets, scored.ModelledRainShare).KeptShare(misfit);
        return [.. PointOf(scope.Prior).Zip(best, (prior, fitted) => double.Lerp(prior, fitted, keptShare))];
    }

    private Func<int, ModelParameters> ParametersByUnit(SearchScope scope, int[] zoneOfUnit, double[] point)
    {
        var candidate = ParameterRange.Apply(ranges, scope.Prior, point);
        return unit => scope.ParametersOfZone(candidate, zoneOfUnit[unit]);
    }

    private double[] PointOf(ModelParameters parameters) => [.. ranges.Select(range => range.PositionIn(parameters))];

    /// <summary>A point's cost is its misfit at the scored gauges, plus a penalty for leaving the prior.</summary>
    private Func<double[][], double[]> CostFunction(CalibrationProblem searched, SearchScope scope)
    {
        var zoneOfUnit = searched.Zones();
        var scored = Scored(searched, scope);
        var priorPoint = PointOf(scope.Prior);
        var pull = new PriorPull(scored.Targets, scored.ModelledRainShare);
        var priorMeanM3s = scored.Evaluate([ParametersByUnit(scope, zoneOfUnit, priorPoint)])[0].MeanFlowM3s;

        double CostOf(double[] point, Evaluation evaluation)
        {
            var meanFlowRatio = priorMeanM3s > 0 ? evaluation.MeanFlowM3s / priorMeanM3s : 1;
            return pull.Cost(evaluation.Misfit, SquaredDistance(point, priorPoint), meanFlowRatio);
        }

        return points =>
        {
            cancellation.ThrowIfCancellationRequested();
            var sets = Array.ConvertAll(points, point => ParametersByUnit(scope, zoneOfUnit, point));
            return [.. points.Zip(scored.Evaluate(sets), CostOf)];
        };
    }

    /// <summary>What one search varies, and at which gauges it is judged.</summary>
    /// <param name="Prior">The parameters from which it starts, and towards which it is pulled.</param>
    /// <param name="IsScored">Whether the target with a given index counts towards the cost.</param>
    /// <param name="ParametersOfZone">Given a candidate and a zone, the parameters that the zone runs with.</param>
    private sealed record SearchScope(
        ModelParameters Prior,
        Func<int, bool> IsScored,
        Func<ModelParameters, int, ModelParameters> ParametersOfZone
    );
}
