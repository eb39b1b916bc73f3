namespace HydroStream.Hydrology.WeatherError;

/// <summary>One day of a past weather forecast, beside the weather that came.</summary>
/// <param name="Hours">The day.</param>
/// <param name="LeadDay">0 for a run's first day.</param>
/// <param name="Forecast">What was forecast.</param>
/// <param name="Observed">What came.</param>
/// <param name="Usual">What is usual then.</param>
internal sealed record ForecastPair(
    HourRange Hours,
    int LeadDay,
    DayWeather Forecast,
    DayWeather Observed,
    UsualDay Usual
)
{
    public bool HasTemperature => double.IsFinite(Forecast.TemperatureC + Observed.TemperatureC + Usual.TemperatureC);
}
