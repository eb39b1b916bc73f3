namespace HydroStream.Feeds;

/// <summary>A unit, as the conversion from it to the standard one: mm over the interval, °C, m³/s, m or kW.</summary>
/// <param name="Factor">Multiplies the value.</param>
/// <param name="HoursPower">
/// The power of the interval's hours that multiplies the value: 1 turns a rate into an amount, -1 does the reverse.
/// </param>
/// <param name="PerArea">Whether the value is a depth, to be multiplied by the catchment's area.</param>
/// <param name="Offset">Added last.</param>
internal sealed record Unit(double Factor, int HoursPower = 0, bool PerArea = false, double Offset = 0)
{
    /// <summary>The standard unit of any quantity, which needs no conversion.</summary>
    public static Unit Standard { get; } = new(Factor: 1);

    /// <summary>The spelling to use in messages.</summary>
    public string? Name { get; init; }

    /// <summary>Whether it measures an amount, such as kWh, from which a rate is worked out.</summary>
    public bool IsAmount => HoursPower < 0;

    public double Convert(double value, TimeSpan interval, double areaKm2 = double.NaN)
    {
        var timeFactor = HoursPower == 0 ? 1 : Math.Pow(interval.TotalHours, HoursPower);
        var areaFactor = PerArea ? areaKm2 : 1;
        return value * Factor * timeFactor * areaFactor + Offset;
    }
}
