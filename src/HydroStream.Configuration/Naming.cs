using System.Text.Json;

namespace HydroStream.Configuration;

/// <summary>Spells the names of properties and enum members as users read and write them.</summary>
internal static class Naming
{
    /// <summary>The naming policy splits a word after a digit, so "m3s" and "gr4h" are joined again.</summary>
    public static string ToSnakeCase(string name) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(name).Replace("m3_s", "m3s").Replace("gr4_h", "gr4h");

    public static string ToSnakeCase<T>(this T value)
        where T : struct, Enum => SnakeCaseCache<T>.Names[value];

    /// <summary>Providers are spelled with dashes, as in open-meteo.</summary>
    public static string ToKebabCase<T>(this T value)
        where T : struct, Enum => value.ToSnakeCase().Replace('_', '-');

    /// <summary>The members of an enum, as the manual spells them.</summary>
    public static IEnumerable<string> Choices(Type enumType)
    {
        var separator = enumType.Name.EndsWith("Provider", StringComparison.Ordinal) ? '-' : '_';
        return Enum.GetNames(enumType).Select(name => ToSnakeCase(name).Replace('_', separator));
    }

    private static class SnakeCaseCache<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Names = Enum.GetValues<T>()
            .ToDictionary(value => value, value => ToSnakeCase(value.ToString()));
    }
}
