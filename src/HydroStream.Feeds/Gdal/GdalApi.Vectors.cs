using System.Runtime.InteropServices;

namespace HydroStream.Feeds.Gdal;

// These are the functions of GDAL's C API for vectors.
internal static unsafe partial class GdalApi
{
    [LibraryImport(Library)]
    public static partial int GDALDatasetGetLayerCount(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial nint GDALDatasetGetLayer(DatasetHandle dataset, int index);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint GDALDatasetCreateLayer(
        DatasetHandle dataset,
        string name,
        CrsHandle crs,
        int geometryType,
        nint options
    );

    [LibraryImport(Library)]
    public static partial int GDALDatasetStartTransaction(DatasetHandle dataset, int force);

    [LibraryImport(Library)]
    public static partial int GDALDatasetCommitTransaction(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial nint OGR_L_GetSpatialRef(nint layer);

    [LibraryImport(Library)]
    public static partial nint OGR_L_GetLayerDefn(nint layer);

    [LibraryImport(Library)]
    public static partial FeatureHandle OGR_L_GetNextFeature(nint layer);

    [LibraryImport(Library)]
    public static partial int OGR_L_CreateField(nint layer, FieldHandle field, int approximate);

    [LibraryImport(Library)]
    public static partial int OGR_L_CreateFeature(nint layer, FeatureHandle feature);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial FieldHandle OGR_Fld_Create(string name, int type);

    [LibraryImport(Library)]
    public static partial void OGR_Fld_Destroy(nint field);

    [LibraryImport(Library)]
    public static partial FeatureHandle OGR_F_Create(nint definition);

    [LibraryImport(Library)]
    public static partial void OGR_F_Destroy(nint feature);

    [LibraryImport(Library)]
    public static partial nint OGR_F_GetGeometryRef(FeatureHandle feature);

    [LibraryImport(Library)]
    public static partial int OGR_F_SetGeometryDirectly(FeatureHandle feature, nint geometry);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial void OGR_F_SetFieldString(FeatureHandle feature, int field, string value);

    [LibraryImport(Library)]
    public static partial nint OGR_G_CreateGeometry(int type);

    [LibraryImport(Library)]
    public static partial void OGR_G_AddPoint_2D(nint geometry, double x, double y);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int OGR_F_GetFieldIndex(FeatureHandle feature, string name);

    [LibraryImport(Library)]
    public static partial nint OGR_F_GetFieldAsString(FeatureHandle feature, int field);

    [LibraryImport(Library)]
    public static partial int OGR_G_Transform(nint geometry, TransformHandle transform);

    [LibraryImport(Library)]
    public static partial nint OGR_G_GetLinearGeometry(nint geometry, double stepDegrees, nint options);

    [LibraryImport(Library)]
    public static partial void OGR_G_FlattenTo2D(nint geometry);

    [LibraryImport(Library)]
    public static partial void OGR_G_DestroyGeometry(nint geometry);

    [LibraryImport(Library)]
    public static partial int OGR_G_WkbSize(nint geometry);

    [LibraryImport(Library)]
    public static partial int OGR_G_ExportToWkb(nint geometry, int littleEndian, Span<byte> wkb);

    [LibraryImport(Library)]
    public static partial TransformHandle OCTNewCoordinateTransformation(nint from, CrsHandle to);

    [LibraryImport(Library)]
    public static partial int OGR_G_GetDimension(nint geometry);

    [LibraryImport(Library)]
    public static partial int OGR_G_TransformTo(nint geometry, CrsHandle crs);
}
