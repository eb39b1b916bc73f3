namespace HydroStream.Siting.Regional;

/// <summary>Tsegaye's (2018) share of rain that runs off, as a straight line in a catchment's total rain.</summary>
/// <param name="Intercept">The share at no rain.</param>
/// <param name="SlopePerM3s">Its change with rain, which is usually negative.</param>
/// <param name="LeastM3s">Below this rain the share is held constant.</param>
/// <param name="MostM3s">Above this rain the share is held constant.</param>
internal sealed record RunoffCoefficient(double Intercept, double SlopePerM3s, double LeastM3s, double MostM3s)
{
    private const double SecondsPerCommonYear = 365 * TimeSpan.SecondsPerDay;
    private const double M3PerMmKm2 = 1000;

    /// <summary>Converts a yearly depth times an area to a mean flow.</summary>
    public static double AsFlowM3s(double mmKm2) => mmKm2 * M3PerMmKm2 / SecondsPerCommonYear;

    public double FlowM3s(double rainM3s)
    {
        // The share is also held constant from the point where more rain would give less flow.
        var peakRainM3s = SlopePerM3s < 0 ? -Intercept / (2 * SlopePerM3s) : double.MaxValue;
        var upperLimitM3s = Math.Min(MostM3s, peakRainM3s);
        var limitedRainM3s = Math.Min(Math.Max(rainM3s, LeastM3s), upperLimitM3s);
        var share = Math.Clamp(Intercept + SlopePerM3s * limitedRainM3s, 0, 1);
        return rainM3s * share;
    }
}
