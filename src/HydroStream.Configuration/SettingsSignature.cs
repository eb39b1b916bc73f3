using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

/// <summary>A short digest of some settings. It is stored beside a result, to notice when they change.</summary>
internal static class SettingsSignature
{
    private const int DigestBytes = 12;

    /// <summary>
    /// How values are spelled before they are hashed. Stored signatures depend on every detail of it.
    /// </summary>
    public static JsonSerializerOptions Json { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    public static string Of(params object?[] values) => OfJson(JsonSerializer.SerializeToUtf8Bytes(values, Json));

    public static string OfJson(byte[] json) => Convert.ToHexStringLower(SHA256.HashData(json), 0, DigestBytes);
}
