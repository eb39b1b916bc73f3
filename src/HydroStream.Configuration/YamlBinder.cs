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
/// setting's line for complaints that arise later.
/// </summary>
internal sealed partial class YamlBinder(string path, int includes = 0)
{
    private const int DeepestInclude = 5;
    private const int MostValues = 5_000_000;

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
    private int _values;

    public static T Load<T>(string path)
    {
        var binder = new YamlBinder(path);
        return (T)binder.Bind(typeof(T), binder.Parse(), "the file");
    }

    /// <summary>The keys of a settings record.</summary>
    public static Dictionary<string, PropertyInfo> Keys(Type type) =>
        type.GetProperties()
            .Where(property => property.CanWrite && property.PropertyType != typeof(Place))
            .ToDictionary(property => Scalars.Snake(property.Name));

    public static bool IsRecord(Type type) =>
        type.IsClass
        && type != typeof(FilePath)
        && type.Namespace?.StartsWith(nameof(HydroStream), StringComparison.Ordinal) == true;

    private YamlNode Parse()
    {
        var text = TextFile.Decode(TextFile.ReadBytes(path));
        try
        {
            YamlShape.Check(text);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream.Documents.Where(document => !IsEmpty(document.RootNode)).ToList() switch
            {
                [var only] => only.RootNode,
                [] => throw new InputException(
                    $"{path}: the file is empty. `hydrostream init` writes one to start from."
                ),
                var several => throw Error(several[1].RootNode, "a second document begins here. Remove the `---`."),
            };
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The parser blames a tab on the start of the block that holds it.
            var tabbed = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t')) + 1;
            throw new InputException(
                $"{path}, line {(tabbed > 0 ? tabbed : (error as YamlException)?.Start.Line ?? 1)}: this is not valid YAML. {error.Message} "
                    + "Indent with spaces, and quote values that hold : # * { or a backslash with single quotes.",
                error
            );
        }
    }

    private object Bind(Type type, YamlNode node, string key)
    {
        // Aliases can make a small file unfold without end.
        if (++_values > MostValues)
        {
            throw Error(node, "the file unfolds into too many values.");
        }
        if (IsInclude(node))
        {
            return Include(type, node, key);
        }
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsGenericType && type.GenericTypeArguments is [var item])
        {
            var items = node is YamlSequenceNode sequence ? sequence.Children : [node];
            return Arguments.List(
                item,
                [
                    .. items.SelectMany(child =>
                        IsInclude(child) ? ((Array)Include(type, child, key)).Cast<object>() : [Bind(item, child, key)]
                    ),
                ]
            );
        }
        if (
            type.IsGenericType
            && Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(type.GenericTypeArguments))
                is IDictionary map
        )
        {
            foreach (var (name, value) in Entries(node, key))
            {
                map[Text(name, key)] = Bind(type.GenericTypeArguments[1], value, Text(name, key));
            }
            return map;
        }
        if (type == typeof(FilePath))
        {
            return Text(node, key) is { Length: > 0 } written && !written.Contains('\0')
                ? FilePath.From(written, _folder)
                : throw Error(node, $"`{key}` must be a path.");
        }
        if (IsRecord(type))
        {
            return BindRecord(type, node, key);
        }
        var (scalar, expected) = Scalars.Parse(type, Text(node, key));
        return scalar
            ?? throw Error(
                node,
                $"`{key}` must be {expected}, not '{Sheet.Excerpt(((YamlScalarNode)node).Value ?? "")}'."
            );
    }

    private static bool IsInclude(YamlNode node) => node is YamlScalarNode && node.Tag == "!include";

    /// <summary>Another file's value for the same key, or else that whole file. Its paths are relative to itself.</summary>
    private object Include(Type type, YamlNode node, string key)
    {
        var other =
            includes < DeepestInclude
                ? new YamlBinder(FilePath.From(Text(node, key), _folder).Full, includes + 1)
                : throw Error(node, "files include each other without end.");
        var root = other.Parse();
        return other.Bind(
            type,
            root is YamlMappingNode mapping && mapping.Children.TryGetValue(new YamlScalarNode(key), out var value)
                ? value
                : root,
            key
        );
    }

    private object BindRecord(Type type, YamlNode node, string parent)
    {
        var (record, keys, lines) = (
            Activator.CreateInstance(type) ?? throw new NotSupportedException($"{type}"),
            Keys(type),
            new Dictionary<string, long>()
        );
        foreach (var (name, value) in Entries(node, parent))
        {
            var key = Text(name, parent);
            if (!keys.TryGetValue(key, out var property))
            {
                throw Error(
                    name,
                    $"`{Sheet.Excerpt(key)}` is not a key of {parent}. Did you mean `{Scalars.Nearest(Sheet.Excerpt(key), keys.Keys)}`?"
                );
            }
            if (!IsEmpty(value))
            {
                var bound = Bind(property.PropertyType, value, key);
                CheckRange(property.GetCustomAttribute<RangeAttribute>(), bound, value, key);
                property.SetValue(record, bound);
                lines[key] = name.Start.Line;
            }
        }
        if (
            keys.FirstOrDefault(key =>
                key.Value.IsDefined(typeof(RequiredMemberAttribute)) && !lines.ContainsKey(key.Key)
            ).Key is
            { } missing
        )
        {
            throw Error(node, $"`{missing}` is missing from {parent}. Add it.");
        }
        type.GetProperty(nameof(IPlaced.Place))?.SetValue(record, new Place(path, node.Start.Line, lines));
        return record;
    }

    private void CheckRange(RangeAttribute? range, object bound, YamlNode node, string key)
    {
        if (
            range is not null
            && (bound as Array ?? new[] { bound }).Cast<object>().FirstOrDefault(value => !range.IsValid(value))
                is { } wrong
        )
        {
            throw Error(node, Arguments.Outside(key, range, wrong));
        }
    }

    /// <summary>A mapping's entries, after those that it merges in with YAML's <c>&lt;&lt;</c>.</summary>
    private IEnumerable<KeyValuePair<YamlNode, YamlNode>> Entries(YamlNode node, string key, int depth = 0) =>
        node is YamlMappingNode mapping && depth < 5
            ? mapping
                .Children.OrderByDescending(IsMerge)
                .SelectMany(entry => IsMerge(entry) ? Entries(entry.Value, key, depth + 1) : [entry])
            : throw Error(
                node,
                $"{key} must be a group of `key: value` settings. Check the indentation, and the space after each colon."
            );

    private static bool IsMerge(KeyValuePair<YamlNode, YamlNode> entry) => entry.Key is YamlScalarNode { Value: "<<" };

    private static bool IsEmpty(YamlNode node) =>
        node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    private string Text(YamlNode node, string key) =>
        node is YamlScalarNode scalar
            ? Variable()
                .Replace(scalar.Value ?? "", name =>
                    Environment.GetEnvironmentVariable(name.Groups[1].Value)
                    ?? throw Error(
                        node,
                        $"the environment variable {name.Groups[1].Value} is not set. Export it before starting."
                    )
                )
            : throw Error(node, $"`{key}` must be a single value.");

    private InputException Error(YamlNode node, string message) => new($"{path}, line {node.Start.Line}: {message}");

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex Variable();
}
