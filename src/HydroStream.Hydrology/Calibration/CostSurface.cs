using HydroStream.Hydrology.Runoff;
using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Calibration;

/// <summary>What one search varies, and at which gauges it is judged.</summary>
/// <param name="Ranges">The parameters that may change. A point holds a position in each of them.</param>
/// <param name="Prior">The parameters from which it starts, and towards which it is pulled.</param>
/// <param name="IsScored">Whether the target with a given index counts towards the cost.</param>
/// <param name="ParametersOfZone">Given a candidate and a zone, the parameters that the zone runs with.</param>
internal sealed record SearchScope(
    IReadOnlyList<ParameterRange> Ranges,
    ModelParameters Prior,
    Func<int, bool> IsScored,
    Func<ModelParameters, int, ModelParameters> ParametersOfZone
)
{
    public double[] PointOf(ModelParameters parameters) => [.. Ranges.Select(range => range.PositionIn(parameters))];

    public ModelParameters ParametersAt(double[] point) => ParameterRange.Apply(Ranges, Prior, point);
}

/// <summary>The cost of each point of a search: its misfit, plus a penalty for leaving the prior.</summary>
internal sealed class CostSurface
{
    /// <summary>Slopes are taken over this share of each range, which smooths the model's small kinks.</summary>
    private const double NudgeShare = 0.02;

    /// <summary>The misfit bends sharply, so it is shown only this share of the change that a nudge makes.</summary>
    private const double ScoredShare = 0.01;

    private readonly CalibrationProblem _problem;
    private readonly SearchScope _scope;
    private readonly int[] _zoneOfUnit;
    private readonly PriorPull _pull;
    private readonly Lazy<double> _priorMeanM3s;

    public CostSurface(CalibrationProblem problem, SearchScope scope, CancellationToken cancellation)
    {
        _problem = problem;
        _scope = scope;
        _zoneOfUnit = problem.Zones();
        Cancellation = cancellation;
        Scored = problem with { Targets = [.. problem.Targets.Where((_, index) => scope.IsScored(index))] };
        PriorPoint = scope.PointOf(scope.Prior);
        _pull = new PriorPull(Scored.Targets, Scored.ModelledRainShare);
        _priorMeanM3s = new Lazy<double>(() => Scored.Evaluate([ParametersByUnit(PriorPoint)])[0].MeanFlowM3s);
    }

    /// <summary>The problem with only the targets that count.</summary>
    public CalibrationProblem Scored { get; }

    public double[] PriorPoint { get; }

    public CancellationToken Cancellation { get; }

    public bool HasOnlyMeters => Scored.Targets.All(target => target is MeterTarget);

    public CostSurface OnLastYears(int years) => new(_problem.LastYears(years), _scope, Cancellation);

    public double[] CostsAt(double[][] points)
    {
        Cancellation.ThrowIfCancellationRequested();
        return [.. points.Zip(Scored.Evaluate(Array.ConvertAll(points, ParametersByUnit)), CostOf)];
    }

    /// <summary>Runs the point side by side with a copy that is nudged along each axis, to one side.</summary>
    public LocalShape ShapeAt(double[] point, int side)
    {
        Cancellation.ThrowIfCancellationRequested();
        var wanted = side * NudgeShare;
        var nudges = Array.ConvertAll(point, position => position + wanted is >= 0 and <= 1 ? wanted : -wanted);
        var scoredNudges = Array.ConvertAll(nudges, nudge => ScoredShare * nudge);
        var batch = Scored.RunBatch([.. WithNudgedCopies(point, nudges).Select(ParametersByUnit)], ScoredShare);
        double[] costs = [.. WithNudgedCopies(point, scoredNudges).Zip(batch.Evaluations, CostOf)];

        var curvature = batch
            .Curvature()
            .MapIndexed((row, column, bend) => bend / (scoredNudges[row] * scoredNudges[column]));
        var ofPull = 2 * _pull.WeightWithGauges(batch.Evaluations[0].Misfit);
        curvature += Matrix<double>.Build.DenseDiagonal(point.Length, ofPull);

        double Slope(int axis) => (costs[axis + 1] - costs[0]) / scoredNudges[axis];
        return new LocalShape(costs[0], Vector<double>.Build.Dense(point.Length, Slope), curvature);
    }

    /// <summary>The point between the prior and the best fit that is expected to do best in other years.</summary>
    public double[] AverageWithPrior(double[] best)
    {
        var keptShare = _pull.KeptShare(Scored.Evaluate([ParametersByUnit(best)])[0].Misfit);
        return [.. PriorPoint.Zip(best, (prior, fitted) => double.Lerp(prior, fitted, keptShare))];
    }

    private static IEnumerable<double[]> WithNudgedCopies(double[] point, double[] nudges)
    {
        yield return point;
        for (var axis = 0; axis < point.Length; axis++)
        {
            double[] copy = [.. point];
            copy[axis] += nudges[axis];
            yield return copy;
        }
    }

    private double CostOf(double[] point, Evaluation evaluation)
    {
        var meanFlowRatio = HasOnlyMeters && _priorMeanM3s.Value > 0 ? evaluation.MeanFlowM3s / _priorMeanM3s.Value : 1;
        var squaredDistance = point.Zip(PriorPoint, (a, b) => (a - b) * (a - b)).Sum();
        return _pull.Cost(evaluation.Misfit, squaredDistance, meanFlowRatio);
    }

    private Func<int, ModelParameters> ParametersByUnit(double[] point)
    {
        var candidate = _scope.ParametersAt(point);
        return unit => _scope.ParametersOfZone(candidate, _zoneOfUnit[unit]);
    }
}
