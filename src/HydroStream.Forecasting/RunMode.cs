namespace HydroStream.Forecasting;

/// <summary>How this process makes its forecasts.</summary>
/// <param name="PerfectWeather">Whether weather observed after now may stand in for a weather forecast.</param>
/// <param name="SetsTime">Whether the user has set the clock, as `run --until` does.</param>
internal sealed record RunMode(bool PerfectWeather, bool SetsTime = false)
{
    public static RunMode Live { get; } = new(PerfectWeather: false);

    /// <summary>Whether scheduled pulls follow the first, which may then leave some work to them.</summary>
    public bool HasSchedule { get; init; }

    /// <summary>Whether its forecasts are real ones, and not a what-if.</summary>
    public bool IsLive => !PerfectWeather && !SetsTime;
}
