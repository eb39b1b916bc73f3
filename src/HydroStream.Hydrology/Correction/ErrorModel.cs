using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace HydroStream.Hydrology.Correction;

/// <summary>
/// The past errors of corrected flow, as quantiles of log(measured / forecast). They depend on the age of the last
/// reading and on the size of the flow.
/// </summary>
/// <param name="AgesHours">The ages at which quantiles are given, rising from 0.</param>
/// <param name="FlowsM3s">The middle flow of each flow class, rising.</param>
/// <param name="LogErrors">The quantiles, indexed by age, flow class and level.</param>
internal sealed record ErrorModel(double[] AgesHours, double[] FlowsM3s, double[][][] LogErrors)
{
    /// <summary>The number of equally likely levels of error. With 25, p10, p50 and p90 each fall on a level.</summary>
    public const int Levels = 25;

    /// <summary>The errors at a gauge that has not been fitted. They are assumed, not measured.</summary>
    public static ErrorModel Assumed { get; } =
        Lognormal(agesHours: [0, 6, 24, 72, 240, 720], logDeviations: [0, 0.1, 0.2, 0.3, 0.4, 0.55]);

    /// <summary>The errors on a river that nobody measures: p10 is about half of p50, and p90 about twice.</summary>
    public static ErrorModel Ungauged { get; } = Lognormal(agesHours: [0], logDeviations: [0.55]);

    public static double Probability(int level) => (level + 0.5) / Levels;

    /// <summary>The same errors with their medians unchanged, and only a share of their spread.</summary>
    public ErrorModel Narrowed(double share)
    {
        double[] Narrow(double[] byLevel) =>
            Array.ConvertAll(byLevel, error => double.Lerp(byLevel[Levels / 2], error, share));

        return this with
        {
            LogErrors = Array.ConvertAll(LogErrors, byClass => Array.ConvertAll(byClass, Narrow)),
        };
    }

    /// <summary>The error at one level, interpolated between the flow classes and constant beyond them.</summary>
    /// <param name="atAge">The result of <see cref="AtAge"/>, which all traces of an hour share.</param>
    /// <param name="level">The level of error, counted from 0.</param>
    /// <param name="flowM3s">The forecast flow.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogError(double[] atAge, int level, double flowM3s)
    {
        var classes = FindBracket(FlowsM3s, flowM3s);
        var errorBelow = atAge[classes.Below * Levels + level];
        var errorAbove = atAge[classes.Above * Levels + level];
        return double.Lerp(errorBelow, errorAbove, classes.Fraction);
    }

    /// <summary>
    /// The quantiles at any age, by flow class and then by level. They are interpolated between the fitted ages and
    /// constant beyond them.
    /// </summary>
    public double[] AtAge(double ageHours)
    {
        var ages = FindBracket(AgesHours, ageHours);
        var errors = new double[FlowsM3s.Length * Levels];
        for (var flowClass = 0; flowClass < FlowsM3s.Length; flowClass++)
        {
            TensorPrimitives.Lerp<double>(
                LogErrors[ages.Below][flowClass],
                LogErrors[ages.Above][flowClass],
                ages.Fraction,
                errors.AsSpan(flowClass * Levels, Levels)
            );
        }
        return errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bracket FindBracket(double[] knots, double value)
    {
        var above = 0;
        while (above < knots.Length && knots[above] <= value)
        {
            above++;
        }
        if (above == 0)
        {
            return new Bracket(Below: 0, Above: 0, Fraction: 0);
        }

        var below = above - 1;
        if (above == knots.Length)
        {
            return new Bracket(below, Above: below, Fraction: 0);
        }
        return new Bracket(below, above, (value - knots[below]) / (knots[above] - knots[below]));
    }

    /// <summary>A model with one flow class, whose log errors are normal with a given deviation at each age.</summary>
    private static ErrorModel Lognormal(double[] agesHours, double[] logDeviations)
    {
        var logErrors = new double[agesHours.Length][][];
        for (var age = 0; age < logErrors.Length; age++)
        {
            logErrors[age] = [NormalQuantiles(logDeviations[age])];
        }
        return new ErrorModel(agesHours, FlowsM3s: [1], logErrors);
    }

    private static double[] NormalQuantiles(double deviation) =>
        [.. Enumerable.Range(0, Levels).Select(level => deviation * Normal.InvCDF(0, 1, Probability(level)))];

    /// <summary>The indexes of the knots on either side of a value, and how far between them it lies.</summary>
    private readonly record struct Bracket(int Below, int Above, double Fraction);
}
