using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace HydroStream.Hydrology.Duration;

/// <summary>A duration curve as a table: straight between its points, and flat beyond them.</summary>
internal sealed class FlowCurve
{
    private readonly double[] _exceedancesPct,
        _flowsM3s;
    private readonly LinearSpline _line;

    /// <param name="exceedancesPct">Rising; at least two.</param>
    /// <param name="flowsM3s">The flow at each.</param>
    public FlowCurve(double[] exceedancesPct, double[] flowsM3s) =>
        (_exceedancesPct, _flowsM3s, _line) = (
            exceedancesPct,
            flowsM3s,
            LinearSpline.InterpolateSorted(exceedancesPct, flowsM3s)
        );

    /// <summary>1, 2 … 100, at which curves are fitted and compared.</summary>
    public static double[] Percents { get; } = [.. Enumerable.Range(1, 100).Select(pct => (double)pct)];

    /// <summary>By the trapezoid rule, which on Tsegaye's 13 points is his formula.</summary>
    public double MeanM3s =>
        _exceedancesPct
            .Prepend(0)
            .Zip(_exceedancesPct.Append(100), (from, to) => (At(from) + At(to)) / 2 * (to - from))
            .Sum() / 100;

    public static FlowCurve Tabulate(double[] exceedancesPct, Func<double, double> flowAt) =>
        new(exceedancesPct, Array.ConvertAll(exceedancesPct, pct => flowAt(pct)));

    /// <summary>At Weibull positions, 100·i/(n+1).</summary>
    public static FlowCurve Ranked(IEnumerable<double> flowsM3s) => AtRanks(flowsM3s, extra: 1);

    /// <summary>Paengwangthong's curve of twelve monthly flows, at 100·i/12.</summary>
    public static FlowCurve OfMonths(IEnumerable<double> flowsM3s) => AtRanks(flowsM3s, extra: 0);

    /// <summary>Tsegaye's: the share of flows above each bin's upper edge.</summary>
    public static FlowCurve Binned(IReadOnlyCollection<double> flowsM3s, IEnumerable<double> edgesM3s)
    {
        var points = edgesM3s
            .Append(0)
            .OrderDescending()
            .Select(edge => (Pct: 100.0 * flowsM3s.Count(flow => flow > edge) / flowsM3s.Count, Edge: edge))
            .Reverse()
            .DistinctBy(point => point.Pct)
            .Reverse()
            .ToArray();
        return points.Length < 2
            ? Ranked(flowsM3s)
            : new([.. points.Select(point => point.Pct)], [.. points.Select(point => point.Edge)]);
    }

    /// <summary>A lognormal curve with a mean of 1 and a given Q95.</summary>
    public static FlowCurve Lognormal(double q95Share)
    {
        var z = Normal.InvCDF(0, 1, 0.95);
        var deviation = Math.Sqrt(z * z - 2 * Math.Log(q95Share)) - z;
        return Tabulate([0.1, 0.5, .. Percents[..^1], 99.5, 99.9], pct =>
            Math.Exp(deviation * Normal.InvCDF(0, 1, 1 - pct / 100) - deviation * deviation / 2)
        );
    }

    public double At(double exceedancePct) =>
        _line.Interpolate(Math.Clamp(exceedancePct, _exceedancesPct[0], _exceedancesPct[^1]));

    public FlowCurve Times(double factor) => new(_exceedancesPct, Array.ConvertAll(_flowsM3s, flow => flow * factor));

    /// <summary>Rojanamon's ER: the error of this curve in percent of a measured one.</summary>
    public double ErrorPct(FlowCurve measured) =>
        100
        * Math.Sqrt(
            Percents.Sum(pct => Math.Pow(At(pct) - measured.At(pct), 2))
                / Percents.Sum(pct => Math.Pow(measured.At(pct), 2))
        );

    private static FlowCurve AtRanks(IEnumerable<double> flowsM3s, int extra)
    {
        double[] sorted = [.. flowsM3s.Where(double.IsFinite).OrderDescending()];
        return sorted is [var only]
            ? new([0, 100], [only, only])
            : new([.. sorted.Select((_, i) => 100.0 * (i + 1) / (sorted.Length + extra))], sorted);
    }
}
