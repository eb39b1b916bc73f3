using System.Runtime.InteropServices;

namespace HydroStream.Storage;

/// <summary>The stored form of arrays and hourly series. Numbers are little-endian.</summary>
internal static class Codec
{
    public static byte[] ToBytes<T>(T[] numbers)
        where T : unmanaged => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    public static T[] FromBytes<T>(ReadOnlySpan<byte> body)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(body).ToArray();

    /// <summary>For each series its first hour, its columns and its count of values, then the values.</summary>
    public static byte[] Pack(params IReadOnlyList<HourlySeries> series)
    {
        var body = GC.AllocateUninitializedArray<byte>(series.Sum(one => 3 + one.Values.Length) * sizeof(int));
        var rest = MemoryMarshal.Cast<byte, int>(body.AsSpan());
        foreach (var one in series)
        {
            (rest[0], rest[1], rest[2]) = (one.Range.Start.Index, one.Columns, one.Values.Length);
            MemoryMarshal.Cast<float, int>(one.Values.AsSpan()).CopyTo(rest[3..]);
            rest = rest[(3 + one.Values.Length)..];
        }
        return body;
    }

    public static List<HourlySeries> Unpack(ReadOnlySpan<byte> body)
    {
        var series = new List<HourlySeries>();
        for (var rest = MemoryMarshal.Cast<byte, int>(body); !rest.IsEmpty; rest = rest[(3 + rest[2])..])
        {
            series.Add(
                new(new Hour(rest[0]), MemoryMarshal.Cast<int, float>(rest.Slice(3, rest[2])).ToArray(), rest[1])
            );
        }
        return series;
    }
}
