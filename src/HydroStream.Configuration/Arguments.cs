using System.ComponentModel.DataAnnotations;
using System.Reflection;
using HydroStream.Feeds.Tables;

namespace HydroStream.Configuration;

/// <summary>Sets a record's keys from the command line or from an address, as the configuration would.</summary>
internal static class Arguments
{
    /// <summary>Changes <paramref name="settings"/>, which should be a copy.</summary>
    public static T Apply<T>(T settings, IEnumerable<(string Key, string[] Texts)> given)
        where T : class
    {
        var keys = YamlBinder.Keys(typeof(T));
        foreach (var (key, texts) in given)
        {
            var property = keys[key];
            property.SetValue(
                settings,
                property.PropertyType.GenericTypeArguments switch
                {
                    [_, _] => texts
                        .SelectMany(text =>
                            text.Split(',') is var parts && parts.All(part => part.Contains('=')) ? parts : [text]
                        )
                        .Select(text => text.Split('=', 2))
                        .DistinctBy(pair => pair[0])
                        .ToDictionary(
                            pair => pair[0],
                            pair =>
                                pair.Length == 2
                                    ? pair[1]
                                    : throw new InputException(
                                        $"`{key}` takes NAME=VALUE, not '{Sheet.Excerpt(pair[0])}'."
                                    )
                        ),
                    [var item] when !property.PropertyType.IsValueType => List(
                        item,
                        [
                            .. (item.IsValueType ? texts.SelectMany(text => text.Split(',')) : texts).Select(text =>
                                One(key, property, item, text)
                            ),
                        ]
                    ),
                    _ => texts is [var only]
                        ? One(key, property, property.PropertyType, only)
                        : throw new InputException($"`{key}` may be given only once."),
                }
            );
        }
        return settings;
    }

    public static Array List(Type item, object[] values)
    {
        var array = Array.CreateInstance(item, values.Length);
        Array.Copy(values, array, values.Length);
        return array;
    }

    private static object One(string key, PropertyInfo property, Type type, string text) =>
        type == typeof(FilePath)
            ? FilePath.From(text, Environment.CurrentDirectory)
            : Scalars.Parse(Nullable.GetUnderlyingType(type) ?? type, text) switch
            {
                (null, var expected) => throw new InputException(
                    $"`{key}` must be {expected}, not '{Sheet.Excerpt(text)}'."
                ),
                (var value, _)
                    when property.GetCustomAttribute<RangeAttribute>() is { } range && !range.IsValid(value) =>
                    throw new InputException(Outside(key, range, value)),
                ({ } value, _) => value,
            };

    public static string Outside(string key, RangeAttribute range, object? value) =>
        $"`{key}` must be {(range.MinimumIsExclusive ? "above" : "at least")} {range.Minimum} and at most {range.Maximum}, not {value}.";
}
