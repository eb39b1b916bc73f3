using HydroStream.Forecasting.Basins;

namespace HydroStream.Api;

/// <summary>The catchments and rivers of the page's map, as GeoJSON.</summary>
internal static class MapLayers
{
    public static FeatureCollection Lines(BasinCatalog basins) =>
        new("FeatureCollection", basins.All.SelectMany(basin => FeaturesOf(basin, basins)));

    private static IEnumerable<Feature> FeaturesOf(Basin basin, BasinCatalog basins)
    {
        var geometry = basins.GeometryOf(basin);
        var outlines = geometry.Outlines.Select(ring =>
            FeatureOf("Polygon", [Coordinates(ring)], basin.Catchment.Tree.AreaKm2)
        );
        var rivers = geometry.Rivers.Select(river => FeatureOf("LineString", Coordinates(river.Course), river.AreaKm2));
        return outlines.Concat(rivers);
    }

    private static object[] Coordinates(IEnumerable<GeoPoint> points) =>
        [.. points.Select(point => new[] { point.Lon, point.Lat })];

    private static Feature FeatureOf(string type, object[] coordinates, double areaKm2) =>
        new("Feature", new Geometry(type, coordinates), new FeatureProperties(areaKm2));

    internal sealed record FeatureCollection(string Type, IEnumerable<Feature> Features);

    internal sealed record Feature(string Type, Geometry Geometry, FeatureProperties Properties);

    /// <summary>A line lists its points, and a polygon its rings.</summary>
    internal sealed record Geometry(string Type, object[] Coordinates);

    internal sealed record FeatureProperties(double AreaKm2);
}
