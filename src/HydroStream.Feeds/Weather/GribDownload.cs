using HydroStream.Feeds.Grib;

namespace HydroStream.Feeds.Weather;

/// <summary>Prepares a downloaded GRIB file for the cache.</summary>
internal static class GribDownload
{
    public static ReadOnlyMemory<byte> Unpack(string source, byte[] bytes)
    {
        var grib = Archives.IsBzip2(bytes) ? Archives.DecompressBzip2(source, new MemoryStream(bytes)) : bytes;

        // Splitting throws on a truncated download, which must not reach the cache.
        GribFraming.Split(source, grib);
        return grib;
    }
}
