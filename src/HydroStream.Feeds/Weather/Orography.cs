using HydroStream.Hydrology.Runoff;

namespace HydroStream.Feeds.Weather;

/// <summary>
/// Corrects temperatures for a weather model's orography. Its mountains are smoother than the real ones, and its
/// temperatures hold at the height of its own ground.
/// </summary>
internal static class Orography
{
    private const double StandardGravityMs2 = 9.80665;

    /// <summary>Converts geopotential in m²/s² to height in m.</summary>
    public static Unit GeopotentialUnit { get; } = new(1 / StandardGravityMs2);

    /// <summary>Gives the model's height under each unit, or null if no field holds it.</summary>
    public static float[]? FindHeightsM(IEnumerable<WeatherField> fields) =>
        fields.FirstOrDefault(field => field is { Variable: Quantity.Level, IsGap: false })?.Values;

    /// <summary>
    /// Returns the fields without the orography. Temperatures are moved from the model's heights to the units', if both
    /// are known.
    /// </summary>
    /// <param name="fields">The weather, which may include the orography.</param>
    /// <param name="unitHeightsM">Each unit's real mean elevation.</param>
    /// <param name="fallbackHeightsM">The model's heights, for when the fields do not hold them.</param>
    public static List<WeatherField> CorrectTemperatures(
        List<WeatherField> fields,
        IReadOnlyList<double>? unitHeightsM,
        float[]? fallbackHeightsM = null
    )
    {
        var modelHeightsM = FindHeightsM(fields) ?? fallbackHeightsM;
        var weather = fields.FindAll(field => field.Variable != Quantity.Level);
        if (modelHeightsM is null || unitHeightsM is null)
        {
            return weather;
        }
        return weather.ConvertAll(field =>
            field.Variable == Quantity.Temperature ? ApplyLapseRate(field, modelHeightsM, unitHeightsM) : field
        );
    }

    private static WeatherField ApplyLapseRate(
        WeatherField field,
        float[] modelHeightsM,
        IReadOnlyList<double> unitHeightsM
    )
    {
        var temperaturesC = new float[field.Values.Length];
        for (var unit = 0; unit < temperaturesC.Length; unit++)
        {
            var warmingC = Altitude.WarmingC(modelHeightsM[unit], unitHeightsM[unit]);
            temperaturesC[unit] = (float)(field.Values[unit] + warmingC);
        }
        return field with { Values = temperaturesC };
    }
}
