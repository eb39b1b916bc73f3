using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Converts a weather grid's numbers to mm, °C or m, with NaN for codes that mean no data.</summary>
/// <param name="variable">What the grid holds.</param>
/// <param name="unit">The grid's unit, or null if nothing states it.</param>
/// <param name="scale">The user's factor on the stored numbers, if any.</param>
/// <param name="interval">The time that a value covers, which turns a rate into an amount.</param>
internal sealed class GridValueConverter(Quantity variable, Unit? unit, double? scale, TimeSpan interval)
{
    public const double ZeroCelsiusK = 273.15;

    /// <summary>Packing leaves amounts slightly below zero. An amount below this is a code for no data.</summary>
    private const double LowestPackedAmountMm = -0.5;

    private const double NegligibleAmountMm = 1e-9;

    public double Convert(double raw)
    {
        var value = (unit ?? Unit.Standard).Convert(raw * (scale ?? 1), interval);
        return variable switch
        {
            Quantity.Level => value,
            Quantity.Temperature => CleanTemperature(raw, value),
            _ => CleanAmount(value),
        };
    }

    private static double CleanAmount(double amountMm) =>
        amountMm switch
        {
            < LowestPackedAmountMm => double.NaN,
            < NegligibleAmountMm => 0,
            _ => amountMm,
        };

    private double CleanTemperature(double raw, double temperature)
    {
        if (NumberParser.IsSentinel(raw) && scale is null)
        {
            return double.NaN;
        }
        var looksLikeKelvin = unit is null && temperature is > 150 and < 350;
        return looksLikeKelvin ? temperature - ZeroCelsiusK : temperature;
    }
}
