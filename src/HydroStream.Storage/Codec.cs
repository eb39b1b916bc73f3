using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace HydroStream.Storage;

/// <summary>The stored form of every body. Numbers are little-endian.</summary>
internal static class Codec
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static byte[] ToJson<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Json);

    public static T FromJson<T>(ReadOnlySpan<byte> body) =>
        JsonSerializer.Deserialize<T>(body, Json)
        ?? throw new InvalidDataException($"A stored {typeof(T).Name} is null.");

    /// <summary>A short digest of some values, to notice when any of them changes.</summary>
    public static string Signature(params object?[] values) =>
        Convert.ToHexStringLower(SHA256.HashData(ToJson(values)), 0, 12);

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

    /// <summary>A line of JSON that describes the series, then the series.</summary>
    public static byte[] PackWith<T>(T header, params IReadOnlyList<HourlySeries> series) =>
        [.. ToJson(header), (byte)'\n', .. Pack(series)];

    public static (T Header, List<HourlySeries> Series) UnpackWith<T>(ReadOnlySpan<byte> body)
    {
        var end = body.IndexOf((byte)'\n');
        return (FromJson<T>(body[..end]), Unpack(body[(end + 1)..]));
    }
}
