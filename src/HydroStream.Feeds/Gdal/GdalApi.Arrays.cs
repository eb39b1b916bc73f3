using System.Runtime.InteropServices;

namespace HydroStream.Feeds.Gdal;

// These are the functions of GDAL's C API for multidimensional arrays.
internal static unsafe partial class GdalApi
{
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

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial AttributeHandle GDALGroupGetAttribute(GroupHandle group, string name);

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
