namespace HydroStream.Forecasting;

/// <summary>How this process makes its forecasts.</summary>
/// <param name="PerfectWeather">Whether weather observed after now may stand in for a weather forecast.</param>
internal sealed record RunMode(bool PerfectWeather)
{
    public static RunMode Live { get; } = new(PerfectWeather: false);
}
