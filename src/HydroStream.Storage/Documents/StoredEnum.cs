using System.Text.Json;
using System.Text.Json.Serialization;

namespace HydroStream.Storage.Documents;

/// <summary>Writes and reads the members of an enum under fixed names.</summary>
internal sealed class StoredEnum<T> : JsonConverter<T>
    where T : struct, Enum
{
    private readonly Dictionary<T, string> _names = [];
    private readonly Dictionary<string, T> _members = [];

    public string this[T member]
    {
        get => _names[member];
        init
        {
            _names.Add(member, value);
            _members.Add(value, member);
        }
    }

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var name = reader.GetString() ?? "";
        return _members.TryGetValue(name, out var member)
            ? member
            : throw new JsonException($"'{name}' is not a stored {typeof(T).Name}.");
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(this[value]);
}
