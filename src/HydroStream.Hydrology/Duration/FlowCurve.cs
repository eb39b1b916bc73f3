using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace HydroStream.Hydrology.Duration;

/// <summary>A flow-duration curve as a table. It is linear between its points, and constant beyond them.</summary>
internal sealed class FlowCurve
{
    private readonly double[] _exceedancesPct;
    private readonly double[] _flowsM3s;
    private readonly LinearSpline _line;

    /// <param name="exceedancesPct">At least two exceedances, rising.</param>
    /// <param name="flowsM3s">The flow at each.</param>
    public FlowCurve(double[] exceedancesPct, double[] flowsM3s)
    {
        _exceedancesPct = exceedancesPct;
        _flowsM3s = flowsM3s;
        _line = LinearSpline.InterpolateSorted(exceedancesPct, flowsM3s);
    }

    /// <summary>The exceedances 1, 2 … 100, at which curves are fitted and compared.</summary>
    public static double[] Percents { get; } = [.. Enumerable.Range(1, 100).Select(pct => (double)pct)];

    /// <summary>The mean flow by the trapezoid rule. On Tsegaye's 13 points, this is his formula.</summary>
    public double MeanM3s
    {
        get
        {
            var area = 0.0;
            var fromPct = 0.0;
            foreach (var toPct in _exceedancesPct.Append(100))
            {
                area += (At(fromPct) + At(toPct)) / 2 * (toPct - fromPct);
                fromPct = toPct;
            }
            return area / 100;
        }
    }

    public static FlowCurve Tabulate(double[] exceedancesPct, Func<double, double> flowAt) =>
        new(exceedancesPct, Array.ConvertAll(exceedancesPct, pct => flowAt(pct)));

    /// <summary>The curve of flows ranked at Weibull positions, 100·i/(n+1).</summary>
    public static FlowCurve Ranked(IEnumerable<double> flowsM3s) => AtRanks(flowsM3s, addedToCount: 1);

    /// <summary>Paengwangthong's curve of twelve monthly flows, at 100·i/12.</summary>
    public static FlowCurve OfMonths(IEnumerable<double> flowsM3s) => AtRanks(flowsM3s, addedToCount: 0);

    /// <summary>Tsegaye's curve, from the share of the flows that lie above each bin's upper edge.</summary>
    public static FlowCurve Binned(IReadOnlyCollection<double> flowsM3s, IEnumerable<double> edgesM3s)
    {
        double ExceedancePct(double edgeM3s) => 100.0 * flowsM3s.Count(flow => flow > edgeM3s) / flowsM3s.Count;

        // Empty bins give several edges the same exceedance. The lowest of those edges is kept.
        var risingEdgesM3s = edgesM3s.Append(0).Order().DistinctBy(ExceedancePct);
        double[] fallingEdgesM3s = [.. risingEdgesM3s.Reverse()];
        if (fallingEdgesM3s.Length < 2)
        {
            return Ranked(flowsM3s);
        }
        return new FlowCurve(Array.ConvertAll(fallingEdgesM3s, ExceedancePct), fallingEdgesM3s);
    }

    /// <summary>A lognormal curve with a mean of 1 and a given Q95.</summary>
    public static FlowCurve Lognormal(double q95Share)
    {
        // This solves ln Q95 = -z·σ - σ²/2 for σ, the standard deviation of ln Q.
        var z95 = Normal.InvCDF(mean: 0, stddev: 1, p: 0.95);
        var sigma = Math.Sqrt(z95 * z95 - 2 * Math.Log(q95Share)) - z95;

        double FlowAt(double exceedancePct)
        {
            var z = Normal.InvCDF(mean: 0, stddev: 1, 1 - exceedancePct / 100);
            return Math.Exp(sigma * z - sigma * sigma / 2);
        }

        return Tabulate([0.1, 0.5, .. Percents[..^1], 99.5, 99.9], FlowAt);
    }

    public double At(double exceedancePct) =>
        _line.Interpolate(Math.Clamp(exceedancePct, _exceedancesPct[0], _exceedancesPct[^1]));

    public FlowCurve ScaledBy(double factor) =>
        new(_exceedancesPct, Array.ConvertAll(_flowsM3s, flow => flow * factor));

    /// <summary>Rojanamon's ER: the error of this curve in percent of a measured one.</summary>
    public double ErrorPct(FlowCurve measured)
    {
        var squaredErrors = Percents.Sum(pct => Math.Pow(At(pct) - measured.At(pct), 2));
        var squaredFlows = Percents.Sum(pct => Math.Pow(measured.At(pct), 2));
        return 100 * Math.Sqrt(squaredErrors / squaredFlows);
    }

    private static FlowCurve AtRanks(IEnumerable<double> flowsM3s, int addedToCount)
    {
        double[] descending = [.. flowsM3s.Where(double.IsFinite)];
        Array.Sort(descending);
        Array.Reverse(descending);
        if (descending.Length == 1)
        {
            return new FlowCurve([0, 100], [descending[0], descending[0]]);
        }
        var ranks = Enumerable.Range(1, descending.Length);
        return new FlowCurve([.. ranks.Select(rank => 100.0 * rank / (descending.Length + addedToCount))], descending);
    }
}
