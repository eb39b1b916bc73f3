using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using HydroStream.Feeds;

namespace HydroStream.Configuration;

/// <summary>
/// The configuration as a JSON Schema, for editors. It is made from the records that <see cref="YamlBinder"/> fills.
/// </summary>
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
            ["allOf"] = new JsonArray(SchemaFor(typeof(Settings), range: null, definitions)),
            ["definitions"] = definitions,
        };
        return root.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    private static JsonObject SchemaFor(Type type, RangeAttribute? range, JsonObject definitions)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.GenericTypeArguments is [var item])
        {
            return AnyOf(
                new JsonObject { ["type"] = "array", ["items"] = SchemaFor(item, range, definitions) },
                SchemaFor(item, range, definitions)
            );
        }
        if (type.GenericTypeArguments is [_, var value])
        {
            return new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = SchemaFor(value, range, definitions),
            };
        }
        if (YamlBinder.IsRecord(type))
        {
            definitions[type.Name] ??= RecordSchema(type, definitions);
            return new JsonObject { ["$ref"] = $"#/definitions/{type.Name}" };
        }
        var scalar = ScalarSchema(type, range);
        if (scalar is null)
        {
            return new JsonObject { ["type"] = new JsonArray("string", "number", "boolean") };
        }
        var environmentVariable = new JsonObject { ["type"] = "string", ["pattern"] = @"\$\{\w+\}" };
        return AnyOf(scalar, environmentVariable);
    }

    private static JsonObject RecordSchema(Type type, JsonObject definitions)
    {
        var keys = YamlBinder.Keys(type);
        var properties = new JsonObject();
        foreach (var (key, property) in keys)
        {
            var schema = SchemaFor(property.PropertyType, property.GetCustomAttribute<RangeAttribute>(), definitions);
            if (schema.ContainsKey("$ref"))
            {
                // Draft 7 ignores a description that stands beside a reference, so the reference is wrapped.
                schema = AnyOf(schema);
            }
            schema["description"] = property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? key;
            properties[key] = schema;
        }

        // An editor sees `!include FILE` as the file's name.
        return AnyOf(
            new JsonObject
            {
                ["type"] = "object",
                ["properties"] = properties,
                ["required"] = StringArray(
                    keys.Where(key => key.Value.IsDefined(typeof(RequiredMemberAttribute))).Select(key => key.Key)
                ),
                ["additionalProperties"] = false,
            },
            type.IsDefined(typeof(ShortFormAttribute))
                ? new JsonObject { ["type"] = new JsonArray("string", "number") }
                : new JsonObject { ["type"] = "string", ["pattern"] = @"\.ya?ml$" }
        );
    }

    /// <summary>Returns null for a value that is written as free text.</summary>
    private static JsonObject? ScalarSchema(Type type, RangeAttribute? range)
    {
        if (type.IsEnum)
        {
            var choices = Naming.Choices(type);
            if (type == typeof(Quantity))
            {
                choices = choices.Union(Enum.GetValues<Quantity>().Select(quantity => quantity.ColumnName()));
            }
            return new JsonObject { ["enum"] = StringArray(choices) };
        }
        if (type == typeof(bool))
        {
            return new JsonObject { ["type"] = "boolean" };
        }
        if (type != typeof(double) && type != typeof(int))
        {
            return null;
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

    private static JsonArray StringArray(IEnumerable<string> words) =>
        [.. words.Select(word => JsonValue.Create(word))];
}
