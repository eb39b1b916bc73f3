using Microsoft.Win32.SafeHandles;

namespace HydroStream.Feeds.Gdal;

/// <summary>A native object that we must free. Each kind below names the function that frees it.</summary>
internal abstract class OwnedHandle(Action<nint> release) : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    protected override bool ReleaseHandle()
    {
        release(handle);
        return true;
    }
}

internal sealed class DatasetHandle() : OwnedHandle(GdalApi.GDALClose);

internal sealed class CrsHandle() : OwnedHandle(GdalApi.OSRRelease);

internal sealed class TransformHandle() : OwnedHandle(GdalApi.OCTDestroyCoordinateTransformation);

internal sealed class FeatureHandle() : OwnedHandle(GdalApi.OGR_F_Destroy);

internal sealed class FieldHandle() : OwnedHandle(GdalApi.OGR_Fld_Destroy);

internal sealed class GroupHandle() : OwnedHandle(GdalApi.GDALGroupRelease);

internal sealed class ArrayHandle() : OwnedHandle(GdalApi.GDALMDArrayRelease);

internal sealed class DimensionHandle() : OwnedHandle(GdalApi.GDALDimensionRelease);

internal sealed class AttributeHandle() : OwnedHandle(GdalApi.GDALAttributeRelease);

internal sealed class TypeHandle() : OwnedHandle(GdalApi.GDALExtendedDataTypeRelease);
