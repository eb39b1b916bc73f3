namespace HydroStream.Hydrology.Learning;

/// <summary>What a basin's own weather says about its climate. Every month counts alike, whatever its gaps.</summary>
internal sealed record ClimateTraits
{
    public required double PrecipitationMmPerDay { get; init; }

    /// <summary>Potential evaporation by Oudin's formula, over precipitation.</summary>
    public required double Aridity { get; init; }

    public required double TemperatureC { get; init; }

    /// <summary>The standard deviation of the twelve monthly mean temperatures.</summary>
    public required double TemperatureSwingC { get; init; }

    /// <summary>The typical change of the mean temperature from one day to the next.</summary>
    public required double DayToDayC { get; init; }

    /// <summary>The mean range of temperature within a day. It is zero for daily weather.</summary>
    public required double DailyRangeC { get; init; }

    /// <summary>The share of precipitation that falls as snow.</summary>
    public required double SnowShare { get; init; }

    /// <summary>The standard deviation of the twelve monthly means of precipitation, over their mean.</summary>
    public required double RainSwing { get; init; }

    /// <summary>It is positive where the warm months are the wet ones, and negative where the cold ones are.</summary>
    public required double SummerRain { get; init; }

    /// <summary>It is positive where autumn is wetter than spring.</summary>
    public required double AutumnRain { get; init; }

    public required double WetDayShare { get; init; }

    /// <summary>The precipitation of the day on which the average drop falls.</summary>
    public required double StormMm { get; init; }

    /// <summary>The correlation of precipitation between one day and the next.</summary>
    public required double RainPersistence { get; init; }

    /// <summary>The share of precipitation that exceeds the potential evaporation of its month.</summary>
    public required double SurplusShare { get; init; }

    /// <summary>The share of potential evaporation that exceeds the precipitation of its month.</summary>
    public required double DeficitShare { get; init; }
}
