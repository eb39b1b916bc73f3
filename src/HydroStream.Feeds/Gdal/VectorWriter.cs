namespace HydroStream.Feeds.Gdal;

/// <summary>Writes layers of points and lines for a GIS.</summary>
internal static class VectorWriter
{
    // These are values of OGRwkbGeometryType.
    private const int PointGeometry = 1;
    private const int LineGeometry = 2;

    // These are values of OGRFieldType.
    private const int IntegerField = 0;
    private const int RealField = 2;
    private const int StringField = 4;

    /// <summary>Writes a GeoPackage if the path ends in .gpkg, and otherwise GeoJSON, which holds one layer.</summary>
    public static void Write(string path, Crs? crs, params IEnumerable<VectorLayer> layers)
    {
        GdalApi.Initialise();
        File.Delete(path);
        var isGeoPackage = path.EndsWith(".gpkg", StringComparison.Ordinal);
        var driver = GdalApi.GDALGetDriverByName(isGeoPackage ? "GPKG" : "GeoJSON");
        using var dataset = GdalApi.GDALCreate(
            driver,
            path,
            width: 0,
            height: 0,
            bands: 0,
            GdalApi.UnknownType,
            options: null
        );
        using var crsHandle = crs?.Open() ?? new CrsHandle();
        GdalApi.RequireWritten(!dataset.IsInvalid, path);

        // A GeoPackage is a database, which would otherwise commit each feature by itself.
        if (isGeoPackage)
        {
            GdalApi.RequireWritten(GdalApi.GDALDatasetStartTransaction(dataset, force: 0) == GdalApi.Success, path);
        }
        foreach (var layer in layers)
        {
            WriteLayer(path, dataset, crsHandle, layer);
        }
        if (isGeoPackage)
        {
            GdalApi.RequireWritten(GdalApi.GDALDatasetCommitTransaction(dataset) == GdalApi.Success, path);
        }
    }

    private static void WriteLayer(string path, DatasetHandle dataset, CrsHandle crs, VectorLayer layer)
    {
        var holdsPoints = layer.Features.Count > 0 && layer.Features[0].Vertices.Count == 1;
        var geometryType = holdsPoints ? PointGeometry : LineGeometry;
        var target = GdalApi.GDALDatasetCreateLayer(dataset, layer.Name, crs, geometryType, options: 0);
        GdalApi.RequireWritten(target != 0, path);
        foreach (var (index, name) in layer.Fields.Index())
        {
            using var field = GdalApi.OGR_Fld_Create(name, FieldType(layer, index));
            GdalApi.RequireWritten(GdalApi.OGR_L_CreateField(target, field, approximate: 1) == GdalApi.Success, path);
        }
        foreach (var feature in layer.Features)
        {
            WriteFeature(path, target, geometryType, feature);
        }
    }

    private static int FieldType(VectorLayer layer, int field)
    {
        var values = layer.Features.Select(feature => feature.Values[field]);
        var firstValue = values.FirstOrDefault(value => value is not null);
        return firstValue switch
        {
            int => IntegerField,
            string => StringField,
            _ => RealField,
        };
    }

    private static void WriteFeature(string path, nint layer, int geometryType, VectorFeature feature)
    {
        using var target = GdalApi.OGR_F_Create(GdalApi.OGR_L_GetLayerDefn(layer));
        var geometry = GdalApi.OGR_G_CreateGeometry(geometryType);
        foreach (var vertex in feature.Vertices)
        {
            GdalApi.OGR_G_AddPoint_2D(geometry, vertex.X, vertex.Y);
        }
        foreach (var (field, value) in feature.Values.Index())
        {
            if (value is not null)
            {
                GdalApi.OGR_F_SetFieldString(target, field, $"{value}");
            }
        }
        GdalApi.RequireWritten(GdalApi.OGR_F_SetGeometryDirectly(target, geometry) == GdalApi.Success, path);
        GdalApi.RequireWritten(GdalApi.OGR_L_CreateFeature(layer, target) == GdalApi.Success, path);
    }
}
