using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Records;

/// <summary>Ordinary kriging with a linear variogram and no nugget, so that the surface passes through every station.</summary>
internal static class Kriging
{
    /// <summary>For each target, the weight of each station. A target's weights sum to one; some may be negative.</summary>
    public static double[][] Weights(
        IReadOnlyList<(double X, double Y)> stations,
        IEnumerable<(double X, double Y)> targets
    )
    {
        var count = stations.Count;
        double Variance((double X, double Y) point, int station) =>
            station == count ? 1 : double.Hypot(point.X - stations[station].X, point.Y - stations[station].Y);

        // The pseudo-inverse shares the weight between stations that stand in one place.
        var inverse = Matrix<double>
            .Build.Dense(count + 1, count + 1, (i, j) => i < count ? Variance(stations[i], j)
                : j < count ? 1
                : 0)
            .PseudoInverse();
        return
        [
            .. targets.Select(target =>
                (inverse * Vector<double>.Build.Dense(count + 1, j => Variance(target, j))).ToArray()[..count]
            ),
        ];
    }
}
