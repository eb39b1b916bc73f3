using System.Xml.Linq;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnitV3;
using HydroStream.Forecasting;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace HydroStream.Tests;

public sealed class ArchitectureTests
{
    private const string Executable = "HydroStream";

    /// <summary>References point up this list only.</summary>
    private static readonly string[] Projects =
    [
        "HydroStream.Hydrology",
        "HydroStream.Siting",
        "HydroStream.Feeds",
        "HydroStream.Configuration",
        "HydroStream.Storage",
        "HydroStream.Forecasting",
        "HydroStream.Planning",
        "HydroStream.Reports",
        "HydroStream.Pipeline",
        Executable,
    ];

    /// <summary>These do not use each other.</summary>
    private static readonly string[] Peers = ["HydroStream.Planning", "HydroStream.Reports", "HydroStream.Pipeline"];

    private static readonly Lazy<Architecture> Code = new(() =>
        new ArchLoader().LoadAssemblies([.. Projects.Select(AssemblyOf)]).Build()
    );

    public static TheoryData<string> EachProject => [.. Projects];

    [Fact]
    public void Projects_AreAllInTheOrder() =>
        Assert.Equal(
            Projects.Order(),
            Directory.GetDirectories(Path.Combine(Places.Repository, "src")).Select(Path.GetFileName).Order()
        );

    [Theory]
    [MemberData(nameof(EachProject))]
    public void References_PointUpTheListOnly(string project)
    {
        var allowed = Projects
            .TakeWhile(earlier => earlier != project)
            .Except(Peers.Contains(project) ? Peers : [])
            .ToList();
        var references = XDocument
            .Load(Path.Combine(Places.Repository, "src", project, $"{project}.csproj"))
            .Descendants("ProjectReference");
        Assert.All(references, reference =>
            Assert.Contains(Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")!), allowed)
        );

        foreach (var forbidden in Projects.Except([project, .. allowed]))
        {
            Types()
                .That()
                .ResideInAssembly(AssemblyOf(project))
                .Should()
                .NotDependOnAny(Types().That().ResideInAssembly(AssemblyOf(forbidden)))
                .Check(Code.Value);
        }
    }

    [Fact]
    public void Folders_FormNoCycle()
    {
        var folderOf = FoldersOfTypes();
        var uses = Code
            .Value.Types.Where(type => folderOf.ContainsKey(type.FullName))
            .SelectMany(type => type.Dependencies.Select(dependency => (From: type, To: dependency.Target)))
            .Where(use => folderOf.ContainsKey(use.To.FullName))
            .Select(use => new FolderUse(
                folderOf[use.From.FullName],
                folderOf[use.To.FullName],
                $"{use.From.Name} uses {use.To.Name}"
            ))
            .Where(use => use.From != use.To)
            .DistinctBy(use => (use.From, use.To))
            .ToList();

        Assert.Contains(uses, use =>
            use is { From: "HydroStream.Pipeline/Workers", To: "HydroStream.Forecasting/Flow" }
        );
        var cycles = UsesWithinCycles(uses);
        Assert.True(cycles.Count == 0, string.Join('\n', cycles));
    }

    [Fact]
    public void CycleSearch_FindsARingOfThreeAndNothingElse()
    {
        FolderUse[] ring = [new("a", "b", ""), new("b", "c", ""), new("c", "a", "")];
        Assert.Equal(ring, UsesWithinCycles([new("in", "a", ""), .. ring, new("c", "out", "")]));
    }

    [Fact]
    public void Forecasting_NeedsNoBusOrSchedule() =>
        Assert.DoesNotContain(AssemblyOf("HydroStream.Forecasting").GetReferencedAssemblies(), assembly =>
            assembly.Name!.Split('.')[0] is "MassTransit" or "Quartz" or "RabbitMQ"
        );

    /// <summary>A service that asked for an ordinary time provider would silently ignore `run --until`.</summary>
    [Fact]
    public void Services_AskForTheForecastClock()
    {
        var clocks = Projects
            .SelectMany(project => AssemblyOf(project).GetTypes())
            .Where(type => !type.IsAbstract)
            .SelectMany(type => type.GetConstructors())
            .SelectMany(constructor => constructor.GetParameters())
            .Where(parameter => parameter.ParameterType == typeof(TimeProvider))
            .ToList();
        Assert.NotEmpty(clocks);
        Assert.All(clocks, clock =>
            Assert.True(
                clock.IsDefined(typeof(ForecastClockAttribute), inherit: false),
                $"{clock.Member.DeclaringType}"
            )
        );
    }

    [Theory]
    [InlineData("HydroStream.Hydrology")]
    [InlineData("HydroStream.Siting")]
    public void PureLayers_UseNoFilesOrClock(string layer) =>
        Assert.All(SourceFiles(layer), file =>
            Assert.DoesNotMatch(
                @"\b(File|Directory|Console|TimeProvider|HttpClient)\.|\.(Utc)?Now\b",
                File.ReadAllText(file)
            )
        );

    /// <summary>The formatter wraps code, but it leaves long comments and strings as they are.</summary>
    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("tools")]
    public void Lines_Fit120Columns(string folder) =>
        Assert.All(
            Directory.GetFiles(Path.Combine(Places.Repository, folder), "*.cs", SearchOption.AllDirectories),
            file => Assert.DoesNotContain(File.ReadLines(file), line => line.Length > 120)
        );

    private static System.Reflection.Assembly AssemblyOf(string project) =>
        System.Reflection.Assembly.Load(project == Executable ? "hydrostream" : project);

    private static string[] SourceFiles(string project) =>
        Directory.GetFiles(Path.Combine(Places.Repository, "src", project), "*.cs", SearchOption.AllDirectories);

    /// <summary>
    /// A namespace names its folder, except that the public types of Hydrology/Library use the root one.
    /// </summary>
    private static Dictionary<string, string> FoldersOfTypes()
    {
        var folders = new Dictionary<string, string>();
        foreach (var project in Projects)
        {
            foreach (
                var type in AssemblyOf(project)
                    .GetTypes()
                    .Where(type => type.Namespace?.StartsWith(project, StringComparison.Ordinal) == true)
            )
            {
                // The public enum of turbine types is plain data, which the numerics share with the library.
                var isLibrary = type.IsVisible && !type.IsEnum && type.BaseType != typeof(Exception);
                var folder = isLibrary ? "Library" : type.Namespace![project.Length..].TrimStart('.');
                folders[type.FullName!] = $"{project}/{folder}";
            }
        }
        return folders;
    }

    /// <summary>
    /// Drops the uses that begin or end a chain, again and again. Those that remain lie on or between cycles.
    /// </summary>
    private static List<FolderUse> UsesWithinCycles(List<FolderUse> uses)
    {
        var inner = uses.FindAll(use =>
            uses.Exists(other => other.To == use.From) && uses.Exists(other => other.From == use.To)
        );
        return inner.Count == uses.Count ? inner : UsesWithinCycles(inner);
    }

    private sealed record FolderUse(string From, string To, string Example);
}
