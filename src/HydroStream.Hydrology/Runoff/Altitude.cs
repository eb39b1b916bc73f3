namespace HydroStream.Hydrology.Runoff;

/// <summary>How weather changes with height, after Valéry, Andréassian and Perrin (2010).</summary>
internal static class Altitude
{
    private const double LapseCPerM = 0.0055;
    private const double PrecipitationGradientPerM = 0.00041;

    /// <summary>Precipitation does not increase any further above this elevation.</summary>
    private const double WettestM = 4000;

    /// <summary>What to add to a temperature at one height to get that at another.</summary>
    public static double WarmingC(double fromM, double toM) => (fromM - toM) * LapseCPerM;

    /// <summary>Precipitation relative to sea level.</summary>
    public static double RelativePrecipitation(double elevationM) =>
        Math.Exp(PrecipitationGradientPerM * Math.Min(elevationM, WettestM));
}
