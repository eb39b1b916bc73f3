using MathNet.Numerics.Interpolation;

namespace HydroStream.Hydrology.Records;

/// <summary>A row of a rating table.</summary>
internal readonly record struct RatingPoint(double LevelM, double FlowM3s);

/// <summary>A rating curve, which converts a gauge's water level to flow.</summary>
/// <param name="flowM3s">Gives the flow at a level.</param>
/// <param name="lowestM">The lowest level at which the curve is trusted.</param>
/// <param name="highestM">The highest level at which the curve is trusted.</param>
internal sealed class Rating(Func<double, double> flowM3s, double lowestM, double highestM)
{
    /// <summary>Flow = coefficient × (level − zero level) ^ exponent.</summary>
    public static Rating PowerLaw(double coefficient, double zeroLevelM, double exponent) =>
        new(
            levelM => coefficient * Math.Pow(Math.Max(levelM - zeroLevelM, 0), exponent),
            lowestM: double.NegativeInfinity,
            highestM: double.PositiveInfinity
        );

    /// <summary>Interpolates linearly between points that rise in level.</summary>
    public static Rating Table(IReadOnlyList<RatingPoint> points)
    {
        var line = LinearSpline.InterpolateSorted(
            [.. points.Select(point => point.LevelM)],
            [.. points.Select(point => point.FlowM3s)]
        );

        // Below a table that starts at zero flow, the river is known to be dry.
        var lowestM = points[0].FlowM3s == 0 ? double.NegativeInfinity : points[0].LevelM;
        return new Rating(levelM => Math.Max(line.Interpolate(levelM), 0), lowestM, points[^1].LevelM);
    }

    /// <summary>A level beyond the table gives a flow that is kept but not trusted.</summary>
    public Reading ToFlow(Reading level)
    {
        if (double.IsNaN(level.Value))
        {
            return level;
        }
        var isExtrapolated = level.Value < lowestM || level.Value > highestM;
        var quality = level.IsTrusted && isExtrapolated ? Quality.Suspect : level.Quality;
        return level with { Value = flowM3s(level.Value), Quality = quality };
    }
}
