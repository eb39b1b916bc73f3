using HydroStream.Hydrology.Duration;

namespace HydroStream.Planning.Html;

/// <summary>What the plots of flow duration curves have in common.</summary>
internal static class DurationPlot
{
    public const string ExceedanceLabel = "Exceeded, % of the time";
    public const double Height = 380;

    public static IEnumerable<PlotPoint> Points(Func<double, double> flowAtExceedancePct) =>
        FlowCurve.Percents.Select(pct => new PlotPoint(pct, flowAtExceedancePct(pct)));
}
