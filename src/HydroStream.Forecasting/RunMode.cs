namespace HydroStream.Forecasting;

/// <summary>How this process makes its forecasts.</summary>
/// <param name="PerfectWeather">Whether weather observed after now may stand in for a weather forecast.</param>
/// <param name="SetsTime">Whether the user has set the clock, as `run --until` does.</param>
internal sealed record RunMode(bool PerfectWeather, bool SetsTime = false)
{
    public static RunMode Live { get; } = new(PerfectWeather: false);
}
