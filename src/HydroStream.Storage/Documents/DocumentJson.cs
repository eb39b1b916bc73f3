using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using HydroStream.Configuration;

namespace HydroStream.Storage.Documents;

/// <summary>A header that describes some series, and those series.</summary>
internal sealed record DescribedSeries<T>(T Header, List<HourlySeries> Series);

/// <summary>Writes and reads stored documents as JSON, under the names that <see cref="StoredNames"/> gives.</summary>
internal static class DocumentJson
{
    private static readonly JsonSerializerOptions ForSignatures = CreateOptions(UseStoredNames);

    public static JsonSerializerOptions Options { get; } = CreateOptions(RequireStoredNames, UseStoredNames);

    public static byte[] ToJson<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T FromJson<T>(ReadOnlySpan<byte> body) =>
        JsonSerializer.Deserialize<T>(body, Options)
        ?? throw new InvalidDataException($"A stored {typeof(T).Name} is null.");

    /// <summary>A short digest of documents, settings or plain values, to notice when any of them changes.</summary>
    public static string Signature(params object?[] values) =>
        SettingsSignature.OfJson(JsonSerializer.SerializeToUtf8Bytes(values, ForSignatures));

    /// <summary>Packs a line of JSON that describes some series, and then the series.</summary>
    public static byte[] PackWith<T>(T header, params IReadOnlyList<HourlySeries> series) =>
        [.. ToJson(header), (byte)'\n', .. Codec.Pack(series)];

    public static DescribedSeries<T> UnpackWith<T>(ReadOnlySpan<byte> body)
    {
        var headerLength = body.IndexOf((byte)'\n');
        return new DescribedSeries<T>(FromJson<T>(body[..headerLength]), Codec.Unpack(body[(headerLength + 1)..]));
    }

    private static JsonSerializerOptions CreateOptions(params Action<JsonTypeInfo>[] modifiers)
    {
        var resolver = new DefaultJsonTypeInfoResolver();
        foreach (var modifier in modifiers)
        {
            resolver.Modifiers.Add(modifier);
        }
        var options = new JsonSerializerOptions(SettingsSignature.Json) { TypeInfoResolver = resolver };

        // The first converter that fits is used, so these go before the one that spells any enum by its C# names.
        foreach (var converter in StoredNames.Enums)
        {
            options.Converters.Insert(0, converter);
        }
        return options;
    }

    private static void RequireStoredNames(JsonTypeInfo type)
    {
        var isUnlistedRecord =
            type.Kind == JsonTypeInfoKind.Object
            && Nullable.GetUnderlyingType(type.Type) is null
            && !StoredNames.Records.ContainsKey(type.Type);
        var isUnlistedEnum = type.Type.IsEnum && !StoredNames.Enums.Any(converter => converter.Type == type.Type);
        if (isUnlistedRecord || isUnlistedEnum)
        {
            throw new InvalidOperationException($"{type.Type.Name} cannot be stored until StoredNames lists it.");
        }
    }

    private static void UseStoredNames(JsonTypeInfo type)
    {
        if (!StoredNames.Records.TryGetValue(type.Type, out var storedNames))
        {
            return;
        }

        // A property that is marked [JsonIgnore] has no getter here.
        foreach (var property in type.Properties.Where(property => property.Get is not null))
        {
            var nameInCode = (property.AttributeProvider as MemberInfo)?.Name ?? property.Name;
            var position = storedNames.IndexOf(nameInCode);
            if (position < 0)
            {
                throw new InvalidOperationException(
                    $"{type.Type.Name}.{nameInCode} needs a name in StoredNames, or [JsonIgnore] if it is computed."
                );
            }
            property.Name = storedNames[nameInCode];
            property.Order = position;
        }
    }
}
