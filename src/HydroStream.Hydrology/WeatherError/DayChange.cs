using System.Numerics.Tensors;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Hydrology.WeatherError;

/// <summary>What one trace does to a day of forecast weather. It is the same in all of a basin's units.</summary>
/// <param name="RainFactor">Multiplies the precipitation.</param>
/// <param name="AddedMmPerHour">Is then added to it.</param>
/// <param name="WarmingC">Is added to the temperature.</param>
internal readonly record struct DayChange(double RainFactor, double AddedMmPerHour, double WarmingC)
{
    /// <summary>Changes some hours in place. Gaps stay gaps.</summary>
    public void ApplyTo(Forcing forcing, HourRange hours)
    {
        var rainMm = forcing.PrecipitationMm.Rows(hours);
        TensorPrimitives.Multiply(rainMm, (float)RainFactor, rainMm);
        TensorPrimitives.Add(rainMm, (float)AddedMmPerHour, rainMm);
        var temperatureC = forcing.TemperatureC.Rows(hours);
        TensorPrimitives.Add(temperatureC, (float)WarmingC, temperatureC);
    }
}
