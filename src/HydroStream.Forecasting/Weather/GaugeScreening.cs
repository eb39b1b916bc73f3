using System.Collections.Concurrent;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Weather;

/// <summary>
/// Flags a gauge's readings in the light of the rain on its catchment. It goes by the weather and not by the model, so
/// that a calibration cannot change which readings it is fitted to.
/// </summary>
internal sealed class GaugeScreening(Session session, Basin basin, string gaugeId)
{
    /// <summary>Precipitation in colder air lies as snow, and does not move the river.</summary>
    private const float SnowBelowC = 1;

    // Only a long flat run needs the weather, so it is read a chunk at a time when it is asked for.
    private readonly ConcurrentDictionary<Hour, HourlySeries> _rainMmByChunk = [];

    /// <param name="readings">The readings, sorted by time.</param>
    public Reading[] Flag(IEnumerable<Reading> readings) => Screening.Flag(readings, RainMm);

    private float RainMm(Hour hour)
    {
        var chunkStart = hour - hour.PlaceIn(SeriesChunks.ChunkHours);
        return _rainMmByChunk.GetOrAdd(chunkStart, ReadRainMm)[hour];
    }

    private HourlySeries ReadRainMm(Hour chunkStart)
    {
        var hours = HourRange.From(chunkStart, SeriesChunks.ChunkHours);
        var forcing = new BasinWeather(session, basin).Past(hours).Forcing;
        var tree = basin.Catchment.Tree;
        var reach = basin.Station(gaugeId).Reach;

        var meanMm = new float[hours.Length];
        foreach (var unit in Enumerable.Range(0, tree.Count).Where(unit => tree.DrainsThrough(unit, reach)))
        {
            var areaShare = (float)(tree.Reaches[unit].AreaKm2 / tree.DrainedKm2[reach]);
            for (var i = 0; i < meanMm.Length; i++)
            {
                meanMm[i] += areaShare * LiquidMm(forcing, chunkStart + i, unit);
            }
        }
        return new HourlySeries(chunkStart, meanMm);
    }

    private static float LiquidMm(Forcing forcing, Hour hour, int unit)
    {
        var isSnow = forcing.TemperatureC.Has(hour) && forcing.TemperatureC.Row(hour)[unit] < SnowBelowC;
        return isSnow ? 0 : forcing.PrecipitationMm.Row(hour)[unit];
    }
}
