using System.Text.Json.Serialization;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Learning;

/// <summary>
/// What the networks are told of a basin, and how each value is scaled to the rivers of the training.
/// </summary>
/// <param name="Means">Each input's mean over those rivers.</param>
/// <param name="Deviations">Its standard deviation.</param>
/// <param name="Lowest">Its lowest value.</param>
/// <param name="Highest">Its highest value.</param>
internal sealed record NetworkInputs(double[] Means, double[] Deviations, double[] Lowest, double[] Highest)
{
    /// <summary>The inputs that describe the climate come first. Those of the land follow.</summary>
    private const int ClimateCount = 14;

    /// <summary>A daily range of this size gives an input of 1.</summary>
    private const double UsualDailyRangeC = 10;

    /// <summary>It is added to the relief, so that the logarithm does not tell one plain from another.</summary>
    private const double FlatReliefM = 20;

    /// <summary>The scaled inputs, the daily range, and whether the heights are unknown.</summary>
    [JsonIgnore]
    public int Count => Means.Length + 2;

    /// <summary>The inputs before scaling. Those that need heights are NaN for land that has none.</summary>
    public static double[] Unscaled(ClimateTraits climate, Reach land)
    {
        var reliefM = land.BandsM is [var lowestM, .., var highestM] ? highestM - lowestM + FlatReliefM : double.NaN;
        return
        [
            Math.Log(climate.PrecipitationMmPerDay),
            Math.Log(climate.Aridity),
            climate.TemperatureC,
            climate.TemperatureSwingC,
            climate.DayToDayC,
            Math.Sqrt(climate.SnowShare),
            climate.RainSwing,
            climate.SummerRain,
            climate.AutumnRain,
            climate.WetDayShare,
            Math.Log(climate.StormMm),
            climate.RainPersistence,
            climate.SurplusShare,
            climate.DeficitShare,
            Math.Log(land.AreaKm2),
            Math.Log(reliefM),
            Math.Log(reliefM / Math.Sqrt(land.AreaKm2)),
            Math.Sqrt(Math.Max(land.MeanElevationM ?? double.NaN, 0)),
        ];
    }

    /// <summary>
    /// The inputs in standard deviations. They are held within the range of the training, because a network's guess
    /// beyond it is worth nothing. An unknown input takes the mean.
    /// </summary>
    public double[] Scaled(ClimateTraits climate, Reach land)
    {
        var scaled = Unscaled(climate, land)
            .Select((value, i) => (Math.Clamp(value, Lowest[i], Highest[i]) - Means[i]) / Deviations[i])
            .Select(value => double.IsNaN(value) ? 0 : value);
        return [.. scaled, Math.Min(climate.DailyRangeC / UsualDailyRangeC, 2), land.BandsM.Length == 0 ? 1 : 0];
    }

    /// <summary>How far a climate lies outside the range of the training, in standard deviations.</summary>
    public double Strangeness(ClimateTraits climate, Reach land)
    {
        var distances = Unscaled(climate, land)[..ClimateCount]
            .Select((value, i) => (value - Math.Clamp(value, Lowest[i], Highest[i])) / Deviations[i]);
        return Math.Sqrt(distances.Sum(distance => distance * distance));
    }
}
