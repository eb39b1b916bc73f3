namespace HydroStream.Forecasting.Weather;

/// <summary>
/// One member of a weather ensemble. It is read from the store on demand and not kept, so that only the members being
/// run take memory.
/// </summary>
internal sealed class WeatherMember(Func<JoinedWeather> read)
{
    public JoinedWeather Read() => read();
}
