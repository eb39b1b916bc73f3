using HydroStream.Hydrology.Correction;

namespace HydroStream.Hydrology.Learning;

/// <summary>
/// How far measured daily flow lay from the model's, on rivers of one kind that were left out of training.
/// </summary>
/// <param name="Kind">The kind of river.</param>
/// <param name="KnowsMean">Whether the model had been told each river's mean flow.</param>
/// <param name="FlowShares">The middle flow of each flow class, as a share of the modelled mean flow.</param>
/// <param name="LogErrors">The quantiles of log(measured / modelled), by flow class and then by level.</param>
internal sealed record UngaugedErrors(RiverKind Kind, bool KnowsMean, double[] FlowShares, double[][] LogErrors)
{
    private const double SnowFedShare = 0.4;
    private const double DryAridity = 0.9;

    public static RiverKind KindOf(ClimateTraits climate) =>
        climate switch
        {
            { SnowShare: >= SnowFedShare } => RiverKind.SnowFed,
            { Aridity: >= DryAridity } => RiverKind.Dry,
            _ => RiverKind.RainFed,
        };

    /// <summary>
    /// The errors of flows that are given as shares of the mean flow, widened or narrowed by a factor.
    /// </summary>
    public ErrorModel ToErrorModel(double width)
    {
        var scaled = Array.ConvertAll(LogErrors, levels => Array.ConvertAll(levels, error => error * width));
        return new ErrorModel(AgesHours: [0], FlowShares, [scaled]);
    }
}
