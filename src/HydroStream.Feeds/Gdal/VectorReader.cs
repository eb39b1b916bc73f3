using System.Globalization;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>A shape from a vector file, as well-known binary, with the value of one of its fields.</summary>
internal readonly record struct VectorShape(byte[] Wkb, double? Value);

/// <summary>Reads vector files in any format and coordinate system that GDAL knows.</summary>
internal static unsafe class VectorReader
{
    private const int PolygonDimension = 2;

    /// <summary>Tells for each cell of the grid whether its centre lies inside one of the file's polygons.</summary>
    public static bool[] RasterisePolygons(string path, RasterLayout layout, CellGrid grid)
    {
        using var source = Open(path);
        var driver = GdalApi.GDALGetDriverByName("MEM");
        using var mask = GdalApi.GDALCreate(
            driver,
            path: "",
            layout.Width,
            layout.Height,
            bands: 1,
            GdalApi.Byte,
            options: null
        );
        using var crs = layout.Crs?.Open();
        _ = GdalApi.GDALSetGeoTransform(mask, layout.GeoTransform);
        foreach (var layer in Layers(source))
        {
            BurnPolygons(path, layer, crs, mask);
        }

        var isInside = new bool[grid.Length];
        var band = GdalApi.GDALGetRasterBand(mask, Raster.FirstBand);
        var window = RasterWindow.Whole(grid.Width, grid.Height);
        fixed (bool* buffer = &isInside[grid.Cell(0, 0)])
        {
            GdalApi.CopyWindow(band, write: false, window, buffer, GdalApi.Byte, grid.Stride);
        }
        return isInside;
    }

    /// <summary>Reads every shape of every layer into one coordinate system.</summary>
    /// <param name="path">The file.</param>
    /// <param name="assumed">The system of a layer that names none and has no latitude field.</param>
    /// <param name="target">The system wanted.</param>
    /// <param name="field">A field of numbers to read with each shape, if it is there.</param>
    public static List<VectorShape> Read(string path, Crs assumed, Crs target, string? field)
    {
        using var source = Open(path);
        using var targetCrs = target.Open();
        using var assumedCrs = assumed.Open();
        using var wgs84 = Crs.Wgs84.Open();
        var shapes = new List<VectorShape>();
        foreach (var layer in Layers(source))
        {
            var layerCrs = GdalApi.OGR_L_GetSpatialRef(layer);
            var hasCrs = layerCrs != 0;
            using var fromWgs84 = GdalApi.OCTNewCoordinateTransformation(wgs84, targetCrs);
            using var fromLayer = hasCrs
                ? GdalApi.OCTNewCoordinateTransformation(layerCrs, targetCrs)
                : GdalApi.OCTNewCoordinateTransformation(assumedCrs, targetCrs);
            foreach (var feature in Features(layer))
            {
                var geometry = GdalApi.OGR_F_GetGeometryRef(feature);
                if (geometry == 0)
                {
                    continue;
                }
                // Without a coordinate system, a latitude field shows that the positions are in WGS 84.
                var isInDegrees = !hasCrs && HasLatitudeField(feature);
                var wkb = ToWkb(path, geometry, isInDegrees ? fromWgs84 : fromLayer);
                var value = field is null ? null : ReadNumber(path, feature, field);
                shapes.Add(new VectorShape(wkb, value));
            }
        }
        return shapes;
    }

    private static DatasetHandle Open(string path) => GdalApi.Open(path, GdalApi.OpenVector, expected: "a vector file");

    private static IEnumerable<nint> Layers(DatasetHandle dataset)
    {
        for (var index = 0; index < GdalApi.GDALDatasetGetLayerCount(dataset); index++)
        {
            yield return GdalApi.GDALDatasetGetLayer(dataset, index);
        }
    }

    /// <summary>Each feature is valid only until the next is asked for.</summary>
    private static IEnumerable<FeatureHandle> Features(nint layer)
    {
        while (true)
        {
            using var feature = GdalApi.OGR_L_GetNextFeature(layer);
            if (feature.IsInvalid)
            {
                yield break;
            }
            yield return feature;
        }
    }

    private static void BurnPolygons(string path, nint layer, CrsHandle? maskCrs, DatasetHandle mask)
    {
        // If either side has no coordinate system, the two are taken to share one.
        var targetCrs = GdalApi.OGR_L_GetSpatialRef(layer) != 0 ? maskCrs : null;
        foreach (var feature in Features(layer))
        {
            var geometry = GdalApi.OGR_F_GetGeometryRef(feature);
            var isPolygon = geometry != 0 && GdalApi.OGR_G_GetDimension(geometry) == PolygonDimension;
            if (isPolygon && !TryBurn(geometry, targetCrs, mask))
            {
                throw new InputException(
                    $"{path}: a polygon cannot be laid on the terrain ({GdalApi.LastError}). "
                        + "Check its coordinate system."
                );
            }
        }
    }

    /// <summary>Sets the mask's cells inside a polygon to 1.</summary>
    private static bool TryBurn(nint polygon, CrsHandle? targetCrs, DatasetHandle mask)
    {
        if (targetCrs is not null && GdalApi.OGR_G_TransformTo(polygon, targetCrs) != GdalApi.Success)
        {
            return false;
        }
        var status = GdalApi.GDALRasterizeGeometries(
            mask,
            bandCount: 1,
            bands: Raster.FirstBand,
            geometryCount: 1,
            polygon,
            transformer: 0,
            argument: 0,
            burn: 1,
            options: 0,
            progress: 0,
            progressArgument: 0
        );
        return status == GdalApi.Success;
    }

    private static bool HasLatitudeField(FeatureHandle feature) =>
        GdalApi.OGR_F_GetFieldIndex(feature, "lat") >= 0 || GdalApi.OGR_F_GetFieldIndex(feature, "latitude") >= 0;

    /// <summary>Returns null if the field is absent or empty.</summary>
    private static double? ReadNumber(string path, FeatureHandle feature, string field)
    {
        var index = GdalApi.OGR_F_GetFieldIndex(feature, field);
        var text = index >= 0 ? GdalApi.ReadUtf8(GdalApi.OGR_F_GetFieldAsString(feature, index)) : "";
        if (text.Length == 0)
        {
            return null;
        }
        return double.TryParse(text, NumberStyles.Float, provider: null, out var value)
            ? value
            : throw new InputException($"{path}: `{field}` must be a number, not '{text}'.");
    }

    /// <summary>Curves become chains of straight lines, and heights are dropped.</summary>
    private static byte[] ToWkb(string path, nint geometry, TransformHandle transform)
    {
        var linear = GdalApi.OGR_G_GetLinearGeometry(geometry, stepDegrees: 0, options: 0);
        try
        {
            GdalApi.OGR_G_FlattenTo2D(linear);
            var wkb = new byte[GdalApi.OGR_G_WkbSize(linear)];
            var isTransformed = !transform.IsInvalid && GdalApi.OGR_G_Transform(linear, transform) == GdalApi.Success;
            var isExported =
                isTransformed && GdalApi.OGR_G_ExportToWkb(linear, littleEndian: 1, wkb) == GdalApi.Success;
            if (!isExported)
            {
                throw new InputException(
                    $"{path}: a shape cannot be laid on the terrain ({GdalApi.LastError}). Check its coordinate system."
                );
            }
            return wkb;
        }
        finally
        {
            GdalApi.OGR_G_DestroyGeometry(linear);
        }
    }
}
