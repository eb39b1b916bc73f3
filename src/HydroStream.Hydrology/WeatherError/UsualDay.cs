namespace HydroStream.Hydrology.WeatherError;

/// <summary>The weather that is usual at some time of the year.</summary>
/// <param name="RainMmPerDay">The mean precipitation.</param>
/// <param name="TemperatureC">The mean temperature; NaN if there is none.</param>
/// <param name="DeviationC">The standard deviation of a day's mean temperature.</param>
internal readonly record struct UsualDay(double RainMmPerDay, double TemperatureC, double DeviationC)
{
    /// <summary>The deviation of a temperate climate, for a basin whose own is not known.</summary>
    public const double TemperateDeviationC = 3.5;

    /// <summary>A storm in a dry season is no surer than one in a wet season, so the scale has this floor.</summary>
    private const double MinRainScaleMmPerDay = 2;

    /// <summary>The amount to which the errors of rain are proportional.</summary>
    public double RainScaleMmPerDay => Math.Max(RainMmPerDay, MinRainScaleMmPerDay);

    /// <summary>
    /// A stand-in for a basin with under a year of weather: the mean of the forecast itself. Damping towards it keeps
    /// the forecast's amount, and only makes its timing less sure.
    /// </summary>
    public static UsualDay MeanOf(IReadOnlyCollection<DayWeather> days) =>
        new(
            days.Average(day => day.RainMmPerDay),
            days.Select(day => day.TemperatureC).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average(),
            TemperateDeviationC
        );
}
