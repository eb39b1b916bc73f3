using HydroStream.Configuration;

namespace HydroStream.Pipeline.Projection;

/// <summary>Removes a basin from InfluxDB. The projector cannot, since it only visits configured basins.</summary>
internal static class BasinPoints
{
    public static void Delete(InfluxSettings settings, string basinId)
    {
        using var influx = new InfluxConnection(settings);
        influx.PrepareDatabase();
        influx.Delete([$"DELETE WHERE basin = {InfluxConnection.Quoted(basinId)}"]);
    }
}
