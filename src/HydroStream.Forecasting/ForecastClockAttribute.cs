using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Forecasting;

/// <summary>
/// Asks for the time by which forecasts are made, which `run` and the demo set. It is registered under a key because
/// Quartz and the web server take the container's ordinary <see cref="TimeProvider"/>, and they need real time.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class ForecastClockAttribute() : FromKeyedServicesAttribute(ServiceKey)
{
    public const string ServiceKey = "forecast-clock";
}
