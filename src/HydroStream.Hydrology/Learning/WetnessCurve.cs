using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace HydroStream.Hydrology.Learning;

/// <summary>A long-term mean, of flow or power, as it depends on the wetness of a <see cref="WaterBalance"/>.</summary>
/// <param name="Wetnesses">The degrees of wetness that were tried, rising.</param>
/// <param name="Means">The mean at each.</param>
internal sealed record WetnessCurve(double[] Wetnesses, double[] Means)
{
    public double At(double wetness) => CubicSpline.InterpolatePchipSorted(Wetnesses, Means).Interpolate(wetness);

    /// <summary>
    /// The lowest wetness that gives a mean, or else the one that comes nearest. More water can mean less power, where
    /// floods stop a plant, so there may be a second.
    /// </summary>
    public double WetnessFor(double wantedMean)
    {
        var above = Array.FindIndex(Means, mean => mean >= wantedMean);
        if (above < 0)
        {
            return Wetnesses[Array.IndexOf(Means, Means.Max())];
        }
        if (above == 0)
        {
            return Wetnesses[0];
        }
        return Bisection.FindRoot(wetness => At(wetness) - wantedMean, Wetnesses[above - 1], Wetnesses[above], 1e-6);
    }
}
