using System.Runtime.InteropServices;

namespace HydroStream.Feeds.Gdal;

// These are the functions of GDAL's C API for coordinate systems.
internal static unsafe partial class GdalApi
{
    [LibraryImport(Library)]
    public static partial CrsHandle OSRNewSpatialReference(nint wkt);

    [LibraryImport(Library)]
    public static partial void OSRRelease(nint crs);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int OSRSetFromUserInput(CrsHandle crs, string definition);

    [LibraryImport(Library)]
    public static partial void OSRSetAxisMappingStrategy(CrsHandle crs, int strategy);

    [LibraryImport(Library)]
    public static partial int OSRExportToWkt(CrsHandle crs, out nint wkt);

    [LibraryImport(Library)]
    public static partial int OSRIsGeographic(CrsHandle crs);

    [LibraryImport(Library)]
    public static partial double OSRGetLinearUnits(CrsHandle crs, nint name);

    [LibraryImport(Library)]
    public static partial TransformHandle OCTNewCoordinateTransformation(CrsHandle from, CrsHandle to);

    [LibraryImport(Library)]
    public static partial void OCTDestroyCoordinateTransformation(nint transform);

    [LibraryImport(Library)]
    public static partial int OCTTransformEx(
        TransformHandle transform,
        int count,
        Span<double> x,
        Span<double> y,
        nint z,
        Span<int> succeeded
    );
}
