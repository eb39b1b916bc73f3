using HydroStream.Hydrology.Duration;

namespace HydroStream.Siting.Regional;

/// <summary>Hughes and Smakhtin's (1996) transfer: a site has its own flow at the exceedance that a gauge's has.</summary>
internal sealed class Transfer(FlowCurve source, FlowCurve site)
{
    /// <summary>Stands for a dry river, which has no logarithm.</summary>
    private const double TrickleM3s = 1e-9;

    private readonly double[] _source = Logs(source),
        _site = Logs(site);

    public static double[] Points { get; } = [0.01, 0.1, 1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99, 99.9, 99.99];

    /// <summary>Both curves are straight between the same points in ln Q against the normal quantile, so that quantile cancels.</summary>
    public double At(double sourceM3s)
    {
        var log = Math.Log(Math.Max(sourceM3s, TrickleM3s));
        var next = Array.FindIndex(_source, point => point <= log);
        var flowM3s = Math.Exp(
            next <= 0
                ? _site[next == 0 ? 0 : ^1]
                : double.Lerp(
                    _site[next - 1],
                    _site[next],
                    (log - _source[next - 1]) / (_source[next] - _source[next - 1])
                )
        );
        return double.IsNaN(sourceM3s) ? double.NaN
            : flowM3s > 1.001 * TrickleM3s ? flowM3s
            : 0;
    }

    private static double[] Logs(FlowCurve curve) =>
        Array.ConvertAll(Points, pct => Math.Log(Math.Max(curve.At(pct), TrickleM3s)));
}
