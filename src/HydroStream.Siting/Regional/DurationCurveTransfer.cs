using HydroStream.Hydrology.Duration;

namespace HydroStream.Siting.Regional;

/// <summary>
/// Hughes and Smakhtin's (1996) transfer of a record: a site's flow has the same exceedance on its duration curve as
/// the source gauge's flow has on the gauge's.
/// </summary>
internal sealed class DurationCurveTransfer(FlowCurve source, FlowCurve site)
{
    /// <summary>This flow stands for a dry river, because zero has no logarithm.</summary>
    private const double DryM3s = 1e-9;

    /// <summary>A result up to this is dry too, since the logarithm and its inverse do not cancel exactly.</summary>
    private const double NearlyDryM3s = 1.001 * DryM3s;

    private readonly double[] _sourceLogs = LogFlows(source);
    private readonly double[] _siteLogs = LogFlows(site);

    /// <summary>The exceedances, in per cent, at which the two curves are compared.</summary>
    public static double[] ExceedancesPct { get; } =
    [0.01, 0.1, 1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99, 99.9, 99.99];

    public double SiteFlowM3s(double sourceM3s)
    {
        if (double.IsNaN(sourceM3s))
        {
            return double.NaN;
        }
        var siteM3s = Math.Exp(SiteLog(LogFlow(sourceM3s)));
        return siteM3s > NearlyDryM3s ? siteM3s : 0;
    }

    /// <summary>
    /// Both curves are straight between the same points in ln Q against the normal quantile, so the quantile cancels.
    /// </summary>
    private double SiteLog(double sourceLog)
    {
        var next = Array.FindIndex(_sourceLogs, log => log <= sourceLog);
        if (next == 0)
        {
            return _siteLogs[0];
        }
        if (next < 0)
        {
            return _siteLogs[^1];
        }
        var fraction = (sourceLog - _sourceLogs[next - 1]) / (_sourceLogs[next] - _sourceLogs[next - 1]);
        return double.Lerp(_siteLogs[next - 1], _siteLogs[next], fraction);
    }

    private static double LogFlow(double flowM3s) => Math.Log(Math.Max(flowM3s, DryM3s));

    private static double[] LogFlows(FlowCurve curve) =>
        Array.ConvertAll(ExceedancesPct, pct => LogFlow(curve.At(pct)));
}
