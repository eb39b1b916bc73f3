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

    // Datasets and rasters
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

    // Coordinate systems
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

    // Vectors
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

    // Multidimensional arrays
    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial DatasetHandle GDALCreateMultiDimensional(
        nint driver,
        string path,
        nint groupOptions,
        nint options
    );

    [LibraryImport(Library)]
    public static partial GroupHandle GDALDatasetGetRootGroup(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial void GDALGroupRelease(nint group);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint* GDALGroupGetMDArrayNames(GroupHandle group, string?[] options);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial ArrayHandle GDALGroupOpenMDArray(GroupHandle group, string name, nint options);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial DimensionHandle GDALGroupCreateDimension(
        GroupHandle group,
        string name,
        string? type,
        string? direction,
        ulong size,
        nint options
    );

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial ArrayHandle GDALGroupCreateMDArray(
        GroupHandle group,
        string name,
        nuint count,
        ReadOnlySpan<nint> dimensions,
        TypeHandle type,
        nint options
    );

    [LibraryImport(Library)]
    public static partial void GDALMDArrayRelease(nint array);

    [LibraryImport(Library)]
    public static partial nint* GDALMDArrayGetDimensions(ArrayHandle array, out nuint count);

    [LibraryImport(Library)]
    public static partial void GDALReleaseDimensions(nint* dimensions, nuint count);

    [LibraryImport(Library)]
    public static partial void GDALDimensionRelease(nint dimension);

    [LibraryImport(Library)]
    public static partial nint GDALDimensionGetName(nint dimension);

    [LibraryImport(Library)]
    public static partial ulong GDALDimensionGetSize(nint dimension);

    [LibraryImport(Library)]
    public static partial nint GDALMDArrayGetUnit(ArrayHandle array);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int GDALMDArraySetUnit(ArrayHandle array, string unit);

    [LibraryImport(Library)]
    public static partial double GDALMDArrayGetScale(ArrayHandle array, out int present);

    [LibraryImport(Library)]
    public static partial double GDALMDArrayGetOffset(ArrayHandle array, out int present);

    [LibraryImport(Library)]
    public static partial double GDALMDArrayGetNoDataValueAsDouble(ArrayHandle array, out int present);

    [LibraryImport(Library)]
    public static partial CrsHandle GDALMDArrayGetSpatialRef(ArrayHandle array);

    [LibraryImport(Library)]
    public static partial TypeHandle GDALMDArrayGetDataType(ArrayHandle array);

    [LibraryImport(Library)]
    public static partial int GDALMDArrayRead(
        ArrayHandle array,
        ReadOnlySpan<long> start,
        ReadOnlySpan<nint> count,
        nint step,
        nint stride,
        TypeHandle type,
        Span<double> data,
        nint allocation,
        nuint allocated
    );

    [LibraryImport(Library)]
    public static partial int GDALMDArrayWrite(
        ArrayHandle array,
        ReadOnlySpan<long> start,
        ReadOnlySpan<nint> count,
        nint step,
        nint stride,
        TypeHandle type,
        ReadOnlySpan<double> data,
        nint allocation,
        nuint allocated
    );

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial AttributeHandle GDALMDArrayGetAttribute(ArrayHandle array, string name);

    [LibraryImport(Library)]
    public static partial nint GDALAttributeReadAsString(AttributeHandle attribute);

    [LibraryImport(Library)]
    public static partial void GDALAttributeRelease(nint attribute);

    [LibraryImport(Library)]
    public static partial TypeHandle GDALExtendedDataTypeCreate(int type);

    [LibraryImport(Library)]
    public static partial nuint GDALExtendedDataTypeGetSize(TypeHandle type);

    [LibraryImport(Library)]
    public static partial void GDALExtendedDataTypeRelease(nint type);
}
