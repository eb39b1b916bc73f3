using System.Xml.Linq;

namespace HydroStream.Tests;

public sealed class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "HydroStream.Hydrology",
        "HydroStream.Siting",
        "HydroStream.Feeds",
        "HydroStream.Storage",
        "HydroStream.Pipeline",
        "HydroStream",
    ];

    [Fact]
    public void References_PointUpTheListOnly()
    {
        Assert.Equal(
            Layers.Order(),
            Directory.GetDirectories(Path.Combine(Places.Repository, "src")).Select(Path.GetFileName).Order()
        );
        foreach (var (i, layer) in Layers.Index())
        {
            var references = XDocument
                .Load(Path.Combine(Places.Repository, "src", layer, $"{layer}.csproj"))
                .Descendants("ProjectReference");
            Assert.All(references, reference =>
                Assert.Contains(Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")!), Layers[..i])
            );
        }
    }

    [Theory]
    [InlineData("HydroStream.Hydrology")]
    [InlineData("HydroStream.Siting")]
    public void PureLayers_UseNoFilesOrClock(string layer) =>
        Assert.All(
            Directory.GetFiles(Path.Combine(Places.Repository, "src", layer), "*.cs", SearchOption.AllDirectories),
            file =>
                Assert.DoesNotMatch(
                    @"\b(File|Directory|Console|TimeProvider|HttpClient)\.|\.(Utc)?Now\b",
                    File.ReadAllText(file)
                )
        );
}
