using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace HydroStream.Configuration;

/// <summary>
/// Fills settings records from YAML. The library's own deserializer cannot name the nearest valid key, or keep each
/// setting's line for errors that arise later.
/// </summary>
internal sealed partial class YamlBinder(string path, ConfigurationFiles files, int includeDepth = 0)
{
    private const int MaxIncludeDepth = 5;
    private const int MaxMergeDepth = 5;
    private const int MaxValues = 5_000_000;

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
    private int _valueCount;

    public static T Load<T>(string path, ConfigurationFiles? files = null)
    {
        var binder = new YamlBinder(path, files ?? new ConfigurationFiles());
        return (T)binder.Bind(typeof(T), binder.Parse(), "the file");
    }

    /// <summary>The writable properties of a settings record, by their YAML keys.</summary>
    public static Dictionary<string, PropertyInfo> Keys(Type type) =>
        type.GetProperties()
            .Where(property => property.CanWrite && property.PropertyType != typeof(YamlLocation))
            .ToDictionary(property => Naming.ToSnakeCase(property.Name));

    public static bool IsRecord(Type type) =>
        type.IsClass
        && type != typeof(FilePath)
        && type.Namespace?.StartsWith(nameof(HydroStream), StringComparison.Ordinal) == true;

    private YamlNode Parse()
    {
        files.Add(path);
        var text = TextFile.Decode(TextFile.ReadBytes(path));
        try
        {
            YamlShape.Check(text);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return SingleDocument(stream);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                $"{path}, line {LineOfSyntaxError(text, error)}: this is not valid YAML. {error.Message} "
                    + "Indent with spaces, and quote values that hold : # * { or a backslash with single quotes.",
                error
            );
        }
    }

    private YamlNode SingleDocument(YamlStream stream)
    {
        var roots = stream.Documents.Select(document => document.RootNode).Where(root => !IsEmpty(root)).ToList();
        if (roots.Count == 0)
        {
            throw new InputException($"{path}: the file is empty. `hydrostream init` writes one to start from.");
        }
        if (roots.Count > 1)
        {
            throw Error(roots[1], "a second document begins here. Remove the `---`.");
        }
        return roots[0];
    }

    private static long LineOfSyntaxError(string text, Exception error)
    {
        // The parser reports a tab at the start of the block that holds it, so look for the tab's own line.
        var tabbedIndex = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t'));
        if (tabbedIndex >= 0)
        {
            return tabbedIndex + 1;
        }
        return error is YamlException yamlError ? yamlError.Start.Line : 1;
    }

    private object Bind(Type type, YamlNode node, string key)
    {
        // Aliases can make a small file expand into an enormous number of values.
        _valueCount++;
        if (_valueCount > MaxValues)
        {
            throw Error(node, "the file unfolds into too many values.");
        }
        if (IsInclude(node))
        {
            return BindInclude(type, node, key);
        }

        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.GenericTypeArguments is [var itemType])
        {
            return BindList(itemType, node, key);
        }
        if (type.GenericTypeArguments is [var keyType, var valueType])
        {
            return BindDictionary(keyType, valueType, node, key);
        }
        if (type == typeof(FilePath))
        {
            return BindPath(node, key);
        }
        return IsRecord(type) ? BindRecord(type, node, key) : BindScalar(type, node, key);
    }

    /// <summary>A single value counts as a list of one. An included file adds all of its items to the list.</summary>
    private Array BindList(Type itemType, YamlNode node, string key)
    {
        var listType = typeof(IReadOnlyList<>).MakeGenericType(itemType);
        var children = node is YamlSequenceNode sequence ? sequence.Children : [node];
        var items = new ArrayList();
        foreach (var child in children)
        {
            if (IsInclude(child))
            {
                items.AddRange((Array)BindInclude(listType, child, key));
            }
            else
            {
                items.Add(Bind(itemType, child, key));
            }
        }
        return items.ToArray(itemType);
    }

    private IDictionary BindDictionary(Type keyType, Type valueType, YamlNode node, string key)
    {
        var dictionary = (IDictionary)Create(typeof(Dictionary<,>).MakeGenericType(keyType, valueType));
        foreach (var (nameNode, valueNode) in Entries(node, key))
        {
            var name = Text(nameNode, key);
            dictionary[name] = Bind(valueType, valueNode, name);
        }
        return dictionary;
    }

    private FilePath BindPath(YamlNode node, string key)
    {
        var written = Text(node, key);
        if (written.Length == 0 || written.Contains('\0'))
        {
            throw Error(node, $"`{key}` must be a path.");
        }
        return FilePath.From(written, _folder);
    }

    private object BindScalar(Type type, YamlNode node, string key)
    {
        var parsed = ScalarParser.Parse(type, Text(node, key));
        if (parsed.Value is null)
        {
            // The message quotes the text before environment variables are filled in, because they may be secret.
            var written = ((YamlScalarNode)node).Value ?? "";
            throw Error(node, $"`{key}` must be {parsed.Expected}, not '{Sheet.Excerpt(written)}'.");
        }
        return parsed.Value;
    }

    private static bool IsInclude(YamlNode node) => node is YamlScalarNode && node.Tag == "!include";

    /// <summary>
    /// Binds another file's value for the same key, or else that whole file. Paths in it are relative to its own
    /// folder.
    /// </summary>
    private object BindInclude(Type type, YamlNode node, string key)
    {
        if (includeDepth >= MaxIncludeDepth)
        {
            throw Error(node, "files include each other without end.");
        }
        var included = new YamlBinder(FilePath.From(Text(node, key), _folder).Full, files, includeDepth + 1);
        var root = included.Parse();
        if (root is YamlMappingNode mapping && mapping.Children.TryGetValue(new YamlScalarNode(key), out var value))
        {
            return included.Bind(type, value, key);
        }
        return included.Bind(type, root, key);
    }

    private object BindRecord(Type type, YamlNode node, string parentKey)
    {
        var record = Create(type);
        var properties = Keys(type);
        var keyLines = new Dictionary<string, long>();
        var entries =
            node is YamlScalarNode && type.GetCustomAttribute<ShortFormAttribute>() is { } shortForm
                ? [KeyValuePair.Create<YamlNode, YamlNode>(new YamlScalarNode(shortForm.Key), node)]
                : Entries(node, parentKey);
        foreach (var (keyNode, valueNode) in entries)
        {
            var key = Text(keyNode, parentKey);
            if (!properties.TryGetValue(key, out var property))
            {
                var unknown = Sheet.Excerpt(key);
                var nearest = Spelling.Nearest(unknown, properties.Keys);
                throw Error(keyNode, $"`{unknown}` is not a key of {parentKey}. Did you mean `{nearest}`?");
            }
            if (!IsEmpty(valueNode))
            {
                var value = Bind(property.PropertyType, valueNode, key);
                CheckRange(property, value, valueNode, key);
                property.SetValue(record, value);
                keyLines[key] = Math.Max(keyNode.Start.Line, node.Start.Line);
            }
        }

        foreach (var (key, property) in properties)
        {
            if (property.IsDefined(typeof(RequiredMemberAttribute)) && !keyLines.ContainsKey(key))
            {
                throw Error(node, $"`{key}` is missing from {parentKey}. Add it.");
            }
        }
        type.GetProperty(nameof(IHasYamlLocation.Location))
            ?.SetValue(record, new YamlLocation(path, node.Start.Line, keyLines));
        return record;
    }

    private static object Create(Type type) =>
        Activator.CreateInstance(type) ?? throw new NotSupportedException($"{type}");

    /// <summary>The range of a list applies to each of its items.</summary>
    private void CheckRange(PropertyInfo property, object value, YamlNode node, string key)
    {
        var range = property.GetCustomAttribute<RangeAttribute>();
        if (range is null)
        {
            return;
        }
        var items = value as Array ?? new[] { value };
        foreach (var item in items)
        {
            if (!range.IsValid(item))
            {
                throw Error(node, ScalarParser.OutOfRangeMessage(key, range, item));
            }
        }
    }

    /// <summary>A mapping's entries, after those that it merges in with YAML's <c>&lt;&lt;</c>.</summary>
    private IEnumerable<KeyValuePair<YamlNode, YamlNode>> Entries(YamlNode node, string key, int depth = 0)
    {
        if (node is not YamlMappingNode mapping || depth >= MaxMergeDepth)
        {
            throw Error(
                node,
                $"{key} must be a group of `key: value` settings. "
                    + "Check the indentation, and the space after each colon."
            );
        }
        var merged = mapping.Children.Where(IsMerge).SelectMany(entry => Entries(entry.Value, key, depth + 1));
        var own = mapping.Children.Where(entry => !IsMerge(entry));
        return merged.Concat(own);
    }

    private static bool IsMerge(KeyValuePair<YamlNode, YamlNode> entry) => entry.Key is YamlScalarNode { Value: "<<" };

    private static bool IsEmpty(YamlNode node) =>
        node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    /// <summary>A scalar's text, with each <c>${NAME}</c> replaced by that environment variable.</summary>
    private string Text(YamlNode node, string key)
    {
        if (node is not YamlScalarNode scalar)
        {
            throw Error(node, $"`{key}` must be a single value.");
        }
        return EnvironmentVariable().Replace(scalar.Value ?? "", match => ReadVariable(match.Groups[1].Value, node));
    }

    private string ReadVariable(string name, YamlNode node) =>
        Environment.GetEnvironmentVariable(name)
        ?? throw Error(node, $"the environment variable {name} is not set. Export it before starting.");

    private InputException Error(YamlNode node, string message) => new($"{path}, line {node.Start.Line}: {message}");

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex EnvironmentVariable();
}
