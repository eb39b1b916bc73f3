using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Weather;

/// <summary>Flags the stored readings of any source as the model sees them.</summary>
internal static class ReadingFlags
{
    /// <summary>
    /// A plant holds full load for days and stops at will, so a meter is judged by its capacity alone.
    /// </summary>
    public static Reading[] Apply(Session session, Basin basin, GaugeSettings gauge, IEnumerable<Reading> readings) =>
        gauge switch
        {
            { SideSource: not null } => [.. readings],
            { MeteredSite: { } site } => MeterScreening.Flag(readings, basin.CapacityKw(site)),
            _ => new GaugeScreening(session, basin, gauge.Id).Flag(readings),
        };
}
