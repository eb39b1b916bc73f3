using System.Runtime.InteropServices;

namespace HydroStream.Feeds.Gdal;

/// <summary>
/// The part of GDAL's C API that we use. A returned <c>nint</c> belongs to GDAL; a returned handle is ours to dispose.
/// </summary>
internal static unsafe partial class GdalApi
{
    // These are values of GDALDataType.
    public const int UnknownType = 0;
    public const int Byte = 1;
    public const int Float32 = 6;
    public const int Float64 = 7;

    // These are flags of GDALOpenEx.
    public const uint OpenRaster = 0x02;
    public const uint OpenVector = 0x04;
    public const uint OpenMultidimensional = 0x10;
    private const uint VerboseErrors = 0x40;

    /// <summary>What most functions return when they succeed. Those for arrays return true instead.</summary>
    public const int Success = 0;

    private const string Library = NativeLibraries.Gdal;
    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    /// <summary>Loads GDAL once. Its value is the address of HDF5's H5Eset_auto2, or 0 if HDF5 is absent.</summary>
    private static readonly Lazy<nint> Hdf5ErrorPrinterSetter = new(Load);

    public static string LastError => ReadUtf8(CPLGetLastErrorMsg());

    /// <summary>Makes GDAL ready for use on the calling thread.</summary>
    public static void Initialise()
    {
        // HDF5, beneath NetCDF, prints harmless failed look-ups unless it is told not to on every thread.
        var setErrorPrinter = (delegate* unmanaged<long, nint, nint, int>)Hdf5ErrorPrinterSetter.Value;
        if (setErrorPrinter is not null)
        {
            const long DefaultErrorStack = 0;
            setErrorPrinter(DefaultErrorStack, nint.Zero, nint.Zero);
        }
    }

    public static string ReadUtf8(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    /// <param name="path">The file.</param>
    /// <param name="kind">One of the Open flags.</param>
    /// <param name="expected">What the file should be, for messages: "a raster", for example.</param>
    public static DatasetHandle Open(string path, uint kind, string expected)
    {
        if (!Path.Exists(path))
        {
            throw new InputException(
                $"{path}: there is no such file. Check the path; it is relative to the configuration."
            );
        }
        Initialise();
        CPLErrorReset();

        // A table of points names its coordinates in one of the usual ways.
        var isPointTable = kind == OpenVector && path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        string?[]? options = isPointTable
            ? ["X_POSSIBLE_NAMES=lon*,x,easting*", "Y_POSSIBLE_NAMES=lat*,y,northing*", null]
            : null;
        var dataset = GDALOpenEx(Path.GetFullPath(path), kind | VerboseErrors, drivers: 0, options, siblings: 0);
        if (dataset.IsInvalid)
        {
            throw new InputException(
                $"{path}: this is not {expected}, or it is damaged or still being written ({LastError})."
            );
        }
        return dataset;
    }

    /// <summary>Turns a failure to write into an exception.</summary>
    public static void RequireWritten(bool succeeded, string path)
    {
        if (!succeeded)
        {
            throw new IOException($"{path} could not be written: {LastError}");
        }
    }

    /// <summary>Copies a window of a band into a buffer of the same size, or the buffer into the band.</summary>
    /// <returns>Whether it succeeded.</returns>
    public static bool CopyWindow(
        nint band,
        bool write,
        RasterWindow window,
        void* buffer,
        int bufferType,
        int rowBytes
    )
    {
        var status = GDALRasterIO(
            band,
            write ? 1 : 0,
            window.Column,
            window.Row,
            window.Width,
            window.Height,
            buffer,
            window.Width,
            window.Height,
            bufferType,
            pixelBytes: 0,
            rowBytes
        );
        return status == Success;
    }

    private static nint Load()
    {
        var gdal = NativeLibraries.LoadGdal();

        // Errors reach the user through exceptions, not GDAL's own printing.
        CPLSetErrorHandler(NativeLibrary.GetExport(gdal, "CPLQuietErrorHandler"));
        NativeLibrary.TryGetExport(gdal, "H5Eset_auto2", out var hdf5ErrorPrinterSetter);

        // Listing a folder of thousands of grids at every open would take longer than reading them.
        CPLSetConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", "TRUE");
        CPLSetConfigOption("GDAL_CACHEMAX", "32");
        GDALAllRegister();
        return hdf5ErrorPrinterSetter;
    }

    [LibraryImport(Library)]
    private static partial void GDALAllRegister();

    [LibraryImport(Library)]
    private static partial nint CPLSetErrorHandler(nint handler);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    private static partial void CPLSetConfigOption(string key, string value);

    [LibraryImport(Library)]
    private static partial nint CPLGetLastErrorMsg();

    [LibraryImport(Library)]
    private static partial void CPLErrorReset();

    [LibraryImport(Library)]
    public static partial void VSIFree(void* memory);

    [LibraryImport(Library)]
    public static partial void CSLDestroy(nint* list);
}
