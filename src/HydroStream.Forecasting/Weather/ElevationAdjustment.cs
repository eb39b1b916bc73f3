using HydroStream.Feeds;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Forecasting.Weather;

/// <summary>Distributes a basin mean over the units: higher ones are colder and wetter, and the mean is kept.</summary>
internal sealed class ElevationAdjustment
{
    private readonly float[] _factors;
    private readonly float[] _offsets;

    public ElevationAdjustment(ReachTree tree, double? sourceElevationM, Quantity variable)
    {
        double ElevationM(int unit) => tree.Reaches[unit].MeanElevationM ?? sourceElevationM ?? 0;
        double Wetness(int unit) => Altitude.RelativePrecipitation(ElevationM(unit));

        var referenceM = sourceElevationM ?? tree.MeanByArea(ElevationM);
        var meanWetness = tree.MeanByArea(Wetness);
        _factors = new float[tree.Count];
        _offsets = new float[tree.Count];
        for (var unit = 0; unit < tree.Count; unit++)
        {
            _factors[unit] = variable == Quantity.Precipitation ? (float)(Wetness(unit) / meanWetness) : 1;
            _offsets[unit] =
                variable == Quantity.Temperature ? (float)Altitude.WarmingC(referenceM, ElevationM(unit)) : 0;
        }
    }

    public void Distribute(float basinMean, Span<float> units)
    {
        for (var unit = 0; unit < _factors.Length; unit++)
        {
            units[unit] = basinMean * _factors[unit] + _offsets[unit];
        }
    }
}
