namespace HydroStream.Hydrology.Records;

/// <summary>The flow that belongs to a water level.</summary>
internal sealed class Rating(Func<double, double> flowM3s, double lowestM, double highestM)
{
    /// <summary>Flow = coefficient × (level − zero level) ^ exponent.</summary>
    public static Rating PowerLaw(double coefficient, double zeroLevelM, double exponent) =>
        new(
            levelM => coefficient * Math.Pow(Math.Max(levelM - zeroLevelM, 0), exponent),
            double.NegativeInfinity,
            double.PositiveInfinity
        );

    /// <summary>Straight lines between points that rise in level.</summary>
    public static Rating Table(IReadOnlyList<(double LevelM, double FlowM3s)> points)
    {
        var line = MathNet.Numerics.Interpolation.LinearSpline.InterpolateSorted(
            [.. points.Select(p => p.LevelM)],
            [.. points.Select(p => p.FlowM3s)]
        );
        return new(
            levelM => Math.Max(line.Interpolate(levelM), 0),
            points[0].FlowM3s == 0 ? double.NegativeInfinity : points[0].LevelM,
            points[^1].LevelM
        );
    }

    /// <summary>A level beyond the table gives a flow that is kept but not trusted.</summary>
    public Reading ToFlow(Reading level) =>
        double.IsNaN(level.Value)
            ? level
            : level with
            {
                Value = flowM3s(level.Value),
                Quality =
                    level.IsTrusted && (level.Value < lowestM || level.Value > highestM)
                        ? Quality.Suspect
                        : level.Quality,
            };
}
