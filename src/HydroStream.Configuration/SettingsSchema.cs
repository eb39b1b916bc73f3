using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using HydroStream.Feeds;

namespace HydroStream.Configuration;

/// <summary>The configuration as a JSON Schema, for editors. It is made from the records that <see cref="YamlBinder"/> fills.</summary>
internal static class SettingsSchema
{
    public const string FileName = "hydrostream.schema.json";

    public static string Text()
    {
        var definitions = new JsonObject();
        var root = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "HydroStream configuration",
            ["allOf"] = new JsonArray(Of(typeof(Settings), null, definitions)),
            ["definitions"] = definitions,
        };
        return root.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    private static JsonObject Of(Type type, RangeAttribute? range, JsonObject definitions)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.GenericTypeArguments is [var item])
        {
            return AnyOf(
                new JsonObject { ["type"] = "array", ["items"] = Of(item, range, definitions) },
                Of(item, range, definitions)
            );
        }
        if (type.GenericTypeArguments is [_, var value])
        {
            return new() { ["type"] = "object", ["additionalProperties"] = Of(value, range, definitions) };
        }
        if (YamlBinder.IsRecord(type))
        {
            definitions[type.Name] ??= Record(type, definitions);
            return new() { ["$ref"] = $"#/definitions/{type.Name}" };
        }
        return Scalar(type, range) is { } exact
            ? AnyOf(exact, new JsonObject { ["type"] = "string", ["pattern"] = @"\$\{\w+\}" })
            : new() { ["type"] = new JsonArray("string", "number", "boolean") };
    }

    private static JsonObject Record(Type type, JsonObject definitions)
    {
        var (keys, properties) = (YamlBinder.Keys(type), new JsonObject());
        foreach (var (key, property) in keys)
        {
            // Draft 7 ignores what stands beside a reference.
            var schema = Of(property.PropertyType, property.GetCustomAttribute<RangeAttribute>(), definitions);
            properties[key] = schema = schema.ContainsKey("$ref") ? AnyOf(schema) : schema;
            schema["description"] = property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? key;
        }

        // An editor sees `!include FILE` as the file's name.
        return AnyOf(
            new JsonObject
            {
                ["type"] = "object",
                ["properties"] = properties,
                ["required"] = Words(
                    keys.Where(key => key.Value.IsDefined(typeof(RequiredMemberAttribute))).Select(key => key.Key)
                ),
                ["additionalProperties"] = false,
            },
            new JsonObject { ["type"] = "string", ["pattern"] = @"\.ya?ml$" }
        );
    }

    /// <summary>Null for text.</summary>
    private static JsonObject? Scalar(Type type, RangeAttribute? range)
    {
        if (type.IsEnum)
        {
            return new()
            {
                ["enum"] = Words(
                    Scalars
                        .Choices(type)
                        .Concat(
                            type == typeof(Quantity)
                                ? Enum.GetValues<Quantity>().Select(quantity => quantity.ColumnName())
                                : []
                        )
                        .Distinct()
                ),
            };
        }
        if (type != typeof(double) && type != typeof(int))
        {
            return type == typeof(bool) ? new() { ["type"] = "boolean" } : null;
        }
        var number = new JsonObject { ["type"] = type == typeof(int) ? "integer" : "number" };
        if (range is not null)
        {
            number[range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum"] = Convert.ToDouble(range.Minimum);
            number[range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum"] = Convert.ToDouble(range.Maximum);
        }
        return number;
    }

    private static JsonObject AnyOf(params JsonNode[] schemas) => new() { ["anyOf"] = new JsonArray(schemas) };

    private static JsonArray Words(IEnumerable<string> words) => [.. words.Select(word => JsonValue.Create(word))];
}
