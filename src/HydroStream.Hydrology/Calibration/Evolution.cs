using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// Minimises a function on the unit cube by covariance matrix adaptation (Hansen 2016). It asks for a whole generation at
/// a time, which the model runs side by side.
/// </summary>
internal sealed class Evolution
{
    public const int Population = 64;

    private static readonly double[] Weights = Normalised([
        .. Enumerable.Range(1, Population / 2).Select(rank => Math.Log(Population / 2 + 0.5) - Math.Log(rank)),
    ]);
    private static readonly double Parents = 1 / Weights.Sum(weight => weight * weight);

    private readonly Random _random;
    private Vector<double> _mean,
        _stridePath,
        _shapePath;
    private Matrix<double> _covariance;
    private double _stride;

    public Evolution(double[] start, double stride, int seed)
    {
        (_random, _mean, _stride, Best) = (new(seed), Vector<double>.Build.DenseOfArray(start), stride, start);
        (_stridePath, _shapePath, _covariance) = (
            0 * _mean,
            0 * _mean,
            Matrix<double>.Build.DenseIdentity(start.Length)
        );
    }

    public double[] Best { get; private set; }

    public double BestCost { get; private set; } = double.PositiveInfinity;

    /// <summary>Goes on until a generation's costs agree, or for so many generations.</summary>
    public Evolution Minimise(Func<double[][], double[]> costs, int generations)
    {
        const double Settled = 1e-4;
        for (var generation = 0; generation < generations && Step(costs) > Settled; generation++) { }
        return this;
    }

    /// <summary>Goes on for a slightly different function, keeping the shape that it has learnt.</summary>
    public Evolution Reopen(double widening)
    {
        (_stride, BestCost) = (_stride * widening, double.PositiveInfinity);
        return this;
    }

    private static double[] Normalised(double[] values) => Array.ConvertAll(values, value => value / values.Sum());

    /// <returns>The spread of the better half's costs.</returns>
    private double Step(Func<double[][], double[]> costs)
    {
        double n = _mean.Count;
        var eigen = _covariance.Evd(Symmetricity.Symmetric);
        var shape = eigen.EigenVectors * eigen.D.Map(variance => Math.Sqrt(Math.Max(variance, 0)));
        var draws = Enumerable
            .Range(0, Population)
            .Select(_ => Vector<double>.Build.Dense(_mean.Count, _ => Normal.Sample(_random, 0, 1)))
            .ToArray();
        var points = Array.ConvertAll(draws, draw => _mean + _stride * (shape * draw));
        // The cube is mirrored at its faces, so the search never strands on a plateau outside it.
        var inside = Array.ConvertAll(points, point => point.Map(x => Math.Abs(Math.IEEERemainder(x, 2))).ToArray());
        var values = Array.ConvertAll(costs(inside), cost => double.IsNaN(cost) ? 1e9 : cost);
        var ranked = Enumerable.Range(0, Population).OrderBy(i => values[i]).ToArray();
        if (values[ranked[0]] < BestCost)
        {
            (Best, BestCost) = (inside[ranked[0]], values[ranked[0]]);
        }

        var (strideRate, pathRate) = ((Parents + 2) / (n + Parents + 5), (4 + Parents / n) / (n + 4 + 2 * Parents / n));
        var pathWeight = 2 / (Math.Pow(n + 1.3, 2) + Parents);
        var rankWeight = Math.Min(1 - pathWeight, 2 * (Parents - 2 + 1 / Parents) / (Math.Pow(n + 2, 2) + Parents));
        var damping = 1 + strideRate + 2 * Math.Max(0, Math.Sqrt((Parents - 1) / (n + 1)) - 1);
        var meanDraw = Weights.Select((weight, k) => weight * draws[ranked[k]]).Aggregate((a, b) => a + b);
        var spread = Weights
            .Select((weight, k) => weight * draws[ranked[k]].OuterProduct(draws[ranked[k]]))
            .Aggregate((a, b) => a + b);

        _mean += _stride * (shape * meanDraw);
        _stridePath =
            (1 - strideRate) * _stridePath
            + Math.Sqrt(strideRate * (2 - strideRate) * Parents) * (eigen.EigenVectors * meanDraw);
        _shapePath = (1 - pathRate) * _shapePath + Math.Sqrt(pathRate * (2 - pathRate) * Parents) * (shape * meanDraw);
        _covariance =
            (1 - pathWeight - rankWeight) * _covariance
            + pathWeight * _shapePath.OuterProduct(_shapePath)
            + rankWeight * shape * spread * shape.Transpose();
        _stride *= Math.Exp(strideRate / damping * (_stridePath.L2Norm() / Math.Sqrt(n - 0.5) - 1));
        return Math.Abs(values[ranked[Population / 2]] - values[ranked[0]]);
    }
}
