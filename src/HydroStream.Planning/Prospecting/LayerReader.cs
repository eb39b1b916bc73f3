using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting.Basins;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace HydroStream.Planning.Prospecting;

/// <summary>A shape from a GIS file, with the value of the field that was asked for.</summary>
internal readonly record struct LayerFeature(Geometry Shape, double? Value);

/// <summary>Reads the user's GIS files into the local coordinate system of a search.</summary>
internal sealed class LayerReader(RoutedTerrain land, Crs localCrs)
{
    public List<LayerFeature> Read(FilePath path, string? field = null)
    {
        var wkbReader = new WKBReader { IsStrict = false };
        var features = new List<LayerFeature>();
        foreach (var feature in VectorReader.Read(path.Full, land.Crs, localCrs, field))
        {
            var parts = SplitMixedCollection(wkbReader.Read(feature.Wkb));
            features.AddRange(parts.Where(part => !part.IsEmpty).Select(part => new LayerFeature(part, feature.Value)));
        }
        if (features.Count == 0)
        {
            throw new InputException(
                $"{path.Full}: it holds no points, lines or polygons. "
                    + "Save it from a GIS with its geometry, as GeoPackage or GeoJSON."
            );
        }
        return features;
    }

    /// <summary>A mixed collection is taken apart, because areas and lines are judged differently.</summary>
    private static Geometry[] SplitMixedCollection(Geometry shape) =>
        shape.OgcGeometryType == OgcGeometryType.GeometryCollection ? ((GeometryCollection)shape).Geometries : [shape];
}
