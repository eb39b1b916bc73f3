using System.CommandLine;
using System.ComponentModel;
using System.Reflection;
using HydroStream.Configuration;

namespace HydroStream.Commands;

/// <summary>A settings record's keys as options: <c>date_order:</c> is <c>--date-order</c>.</summary>
internal sealed class OptionSet<T>
    where T : class, new()
{
    private readonly Dictionary<string, Option<string[]>> _byKey = YamlBinder
        .Keys(typeof(T))
        .ToDictionary(key => key.Key, key => CreateOption(key.Key, key.Value));

    public IEnumerable<Option> All => _byKey.Values;

    /// <summary>A flag with no value is true.</summary>
    public List<GivenArgument> Given(ParseResult parsed) =>
        [
            .. _byKey
                .Where(option => parsed.GetResult(option.Value) is not null)
                .Select(option => new GivenArgument(
                    option.Key,
                    parsed.GetValue(option.Value) is [_, ..] texts ? texts : ["true"]
                )),
        ];

    /// <param name="parsed">The command line.</param>
    /// <param name="basis">A copy of the settings to change; the defaults if null.</param>
    public T Read(ParseResult parsed, T? basis = null) => ArgumentBinder.Apply(basis ?? new T(), Given(parsed));

    private static Option<string[]> CreateOption(string key, PropertyInfo property)
    {
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        return new Option<string[]>($"--{key.Replace('_', '-')}")
        {
            Description = property.GetCustomAttribute<DescriptionAttribute>()?.Description,
            Arity = property.PropertyType == typeof(bool) ? ArgumentArity.ZeroOrOne : ArgumentArity.OneOrMore,
            HelpName = type.IsEnum ? string.Join('|', Enum.GetNames(type).Select(Naming.ToSnakeCase)) : "value",
        };
    }
}
