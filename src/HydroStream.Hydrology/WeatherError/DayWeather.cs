namespace HydroStream.Hydrology.WeatherError;

/// <summary>A basin's mean weather over a day, or over a part of one.</summary>
/// <param name="RainMmPerDay">The rate of precipitation.</param>
/// <param name="TemperatureC">The mean temperature; NaN if there is none.</param>
internal readonly record struct DayWeather(double RainMmPerDay, double TemperatureC);
