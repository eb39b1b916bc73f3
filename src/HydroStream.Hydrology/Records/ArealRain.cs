namespace HydroStream.Hydrology.Records;

internal enum Interpolation
{
    InverseDistance,
    Thiessen,
    Kriging,
}

/// <summary>Rain between rain gauges.</summary>
internal static class ArealRain
{
    /// <summary>For each target, the weight of each station; a target's weights sum to one.</summary>
    public static double[][] Weights(
        Interpolation method,
        IReadOnlyList<(double X, double Y)> stations,
        IEnumerable<(double X, double Y)> targets
    ) =>
        method == Interpolation.Kriging
            ? Kriging.Weights(stations, targets)
            :
            [
                .. from target in targets
                let distances = stations
                    .Select(station => Math.Max(double.Hypot(target.X - station.X, target.Y - station.Y), 1e-9))
                    .ToArray()
                let pulls = Array.ConvertAll(distances, distance =>
                    method == Interpolation.Thiessen
                        ? (distance == distances.Min() ? 1.0 : 0)
                        : 1 / (distance * distance)
                )
                select Array.ConvertAll(pulls, pull => pull / pulls.Sum()),
            ];
}
