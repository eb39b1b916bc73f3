using System.Globalization;
using System.Text.Json;

namespace HydroStream.Feeds;

/// <summary>Reads providers' JSON, in which any value may be absent, null or of an unexpected type.</summary>
internal static class ProviderJson
{
    private const int SniffedBytes = 256;

    /// <summary>Whether the bytes begin like a JSON object, or like an array of objects.</summary>
    public static bool LooksLikeJson(byte[] bytes)
    {
        var start = TextFile.DecodeStart(bytes, SniffedBytes).TrimStart();
        return start is ['{', ..] or ['[', '{' or ']' or ' ' or '\n' or '\t', ..];
    }

    /// <summary>Parses a reply. A provider's error reply is refused, in the provider's own words.</summary>
    public static T Read<T>(string source, byte[] bytes, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(TextFile.Decode(bytes));
            var root = document.RootElement;
            if (IsErrorReply(root))
            {
                throw new InputException(
                    $"{source}: this is an error from the provider, not data: {ErrorReason(root)}"
                );
            }
            return read(root);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"{source}: the JSON is empty, cut short or damaged ({error.Message})", error);
        }
    }

    /// <summary>The named property, or an undefined element when there is none.</summary>
    public static JsonElement Property(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;

    public static bool Has(this JsonElement element, string name) =>
        element.Property(name).ValueKind != JsonValueKind.Undefined;

    /// <summary>An array's items. A lone value counts as one item, and null as none.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Array => element.EnumerateArray(),
            JsonValueKind.Undefined or JsonValueKind.Null => [],
            _ => [element],
        };

    /// <summary>The first item of the named property, or an undefined element when there is none.</summary>
    public static JsonElement FirstItemOf(this JsonElement element, string name) =>
        element.Property(name).Items().FirstOrDefault();

    /// <summary>The text of a string or a number; null for anything else.</summary>
    public static string? Text(this JsonElement element) =>
        element.ValueKind is JsonValueKind.String or JsonValueKind.Number ? element.ToString() : null;

    public static string? Text(this JsonElement element, string name) => element.Property(name).Text();

    /// <summary>The value of a finite number, or of a string that holds one; NaN for anything else.</summary>
    public static double Number(this JsonElement element)
    {
        var isNumber = double.TryParse(element.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : double.NaN;
    }

    public static double Number(this JsonElement element, string name) => element.Property(name).Number();

    private static bool IsErrorReply(JsonElement root)
    {
        var hasError =
            root.Property("error").ValueKind is JsonValueKind.True or JsonValueKind.Object or JsonValueKind.String;
        var hasGraphQlError = root.Property("errors").Items().Any();
        return hasError || hasGraphQlError || root.Text("code") is not null;
    }

    private static string ErrorReason(JsonElement root) =>
        root.Text("reason")
        ?? root.Text("description")
        ?? root.Text("message")
        ?? root.Property("error").Text("message")
        ?? root.FirstItemOf("errors").Text("message")
        ?? root.Text("error")
        ?? root.Text("code")
        ?? "no reason given";
}
