using HydroStream.Hydrology.Runoff;

namespace HydroStream.Feeds.Weather;

/// <summary>A weather model's mountains are smoother than the real ones, and its temperatures hold on its own ground.</summary>
internal static class Ground
{
    /// <summary>Turns geopotential into height.</summary>
    public const double Gravity = 9.80665;

    public static float[]? HeightsM(IEnumerable<WeatherField> fields) =>
        fields.FirstOrDefault(field => field is { Variable: Quantity.Level, IsGap: false })?.Values;

    /// <summary>The weather among the fields, with temperatures moved to the units' heights where both heights are known.</summary>
    public static List<WeatherField> Adjust(List<WeatherField> fields, float[]? groundM, IReadOnlyList<double>? unitsM)
    {
        var modelM = HeightsM(fields) ?? groundM;
        return
        [
            .. fields
                .Where(field => field.Variable != Quantity.Level)
                .Select(field =>
                    field.Variable != Quantity.Temperature || modelM is null || unitsM is null
                        ? field
                        : field with
                        {
                            Values =
                            [
                                .. field.Values.Select(
                                    (c, unit) => (float)(c + Altitude.WarmingC(modelM[unit], unitsM[unit]))
                                ),
                            ],
                        }
                ),
        ];
    }
}
