namespace HydroStream.Hydrology.WeatherError;

/// <summary>How a single weather forecast errs on one day of its lead.</summary>
/// <param name="RainWeight">The weight of its rain against the usual rain.</param>
/// <param name="RainDispersion">The variance of a day's rain, over the expected rain and the usual scale.</param>
/// <param name="TemperatureWeight">The weight of its temperature against the usual one.</param>
/// <param name="TemperatureSpread">The deviation of the error in temperature, over that of the usual weather.</param>
internal sealed record LeadError(
    double RainWeight,
    double RainDispersion,
    double TemperatureWeight,
    double TemperatureSpread
)
{
    /// <summary>Observed over forecast precipitation.</summary>
    public double RainFactor { get; init; } = 1;

    /// <summary>Observed less forecast temperature.</summary>
    public double WarmingC { get; init; }

    /// <summary>The forecast as the observing source would have reported it.</summary>
    public DayWeather WithoutBias(DayWeather forecast) =>
        new(RainFactor * forecast.RainMmPerDay, forecast.TemperatureC + WarmingC);

    /// <summary>The mean of the weather that follows such a forecast.</summary>
    public DayWeather Expected(DayWeather forecast, UsualDay usual)
    {
        var (rainMmPerDay, temperatureC) = WithoutBias(forecast);
        return new DayWeather(
            double.Lerp(usual.RainMmPerDay, rainMmPerDay, RainWeight),
            double.IsNaN(usual.TemperatureC)
                ? temperatureC
                : double.Lerp(usual.TemperatureC, temperatureC, TemperatureWeight)
        );
    }

    /// <summary>The part of the error that is left to add, where an ensemble's own spread has the rest.</summary>
    /// <param name="rainShare">The share of the variance of rain that is left.</param>
    /// <param name="temperatureShare">The same for temperature.</param>
    public LeadError Part(double rainShare, double temperatureShare) =>
        this with
        {
            RainWeight = double.Lerp(1, RainWeight, rainShare),
            RainDispersion = RainDispersion * rainShare,
            TemperatureWeight = double.Lerp(1, TemperatureWeight, temperatureShare),
            TemperatureSpread = TemperatureSpread * Math.Sqrt(temperatureShare),
        };
}
