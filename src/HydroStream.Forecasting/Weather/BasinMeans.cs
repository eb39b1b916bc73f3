using System.Numerics.Tensors;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using HydroStream.Hydrology.WeatherError;

namespace HydroStream.Forecasting.Weather;

/// <summary>Averages the weather of a basin's units by their areas.</summary>
internal sealed class BasinMeans(ReachTree tree)
{
    private readonly float[] _areaShares = AreaSharesOf(tree);

    public HourlySeries RainMm(Forcing forcing) => Of(forcing.PrecipitationMm);

    public HourlySeries TemperatureC(Forcing forcing) => Of(forcing.TemperatureC);

    /// <summary>The basin's mean weather on each of some days.</summary>
    public List<DayWeather> On(IEnumerable<LeadDay> days, Forcing forcing)
    {
        var rainMm = RainMm(forcing);
        var temperatureC = TemperatureC(forcing);
        return [.. days.Select(day => day.MeanOf(rainMm, temperatureC))];
    }

    private static float[] AreaSharesOf(ReachTree tree)
    {
        var totalKm2 = tree.AreaKm2;
        return [.. tree.Reaches.Select(reach => (float)(reach.AreaKm2 / totalKm2))];
    }

    private HourlySeries Of(HourlySeries byUnit)
    {
        if (byUnit.Columns != _areaShares.Length)
        {
            return byUnit;
        }
        var start = byUnit.Range.Start;
        var means = new float[byUnit.Range.Length];
        for (var i = 0; i < means.Length; i++)
        {
            means[i] = TensorPrimitives.Dot(byUnit.Row(start + i), _areaShares);
        }
        return new HourlySeries(start, means);
    }
}
