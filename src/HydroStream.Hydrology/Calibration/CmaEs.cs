using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// Minimises a function on the unit cube by the covariance matrix adaptation evolution strategy, CMA-ES (Hansen 2016).
/// It asks for the costs of a whole generation at a time, so that the model can run them side by side.
/// </summary>
internal sealed class CmaEs
{
    public const int Population = 64;

    /// <summary>The better half of a generation makes the next one. Hansen calls this number μ.</summary>
    private const int ParentCount = Population / 2;

    /// <summary>The search has converged when the costs of a generation's better half agree this closely.</summary>
    private const double CostTolerance = 1e-4;

    /// <summary>Replaces a cost of NaN, so that such a point ranks last.</summary>
    private const double FailedCost = 1e9;

    private static readonly double[] Weights = RecombinationWeights();

    /// <summary>The variance effective selection mass, μ_eff.</summary>
    private static readonly double MuEff = 1 / Weights.Sum(weight => weight * weight);

    private readonly Random _random;
    private readonly LearningRates _rates;
    private Vector<double> _mean;
    private Vector<double> _stepSizePath;
    private Vector<double> _covariancePath;
    private Matrix<double> _covariance;
    private double _stepSize;

    public CmaEs(double[] start, double stepSize, int seed)
    {
        _random = new Random(seed);
        _rates = LearningRates.For(start.Length);
        _mean = Vector<double>.Build.DenseOfArray(start);
        _stepSizePath = Vector<double>.Build.Dense(start.Length);
        _covariancePath = Vector<double>.Build.Dense(start.Length);
        _covariance = Matrix<double>.Build.DenseIdentity(start.Length);
        _stepSize = stepSize;
        Best = start;
    }

    public double[] Best { get; private set; }

    public double BestCost { get; private set; } = double.PositiveInfinity;

    /// <summary>Continues the search until it converges, or for the given number of generations.</summary>
    public CmaEs Minimise(Func<double[][], double[]> costsOf, int generations)
    {
        for (var generation = 0; generation < generations; generation++)
        {
            var costSpread = RunGeneration(costsOf);
            if (costSpread is <= CostTolerance or double.NaN)
            {
                break;
            }
        }
        return this;
    }

    /// <summary>Prepares to minimise a slightly different function, keeping the covariance learnt so far.</summary>
    public void WarmRestart(double stepSizeFactor)
    {
        _stepSize *= stepSizeFactor;
        BestCost = double.PositiveInfinity;
    }

    private static double[] RecombinationWeights()
    {
        var weights = Enumerable
            .Range(1, ParentCount)
            .Select(rank => Math.Log(ParentCount + 0.5) - Math.Log(rank))
            .ToArray();
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>Mirrors the cube at its faces, so that the search never stalls on a plateau outside it.</summary>
    private static double[] ReflectIntoCube(Vector<double> point) =>
        point.Map(x => Math.Abs(Math.IEEERemainder(x, 2))).ToArray();

    /// <returns>The range of the costs of the generation's better half.</returns>
    private double RunGeneration(Func<double[][], double[]> costsOf)
    {
        var eigen = _covariance.Evd(Symmetricity.Symmetric);
        var covarianceRoot = eigen.EigenVectors * eigen.D.Map(variance => Math.Sqrt(Math.Max(variance, 0)));

        var draws = Enumerable.Range(0, Population).Select(_ => DrawStandardNormal()).ToArray();
        var points = Array.ConvertAll(draws, draw => ReflectIntoCube(_mean + _stepSize * (covarianceRoot * draw)));
        var costs = Array.ConvertAll(costsOf(points), cost => double.IsNaN(cost) ? FailedCost : cost);

        var ranking = Enumerable.Range(0, Population).OrderBy(i => costs[i]).ToArray();
        var best = ranking[0];
        if (costs[best] < BestCost)
        {
            Best = points[best];
            BestCost = costs[best];
        }

        var parents = Array.ConvertAll(ranking[..ParentCount], i => draws[i]);
        var meanDraw = Weights.Zip(parents, (weight, draw) => weight * draw).Aggregate((sum, term) => sum + term);
        var meanStep = covarianceRoot * meanDraw;
        _mean += _stepSize * meanStep;
        AdaptCovariance(parents, meanStep, covarianceRoot);
        AdaptStepSize(whitenedStep: eigen.EigenVectors * meanDraw);

        return Math.Abs(costs[ranking[ParentCount]] - costs[best]);
    }

    private Vector<double> DrawStandardNormal() =>
        Vector<double>.Build.Dense(_mean.Count, _ => Normal.Sample(_random, mean: 0, stddev: 1));

    private void AdaptCovariance(Vector<double>[] parents, Vector<double> meanStep, Matrix<double> covarianceRoot)
    {
        _covariancePath = ExtendPath(_covariancePath, meanStep, _rates.CovariancePath);
        var parentScatter = Weights
            .Zip(parents, (weight, draw) => weight * draw.OuterProduct(draw))
            .Aggregate((sum, term) => sum + term);

        var kept = (1 - _rates.RankOne - _rates.RankMu) * _covariance;
        var rankOneUpdate = _rates.RankOne * _covariancePath.OuterProduct(_covariancePath);
        var rankMuUpdate = _rates.RankMu * covarianceRoot * parentScatter * covarianceRoot.Transpose();
        _covariance = kept + rankOneUpdate + rankMuUpdate;
    }

    /// <summary>Lengthens the steps when their path is longer than a random walk's, and shortens them if not.</summary>
    private void AdaptStepSize(Vector<double> whitenedStep)
    {
        _stepSizePath = ExtendPath(_stepSizePath, whitenedStep, _rates.StepSizePath);
        var randomWalkLength = Math.Sqrt(_mean.Count - 0.5);
        var excessLength = _stepSizePath.L2Norm() / randomWalkLength - 1;
        _stepSize *= Math.Exp(_rates.StepSizePath / _rates.StepSizeDamping * excessLength);
    }

    private static Vector<double> ExtendPath(Vector<double> path, Vector<double> step, double rate) =>
        (1 - rate) * path + Math.Sqrt(rate * (2 - rate) * MuEff) * step;

    /// <summary>Hansen's default strategy parameters: c_σ, d_σ, c_c, c_1 and c_μ, in that order.</summary>
    private readonly record struct LearningRates(
        double StepSizePath,
        double StepSizeDamping,
        double CovariancePath,
        double RankOne,
        double RankMu
    )
    {
        public static LearningRates For(int dimensions)
        {
            double n = dimensions;
            var stepSizePath = (MuEff + 2) / (n + MuEff + 5);
            var damping = 1 + stepSizePath + 2 * Math.Max(0, Math.Sqrt((MuEff - 1) / (n + 1)) - 1);
            var covariancePath = (4 + MuEff / n) / (n + 4 + 2 * MuEff / n);
            var rankOne = 2 / (Math.Pow(n + 1.3, 2) + MuEff);
            var rankMu = Math.Min(1 - rankOne, 2 * (MuEff - 2 + 1 / MuEff) / (Math.Pow(n + 2, 2) + MuEff));
            return new LearningRates(stepSizePath, damping, covariancePath, rankOne, rankMu);
        }
    }
}
