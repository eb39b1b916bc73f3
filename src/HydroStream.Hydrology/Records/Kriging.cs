using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Records;

/// <summary>
/// Ordinary kriging with a linear variogram and no nugget, so that the surface passes through every station.
/// </summary>
internal static class Kriging
{
    /// <summary>For each target, the weight of each station. They sum to one, and some may be negative.</summary>
    public static double[][] Weights(IReadOnlyList<LocalPoint> stations, IEnumerable<LocalPoint> targets)
    {
        // The last equation makes the weights sum to one, and the last unknown is its Lagrange multiplier.
        double[] sumToOne = [.. Enumerable.Repeat(1.0, stations.Count), 0];
        double[][] equations = [.. stations.Select(station => SemivariancesAndOne(station, stations)), sumToOne];

        // The pseudo-inverse shares the weight between stations that stand in the same place.
        var inverse = Matrix<double>.Build.DenseOfRowArrays(equations).PseudoInverse();

        var weights = new List<double[]>();
        foreach (var target in targets)
        {
            var solution = inverse * Vector<double>.Build.Dense(SemivariancesAndOne(target, stations));
            weights.Add(solution.ToArray()[..stations.Count]);
        }
        return [.. weights];
    }

    /// <summary>With a linear variogram, the semivariance between two points is their distance.</summary>
    private static double[] SemivariancesAndOne(LocalPoint point, IReadOnlyList<LocalPoint> stations) =>
        [.. stations.Select(point.DistanceTo), 1];
}
