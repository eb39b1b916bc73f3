using System.Runtime.InteropServices;

namespace HydroStream.Storage;

/// <summary>The stored form of arrays and hourly series. Numbers are little-endian.</summary>
internal static class Codec
{
    /// <summary>The 32-bit words before the values of a series: its first hour, columns and count of values.</summary>
    private const int HeaderWords = 3;

    public static byte[] ToBytes<T>(T[] numbers)
        where T : unmanaged => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    public static T[] FromBytes<T>(ReadOnlySpan<byte> body)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(body).ToArray();

    /// <summary>Writes each series as a header followed by its values.</summary>
    public static byte[] Pack(params IReadOnlyList<HourlySeries> series)
    {
        var body = GC.AllocateUninitializedArray<byte>(
            series.Sum(one => HeaderWords + one.Values.Length) * sizeof(int)
        );
        var rest = MemoryMarshal.Cast<byte, int>(body.AsSpan());
        foreach (var one in series)
        {
            rest[0] = one.Range.Start.Index;
            rest[1] = one.Columns;
            rest[2] = one.Values.Length;
            MemoryMarshal.Cast<float, int>(one.Values.AsSpan()).CopyTo(rest[HeaderWords..]);
            rest = rest[(HeaderWords + one.Values.Length)..];
        }
        return body;
    }

    public static List<HourlySeries> Unpack(ReadOnlySpan<byte> body)
    {
        var series = new List<HourlySeries>();
        var rest = MemoryMarshal.Cast<byte, int>(body);
        while (!rest.IsEmpty)
        {
            var start = new Hour(rest[0]);
            var columns = rest[1];
            var valueCount = rest[2];
            var values = MemoryMarshal.Cast<int, float>(rest.Slice(HeaderWords, valueCount));
            series.Add(new HourlySeries(start, values.ToArray(), columns));
            rest = rest[(HeaderWords + valueCount)..];
        }
        return series;
    }
}
