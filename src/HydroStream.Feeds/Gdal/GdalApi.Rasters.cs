using System.Runtime.InteropServices;

namespace HydroStream.Feeds.Gdal;

// These are the functions of GDAL's C API for datasets and rasters.
internal static unsafe partial class GdalApi
{
    [LibraryImport(Library, StringMarshalling = Utf8)]
    private static partial DatasetHandle GDALOpenEx(
        string path,
        uint flags,
        nint drivers,
        string?[]? options,
        nint siblings
    );

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint GDALGetDriverByName(string name);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial DatasetHandle GDALCreate(
        nint driver,
        string path,
        int width,
        int height,
        int bands,
        int type,
        string?[]? options
    );

    [LibraryImport(Library)]
    public static partial void GDALClose(nint dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterXSize(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterYSize(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterCount(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetGeoTransform(DatasetHandle dataset, Span<double> transform);

    [LibraryImport(Library)]
    public static partial int GDALSetGeoTransform(DatasetHandle dataset, ReadOnlySpan<double> transform);

    [LibraryImport(Library)]
    public static partial nint GDALGetProjectionRef(DatasetHandle dataset);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int GDALSetProjection(DatasetHandle dataset, string wkt);

    [LibraryImport(Library)]
    public static partial nint GDALGetRasterBand(DatasetHandle dataset, int band);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterNoDataValue(nint band, out int present);

    [LibraryImport(Library)]
    public static partial int GDALSetRasterNoDataValue(nint band, double value);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterScale(nint band, out int present);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterOffset(nint band, out int present);

    [LibraryImport(Library)]
    public static partial nint GDALGetRasterUnitType(nint band);

    [LibraryImport(Library)]
    private static partial int GDALRasterIO(
        nint band,
        int write,
        int column,
        int row,
        int width,
        int height,
        void* data,
        int bufferWidth,
        int bufferHeight,
        int type,
        int pixelBytes,
        int lineBytes
    );

    [LibraryImport(Library)]
    public static partial int GDALRasterizeGeometries(
        DatasetHandle dataset,
        int bandCount,
        in int bands,
        int geometryCount,
        in nint geometries,
        nint transformer,
        nint argument,
        in double burn,
        nint options,
        nint progress,
        nint progressArgument
    );
}
