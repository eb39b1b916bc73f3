namespace HydroStream.Hydrology.Runoff;

/// <summary>Potential evaporation from temperature and the sun's position (Oudin et al. 2005).</summary>
internal static class Oudin
{
    /// <summary>Evaporation grows with the day's mean temperature above this.</summary>
    public const double ThresholdC = -5;

    /// <summary>The days in which the year's cycle advances by one radian.</summary>
    private const double DaysPerRadian = 58.1;

    private const double MinZenithCosine = 0.001;

    /// <summary>The latent heat of water (28.5 W/m² for 1 mm a day) times the formula's scale of 100 °C.</summary>
    private const double WPerM2PerMmPerDegree = 2850;

    /// <summary>Each hour's share of the day's evaporation, from midnight to noon. The afternoon mirrors it.</summary>
    private static ReadOnlySpan<double> MorningShares => [0, 0, 0, 0, 0, 0, 0.035, 0.062, 0.079, 0.097, 0.110, 0.117];

    /// <summary>The day's evaporation for each degree above the threshold.</summary>
    public static double DailyMmPerDegree(double latitudeDeg, int dayOfYear)
    {
        var latitude = double.DegreesToRadians(latitudeDeg);
        var yearAngle = dayOfYear / DaysPerRadian;
        var declination = 0.4093 * Math.Sin(yearAngle - 1.405);
        var noonZenithCosine = Math.Max(Math.Cos(latitude - declination), MinZenithCosine);
        var dailyAmplitude = Math.Cos(latitude) * Math.Cos(declination);
        var sunsetAngle = Math.Acos(Math.Clamp(1 - noonZenithCosine / dailyAmplitude, -1, 1));
        var meanZenithCosine = noonZenithCosine + dailyAmplitude * (Math.Sin(sunsetAngle) / sunsetAngle - 1);
        var sunDistanceFactor = 1 + Math.Cos(yearAngle) / 30;
        var radiationWPerM2 = 446 * sunsetAngle * Math.Max(meanZenithCosine, MinZenithCosine) * sunDistanceFactor;
        return radiationWPerM2 / WPerM2PerMmPerDegree;
    }

    /// <summary>The share of the day's evaporation that falls in an hour of local solar time, 0 to 23.</summary>
    public static double HourShare(int solarHour) => MorningShares[Math.Min(solarHour, Hour.PerDay - 1 - solarHour)];
}
