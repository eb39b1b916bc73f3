using System.CommandLine.Parsing;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydroStream.Commands;
using HydroStream.Configuration;
using Json.Schema;

namespace HydroStream.Tests;

public sealed partial class DocsTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(SettingsSchema.Text());

    [Fact]
    public void EveryConfiguration_Loads_AndFitsTheSchema()
    {
        using var folder = new TempFolder();
        folder.Write("found/sites.yaml", "sites: [{ id: found, lat: 47, lon: 9, head_m: 20 }]");

        Assert.NotEmpty(Docs.Configurations());
        Assert.All(Docs.Configurations(), yaml =>
        {
            Assert.NotEmpty(Settings.Load(folder.Write("c.yaml", yaml)).Basins);
            Assert.True(Fits(yaml), yaml);
        });
    }

    [Theory]
    [InlineData("head_m: 40", "head: 40")]
    [InlineData("head_m: 40", "head_m: -4")]
    [InlineData("type: francis", "type: banki")]
    public void TheSchema_MarksMistakes(string from, string to) =>
        Assert.False(
            Fits(Docs.Configurations().First(yaml => yaml.Contains(from) && yaml.Contains("francis")).Replace(from, to))
        );

    [Fact]
    public void EveryKey_IsInTheManual()
    {
        var manual = string.Concat(Docs.Pages.Select(File.ReadAllText));
        var keys = JsonNode.Parse(SettingsSchema.Text())!["definitions"]!
            .AsObject()
            .SelectMany(type => type.Value!["anyOf"]![0]!["properties"]!.AsObject())
            .ToList();

        Assert.Contains(keys, key => key.Key == "head_m");
        Assert.All(keys, key => Assert.Contains($"`{key.Key}`", manual));
    }

    [Fact]
    public void EveryCommand_HasAnExample_AndThoseAndTheManualsParse()
    {
        var root = CommandLineApp.Create(TimeProvider.System);
        var commands = root.Subcommands.Concat(root.Subcommands.SelectMany(command => command.Subcommands)).ToList();
        Assert.All(commands, command =>
            Assert.Matches($@"\nExample: hydrostream (read )?{command.Name}\b", command.Description)
        );

        var lines = Docs.Examples("sh")
            .Concat(commands.Select(command => command.Description!))
            .SelectMany(text => CommandLine().Matches(text))
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.True(lines.Count > commands.Count);
        Assert.All(lines, line =>
            Assert.Empty(root.Parse([.. CommandLineParser.SplitCommandLine(line.Replace('\'', '"'))]).Errors)
        );
    }

    [Fact]
    public void EveryLink_LeadsSomewhere() =>
        Assert.All(Docs.Pages, page =>
            Assert.All(Link().Matches(File.ReadAllText(page)), link =>
                Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)), link.Value)
            )
        );

    private static bool Fits(string yaml)
    {
        var read = new YamlDotNet.Serialization.DeserializerBuilder()
            .WithAttemptingUnquotedStringTypeDeserialization()
            .Build()
            .Deserialize(yaml.Replace("!include ", ""));
        return Schema.Evaluate(JsonSerializer.SerializeToElement(read)).IsValid;
    }

    [GeneratedRegex(@"(?:^|: )(?:hydrostream|deploy/run) ([^#>|\n]+)", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();

    [Theory]
    [InlineData("docs/architecture.md")]
    [InlineData("CONTRIBUTING.md")]
    public void EverySourceFile_ThatAGuideNames_Exists(string guide)
    {
        var named = Regex.Matches(
            File.ReadAllText(Path.Combine(Places.Repository, guide)),
            @"`(\w+)/([\w/-]+\.(cs|js|sql))`"
        );
        Assert.NotEmpty(named);
        Assert.All(named, match =>
        {
            var project = match.Groups[1].Value is "HydroStream" ? "HydroStream" : $"HydroStream.{match.Groups[1]}";
            Assert.True(
                File.Exists(Path.Combine(Places.Repository, "src", project, match.Groups[2].Value)),
                match.Value
            );
        });
    }
}
