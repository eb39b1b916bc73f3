using System.Globalization;
using System.Text.Json;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds;

/// <summary>Reading providers' JSON, in which anything may be absent, null or of another type than yesterday.</summary>
internal static class Json
{
    public static bool Looks(byte[] bytes) =>
        TextFile.Decode(bytes[..Math.Min(bytes.Length, 256)]).TrimStart()
            is ['{', ..]
                or ['[', '{' or ']' or ' ' or '\n' or '\t', ..];

    /// <summary>Parses a reply, and refuses one that is a provider's error with that error's own words.</summary>
    public static T Read<T>(string source, byte[] bytes, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(TextFile.Decode(bytes));
            return ErrorIn(document.RootElement) is { } reason
                ? throw new InputException($"{source}: this is an error from the provider, not data: {reason}")
                : read(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"{source}: the JSON is empty, cut short or damaged ({error.Message})", error);
        }
    }

    public static string? ErrorIn(JsonElement root) =>
        root.At("error").ValueKind is JsonValueKind.True or JsonValueKind.Object or JsonValueKind.String
        || root.Text("code") is not null
            ? root.Text("reason")
                ?? root.Text("description")
                ?? root.Text("message")
                ?? root.At("error").Text("message")
                ?? root.Text("error")
                ?? root.Text("code")
                ?? "no reason given"
            : null;

    /// <summary>Undefined when there is no such property.</summary>
    public static JsonElement At(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;

    public static bool Has(this JsonElement element, string name) =>
        element.At(name).ValueKind != JsonValueKind.Undefined;

    /// <summary>An array's items; a lone value counts as one, and null as none.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Array => element.EnumerateArray(),
            JsonValueKind.Undefined or JsonValueKind.Null => [],
            _ => [element],
        };

    public static JsonElement First(this JsonElement element, string name) => element.At(name).Items().FirstOrDefault();

    public static string? Text(this JsonElement element) =>
        element.ValueKind is JsonValueKind.String or JsonValueKind.Number ? element.ToString() : null;

    public static string? Text(this JsonElement element, string name) => element.At(name).Text();

    /// <summary>NaN for anything but a number, or a string that holds one.</summary>
    public static double Number(this JsonElement element) =>
        double.TryParse(element.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : double.NaN;

    public static double Number(this JsonElement element, string name) => element.At(name).Number();
}
