using HydroStream.Hydrology.WeatherError;

namespace HydroStream.Forecasting.Weather;

/// <summary>One day of a weather forecast's lead.</summary>
/// <param name="Number">0 for the first 24 hours of the run.</param>
/// <param name="Hours">Those of its hours that are wanted.</param>
internal sealed record LeadDay(int Number, HourRange Hours)
{
    /// <summary>The day's means of a basin's hourly means. A short gap in precipitation counts as dry.</summary>
    public DayWeather MeanOf(HourlySeries rainMm, HourlySeries temperatureC)
    {
        var sumMm = Hours.EachHour().Where(rainMm.Has).Sum(hour => rainMm[hour]);
        var temperaturesC = Hours.EachHour().Where(temperatureC.Has).Select(hour => (double)temperatureC[hour]);
        return new DayWeather(
            (double)sumMm * Hour.PerDay / Hours.Length,
            temperaturesC.DefaultIfEmpty(double.NaN).Average()
        );
    }
}
