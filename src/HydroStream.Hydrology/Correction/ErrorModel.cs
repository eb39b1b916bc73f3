using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace HydroStream.Hydrology.Correction;

/// <summary>How wrong corrected flow has been: quantiles of log(measured / forecast), by the last reading's age and by flow.</summary>
/// <param name="AgesHours">Rising, from 0.</param>
/// <param name="FlowsM3s">The middle flow of each class, rising.</param>
/// <param name="LogErrors">By age, class and level.</param>
internal sealed record ErrorModel(double[] AgesHours, double[] FlowsM3s, double[][][] LogErrors)
{
    /// <summary>Equally likely levels of error, among which the 10th, 50th and 90th percentile fall exactly.</summary>
    public const int Levels = 25;

    /// <summary>For a gauge that has not been fitted: an assumption, not a measurement.</summary>
    public static ErrorModel Assumed { get; } =
        Lognormal([(0, 0), (6, 0.1), (24, 0.2), (72, 0.3), (240, 0.4), (720, 0.55)]);

    /// <summary>For a river that nobody measures: p10 is about half of p50, and p90 twice.</summary>
    public static ErrorModel Ungauged { get; } = Lognormal([(0, 0.55)]);

    public static double Probability(int level) => (level + 0.5) / Levels;

    /// <summary>The error at a level, between the fitted ages and flows and flat beyond them.</summary>
    /// <param name="atAge">From <see cref="AtAge"/>, which many traces share.</param>
    /// <param name="level">Of error.</param>
    /// <param name="flowM3s">The forecast.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogError(double[] atAge, int level, double flowM3s)
    {
        var (below, above, along) = Locate(FlowsM3s, flowM3s);
        return double.Lerp(atAge[below * Levels + level], atAge[above * Levels + level], along);
    }

    /// <summary>By class, then by level.</summary>
    public double[] AtAge(double ageHours)
    {
        var ((below, above, along), errors) = (Locate(AgesHours, ageHours), new double[FlowsM3s.Length * Levels]);
        for (var flow = 0; flow < FlowsM3s.Length; flow++)
        {
            TensorPrimitives.Lerp<double>(
                LogErrors[below][flow],
                LogErrors[above][flow],
                along,
                errors.AsSpan(flow * Levels, Levels)
            );
        }

        return errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Below, int Above, double Along) Locate(double[] knots, double value)
    {
        var above = 0;
        while (above < knots.Length && knots[above] <= value)
        {
            above++;
        }
        return above == 0 ? (0, 0, 0)
            : above == knots.Length ? (above - 1, above - 1, 0)
            : (above - 1, above, (value - knots[above - 1]) / (knots[above] - knots[above - 1]));
    }

    private static ErrorModel Lognormal((double AgeHours, double Deviation)[] spreads) =>
        new(
            [.. spreads.Select(spread => spread.AgeHours)],
            [1],
            [
                .. spreads.Select(spread =>
                    new double[][]
                    {
                        [
                            .. Enumerable
                                .Range(0, Levels)
                                .Select(level => spread.Deviation * Normal.InvCDF(0, 1, Probability(level))),
                        ],
                    }
                ),
            ]
        );
}

/// <summary>What is known of a station's errors: those of the nearest gauge as far as it is near, else those of no gauge.</summary>
/// <param name="Errors">The gauge's.</param>
/// <param name="Closeness">1 at the gauge itself; 0 without one.</param>
/// <param name="FlowScale">The gauge's flow for each m³/s of the station's.</param>
/// <param name="LastReading">The end of the gauge's last observation.</param>
internal sealed record Doubt(ErrorModel Errors, double Closeness, double FlowScale, Hour LastReading)
{
    public static Doubt Ungauged { get; } = new(ErrorModel.Ungauged, 0, 1, Hour.Earliest);

    /// <summary>Equally likely futures: each weather member with one or more levels of error, held through the whole trace.</summary>
    public HourlySeries Traces(IReadOnlyList<HourlySeries> membersM3s)
    {
        var (members, hours) = (membersM3s.Count, membersM3s[0].Range);
        var count = members * ((ErrorModel.Levels + members - 1) / members);
        var traces = new HourlySeries(hours, count);

        // Members are in no order, so pairing them with the levels in turn ties the two to nothing.
        int[] levels =
        [
            .. Enumerable.Range(0, count).Select(trace => (2 * trace + 1) * ErrorModel.Levels / (2 * count)),
        ];
        float[][] flowsM3s = [.. Enumerable.Range(0, count).Select(trace => membersM3s[trace % members].Values)];
        var (ungauged, factors) = (ErrorModel.Ungauged.AtAge(0), new float[count]);
        for (var i = 0; i < hours.Length; i++)
        {
            var (row, atAge) = (i * count, Errors.AtAge(hours.Start + i + 1 - LastReading));
            for (var trace = 0; trace < count; trace++)
            {
                var flowM3s = traces.Values[row + trace] = flowsM3s[trace][i];
                factors[trace] = (float)(
                    Closeness * Errors.LogError(atAge, levels[trace], flowM3s * FlowScale)
                    + (1 - Closeness) * ungauged[levels[trace]]
                );
            }

            TensorPrimitives.Exp(factors, factors);
            TensorPrimitives.Multiply(traces.Row(hours.Start + i), factors, traces.Row(hours.Start + i));
        }

        return traces;
    }
}
