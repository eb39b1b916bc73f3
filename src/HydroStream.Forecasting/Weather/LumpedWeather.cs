using System.Numerics.Tensors;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Weather;

/// <summary>Reads some of a basin's units as one catchment, with their mean weather.</summary>
internal static class LumpedWeather
{
    /// <summary>The units' own weather is read in pieces of this length, which bounds the memory.</summary>
    private const int PieceHours = 12 * SeriesChunks.ChunkHours;

    /// <param name="weather">The basin's weather.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="hours">The hours that are wanted.</param>
    /// <param name="includes">Whether the unit with an index belongs to the catchment.</param>
    public static LumpedCatchment Read(BasinWeather weather, Basin basin, HourRange hours, Func<int, bool> includes)
    {
        var reaches = basin.Catchment.Tree.Reaches;
        var land = ReachTree.Merge([.. reaches.Where((_, unit) => includes(unit))]);
        float[] areaShares =
        [
            .. reaches.Select((reach, unit) => includes(unit) ? (float)(reach.AreaKm2 / land.AreaKm2) : 0),
        ];

        var means = new Forcing(new HourlySeries(hours), new HourlySeries(hours), new HourlySeries(hours));
        for (var start = hours.Start; start < hours.End; start += PieceHours)
        {
            var piece = weather.Past(HourRange.From(start, PieceHours).Intersect(hours)).Forcing;
            Average(piece.PrecipitationMm, areaShares, means.PrecipitationMm);
            Average(piece.TemperatureC, areaShares, means.TemperatureC);
            Average(piece.PetMm, areaShares, means.PetMm);
        }
        return new LumpedCatchment(land, basin.Climate, means);
    }

    private static void Average(HourlySeries byUnit, float[] areaShares, HourlySeries mean)
    {
        for (var hour = byUnit.Range.Start; hour < byUnit.Range.End; hour++)
        {
            mean.Row(hour)[0] = byUnit.Columns == 1 ? byUnit[hour] : TensorPrimitives.Dot(byUnit.Row(hour), areaShares);
        }
    }
}
