using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Storage.Documents;

/// <summary>A line for the map.</summary>
internal sealed record RiverLine(IReadOnlyList<GeoPoint> Course, double AreaKm2);

/// <summary>The bulky part of a processed terrain, which only ingestors and maps need.</summary>
/// <param name="Crs">The terrain's coordinate system.</param>
/// <param name="Samples">Points all over each unit.</param>
/// <param name="Rivers">The larger streams.</param>
internal sealed record BasinGeometry(string? Crs, IReadOnlyList<AreaSample> Samples, IReadOnlyList<RiverLine> Rivers)
{
    /// <summary>Closed rings around the land that is modelled.</summary>
    public IReadOnlyList<IReadOnlyList<GeoPoint>> Outlines { get; init; } = [];

    public Footprint ToFootprint(ReachTree? tree = null)
    {
        var crs = Crs is null ? null : new Feeds.Gdal.Crs(Crs);
        if (tree?.Reaches[0].MeanElevationM is null)
        {
            return new Footprint(Samples, crs);
        }
        return new Footprint(Samples, crs)
        {
            UnitHeightsM = [.. tree.Reaches.Select(reach => reach.MeanElevationM ?? 0)],
        };
    }
}
