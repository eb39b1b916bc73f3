namespace HydroStream.Feeds.Gdal;

/// <summary>The unit of a DEM's heights.</summary>
internal enum HeightUnit
{
    M,
    Ft,
}
