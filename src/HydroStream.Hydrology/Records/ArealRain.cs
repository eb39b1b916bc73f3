namespace HydroStream.Hydrology.Records;

/// <summary>The methods of estimating rain between rain gauges.</summary>
internal enum Interpolation
{
    InverseDistance,
    Thiessen,
    Kriging,
}

/// <summary>Interpolates rain between rain gauges.</summary>
internal static class ArealRain
{
    /// <summary>Keeps the weight finite for a target that lies on a station.</summary>
    private const double MinDistance = 1e-9;

    /// <summary>For each target, the weight of each station. A target's weights sum to one.</summary>
    public static double[][] Weights(
        Interpolation method,
        IReadOnlyList<LocalPoint> stations,
        IEnumerable<LocalPoint> targets
    )
    {
        if (method == Interpolation.Kriging)
        {
            return Kriging.Weights(stations, targets);
        }

        var weights = new List<double[]>();
        foreach (var target in targets)
        {
            var distances = stations.Select(target.DistanceTo);
            weights.Add(
                method == Interpolation.Thiessen ? ThiessenWeights(distances) : InverseDistanceWeights(distances)
            );
        }
        return [.. weights];
    }

    /// <summary>Weights that fall with the square of the distance and sum to one.</summary>
    public static double[] InverseDistanceWeights(IEnumerable<double> distances) =>
        Normalise(Array.ConvertAll(AwayFromZero(distances), distance => 1 / (distance * distance)));

    /// <summary>The nearest station takes all the weight. Stations that are equally near share it.</summary>
    private static double[] ThiessenWeights(IEnumerable<double> distances)
    {
        var positive = AwayFromZero(distances);
        var nearest = positive.DefaultIfEmpty().Min();
        return Normalise(Array.ConvertAll(positive, distance => distance == nearest ? 1.0 : 0));
    }

    private static double[] AwayFromZero(IEnumerable<double> distances) =>
        [.. distances.Select(distance => Math.Max(Math.Abs(distance), MinDistance))];

    private static double[] Normalise(double[] weights)
    {
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
