using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>A line, or a point when there is one vertex, with an int, double or string for each field of its layer.</summary>
internal sealed record Feature(IReadOnlyList<(double X, double Y)> Vertices, params IReadOnlyList<object?> Values);

internal sealed record Layer(string Name, IReadOnlyList<string> Fields, IReadOnlyList<Feature> Features);

/// <summary>Vector files in any format and coordinate system that GDAL reads.</summary>
internal static unsafe class Vectors
{
    private const int Point = 1,
        Line = 2;

    /// <summary>For each cell of the grid, whether its centre lies inside one of the file's polygons.</summary>
    public static bool[] Inside(string path, RasterLayout layout, CellGrid grid)
    {
        using var source = Native.Open(path, Native.OpenVector, "a vector file");
        using var canvas = Native.GDALCreate(
            Native.GDALGetDriverByName("MEM"),
            "",
            layout.Width,
            layout.Height,
            1,
            Native.Byte,
            null
        );
        using var crs = layout.Crs?.Open();
        _ = Native.GDALSetGeoTransform(canvas, layout.GeoTransform);
        for (var index = 0; index < Native.GDALDatasetGetLayerCount(source); index++)
        {
            var layer = Native.GDALDatasetGetLayer(source, index);
            while (Native.OGR_L_GetNextFeature(layer) is { IsInvalid: false } feature)
            {
                using var owned = feature;
                if (
                    Native.OGR_F_GetGeometryRef(feature) is var geometry and not 0
                    && Native.OGR_G_GetDimension(geometry) == 2
                    && (
                        crs is not null
                            && Native.OGR_L_GetSpatialRef(layer) != 0
                            && Native.OGR_G_TransformTo(geometry, crs) != 0
                        || Native.GDALRasterizeGeometries(canvas, 1, 1, 1, geometry, 0, 0, 1, 0, 0, 0) != 0
                    )
                )
                {
                    throw new InputException(
                        $"{path}: a polygon cannot be laid on the terrain ({Native.LastError}). Check its coordinate system."
                    );
                }
            }
        }
        var inside = new bool[grid.Length];
        fixed (bool* data = &inside[grid.Cell(0, 0)])
        {
            _ = Native.GDALRasterIO(
                Native.GDALGetRasterBand(canvas, 1),
                0,
                0,
                0,
                grid.Width,
                grid.Height,
                data,
                grid.Width,
                grid.Height,
                Native.Byte,
                1,
                grid.Stride
            );
        }
        return inside;
    }

    /// <summary>Every shape of every layer, in one coordinate system.</summary>
    /// <param name="path">The file.</param>
    /// <param name="assumed">For a layer that names none, unless its fields are latitude and longitude.</param>
    /// <param name="target">The system wanted.</param>
    /// <param name="field">A field of numbers to read with each shape, if it is there.</param>
    public static List<(byte[] Wkb, double? Value)> Read(string path, Crs assumed, Crs target, string? field)
    {
        using var source = Native.Open(path, Native.OpenVector, "a vector file");
        using CrsHandle to = target.Open(),
            unnamed = assumed.Open(),
            globe = Crs.Wgs84.Open();
        var shapes = new List<(byte[], double?)>();
        for (var index = 0; index < Native.GDALDatasetGetLayerCount(source); index++)
        {
            var layer = Native.GDALDatasetGetLayer(source, index);
            using TransformHandle fromGlobe = Native.OCTNewCoordinateTransformation(globe, to),
                fromOwn = Native.OGR_L_GetSpatialRef(layer) is not 0 and var own
                    ? Native.OCTNewCoordinateTransformation(own, to)
                    : Native.OCTNewCoordinateTransformation(unnamed, to);
            while (Native.OGR_L_GetNextFeature(layer) is { IsInvalid: false } feature)
            {
                using var owned = feature;
                var inDegrees =
                    Native.OGR_L_GetSpatialRef(layer) == 0
                    && Math.Max(
                        Native.OGR_F_GetFieldIndex(feature, "lat"),
                        Native.OGR_F_GetFieldIndex(feature, "latitude")
                    ) >= 0;
                var text =
                    field is not null && Native.OGR_F_GetFieldIndex(feature, field) is >= 0 and var at
                        ? Native.Text(Native.OGR_F_GetFieldAsString(feature, at))
                        : "";
                if (Native.OGR_F_GetGeometryRef(feature) is var geometry and not 0)
                {
                    shapes.Add(
                        (
                            Wkb(path, geometry, inDegrees ? fromGlobe : fromOwn),
                            text.Length == 0 ? null
                            : double.TryParse(text, System.Globalization.NumberStyles.Float, null, out var value)
                                ? value
                            : throw new InputException($"{path}: `{field}` must be a number, not '{text}'.")
                        )
                    );
                }
            }
        }
        return shapes;
    }

    /// <summary>A GeoPackage, or GeoJSON of one layer, by the path's ending.</summary>
    public static void Write(string path, Crs? crs, params IEnumerable<Layer> layers)
    {
        Native.Start();
        File.Delete(path);
        var inOne = path.EndsWith(".gpkg", StringComparison.Ordinal);
        using var dataset = Native.GDALCreate(
            Native.GDALGetDriverByName(inOne ? "GPKG" : "GeoJSON"),
            path,
            0,
            0,
            0,
            0,
            null
        );
        using var system = crs?.Open() ?? new CrsHandle();
        Native.Require(!dataset.IsInvalid && (!inOne || Native.GDALDatasetStartTransaction(dataset, 0) == 0), path);
        foreach (var layer in layers)
        {
            var first = layer.Features.Count > 0 ? layer.Features[0] : null;
            var type = first?.Vertices.Count == 1 ? Point : Line;
            var target = Native.GDALDatasetCreateLayer(dataset, layer.Name, system, type, 0);
            Native.Require(target != 0, path);
            foreach (var (i, name) in layer.Fields.Index())
            {
                const int Integer = 0,
                    Real = 2,
                    Text = 4;
                using var field = Native.OGR_Fld_Create(
                    name,
                    layer
                        .Features.Select(feature => feature.Values[i])
                        .FirstOrDefault(value => value is not null) switch
                    {
                        int => Integer,
                        string => Text,
                        _ => Real,
                    }
                );
                Native.Require(Native.OGR_L_CreateField(target, field, 1) == 0, path);
            }
            foreach (var feature in layer.Features)
            {
                Native.Require(Add(target, type, feature), path);
            }
        }
        Native.Require(!inOne || Native.GDALDatasetCommitTransaction(dataset) == 0, path);
    }

    private static byte[] Wkb(string path, nint geometry, TransformHandle transform)
    {
        var straight = Native.OGR_G_GetLinearGeometry(geometry, 0, 0);
        try
        {
            Native.OGR_G_FlattenTo2D(straight);
            var wkb = new byte[Native.OGR_G_WkbSize(straight)];
            return
                !transform.IsInvalid
                && Native.OGR_G_Transform(straight, transform) == 0
                && Native.OGR_G_ExportToWkb(straight, 1, wkb) == 0
                ? wkb
                : throw new InputException(
                    $"{path}: a shape cannot be laid on the terrain ({Native.LastError}). Check its coordinate system."
                );
        }
        finally
        {
            Native.OGR_G_DestroyGeometry(straight);
        }
    }

    private static bool Add(nint layer, int type, Feature feature)
    {
        using var written = Native.OGR_F_Create(Native.OGR_L_GetLayerDefn(layer));
        var geometry = Native.OGR_G_CreateGeometry(type);
        foreach (var (x, y) in feature.Vertices)
        {
            Native.OGR_G_AddPoint_2D(geometry, x, y);
        }
        foreach (var (i, value) in feature.Values.Index().Where(pair => pair.Item is not null))
        {
            Native.OGR_F_SetFieldString(written, i, $"{value}");
        }
        return Native.OGR_F_SetGeometryDirectly(written, geometry) == 0
            && Native.OGR_L_CreateFeature(layer, written) == 0;
    }
}
