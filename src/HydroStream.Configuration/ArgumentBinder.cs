using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using HydroStream.Feeds.Tables;

namespace HydroStream.Configuration;

/// <summary>Sets a record's keys from the command line or from a query string, as the configuration would.</summary>
internal static class ArgumentBinder
{
    /// <summary>Changes <paramref name="settings"/>, which should be a copy.</summary>
    public static T Apply<T>(T settings, IEnumerable<GivenArgument> given)
        where T : class
    {
        var keys = YamlBinder.Keys(typeof(T));
        foreach (var (key, texts) in given)
        {
            var property = keys[key];
            property.SetValue(settings, ParseProperty(key, property, texts));
        }
        return settings;
    }

    private static object ParseProperty(string key, PropertyInfo property, string[] texts)
    {
        var type = property.PropertyType;
        var isDictionary = type.GenericTypeArguments.Length == 2;
        if (isDictionary)
        {
            return ParseDictionary(key, texts);
        }

        // A nullable value has one type argument too, but is not a list.
        var isList = type.GenericTypeArguments.Length == 1 && !type.IsValueType;
        if (isList)
        {
            return ParseList(key, property, texts);
        }
        if (texts.Length != 1)
        {
            throw new InputException($"`{key}` may be given only once.");
        }
        return ParseValue(key, property, type, texts[0]);
    }

    /// <summary>Reads NAME=VALUE pairs. If a name is repeated, its first value counts.</summary>
    private static Dictionary<string, string> ParseDictionary(string key, string[] texts)
    {
        var dictionary = new Dictionary<string, string>();
        foreach (var pair in texts.SelectMany(SplitPairs))
        {
            var parts = pair.Split('=', count: 2);
            var name = parts[0];
            if (dictionary.ContainsKey(name))
            {
                continue;
            }
            if (parts.Length != 2)
            {
                throw new InputException($"`{key}` takes NAME=VALUE, not '{Sheet.Excerpt(name)}'.");
            }
            dictionary.Add(name, parts[1]);
        }
        return dictionary;
    }

    /// <summary>Commas separate pairs only if every part is a pair. Otherwise they belong to the value.</summary>
    private static string[] SplitPairs(string text)
    {
        var parts = text.Split(',');
        return parts.All(part => part.Contains('=')) ? parts : [text];
    }

    private static Array ParseList(string key, PropertyInfo property, string[] texts)
    {
        // Text and paths may contain commas, so they are not split at them.
        var itemType = property.PropertyType.GenericTypeArguments[0];
        var itemTexts = itemType.IsValueType ? texts.SelectMany(text => text.Split(',')) : texts;
        var items = new ArrayList();
        foreach (var text in itemTexts)
        {
            items.Add(ParseValue(key, property, itemType, text));
        }
        return items.ToArray(itemType);
    }

    private static object ParseValue(string key, PropertyInfo property, Type type, string text)
    {
        if (type == typeof(FilePath))
        {
            return FilePath.From(text, Environment.CurrentDirectory);
        }
        var (value, expected) = ScalarParser.Parse(Nullable.GetUnderlyingType(type) ?? type, text);
        if (value is null)
        {
            throw new InputException($"`{key}` must be {expected}, not '{Sheet.Excerpt(text)}'.");
        }
        var range = property.GetCustomAttribute<RangeAttribute>();
        if (range is not null && !range.IsValid(value))
        {
            throw new InputException(ScalarParser.OutOfRangeMessage(key, range, value));
        }
        return value;
    }
}
