using System.Text.RegularExpressions;

namespace HydroStream.Tests.Support;

/// <summary>The manual's pages and their examples.</summary>
internal static partial class Docs
{
    public static string[] Pages { get; } =
    [
        .. Directory
            .GetFiles(Places.Repository, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Places.Repository, "docs"), "*.md"))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The examples in a language, of one page or of all.</summary>
    public static IEnumerable<string> Examples(string language, string? onPage = null) =>
        Pages
            .Where(page => onPage is null || Path.GetFileName(page) == onPage)
            .SelectMany(page => Block().Matches(File.ReadAllText(page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    /// <summary>
    /// Each YAML example as a whole file: one that shows a part gets a basin around it, and its secrets a value.
    /// </summary>
    public static IEnumerable<string> Configurations() =>
        Examples("yaml")
            .Select(example => Secret().Replace(example, "https://localhost/a-secret-of-some-length-$1"))
            .Select(example =>
            {
                const string Basin =
                    "basins:\n  - id: b\n    terrain: { area_km2: 9, latitude: 47, longitude: 9 }\n"
                    + "    sites: { id: mill, head_m: 20, turbines: { capacity_kw: 9 }, meter: { path: m.csv } }\n";
                return example.Contains("basins:", StringComparison.Ordinal) ? example
                    : example.StartsWith("weather:", StringComparison.Ordinal)
                        ? $"{Basin}    {example.Replace("\n", "\n    ")}"
                    : $"{example}{Basin}    weather: {{ provider: gfs }}\n";
            });

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex Secret();
}
