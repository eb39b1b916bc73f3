namespace HydroStream.Forecasting.Verification;

/// <summary>The names under which forecasts are scored.</summary>
internal static class Methods
{
    /// <summary>The service's own forecast.</summary>
    public const string Own = "hydrostream";

    /// <summary>Those of its own forecasts that had archived weather runs, where only some had.</summary>
    public const string RealWeather = "real_weather";

    /// <summary>The forecasts that had archived runs, made again with the weather that came.</summary>
    public const string PerfectWeather = "perfect_weather";

    /// <summary>The model without correction by gauges.</summary>
    public const string Model = "model";

    public const string Persistence = "persistence";
    public const string Climatology = "climatology";
    public const string Accumulation = "accumulation";
}
