using HydroStream.Configuration;

namespace HydroStream.Tests.Configuration;

public sealed class ConfigurationTests
{
    [Theory]
    [InlineData("head_m: 40", "head: 40", "line 12", "Did you mean `head_m`")]
    [InlineData("timezone: Europe/Zurich\nd", "timezone: Zurich\nd", "line 1", "Europe/Paris")]
    [InlineData("head_m: 40", "head_m: 40 m", "line 12", "no unit")]
    [InlineData("head_m: 80", "head_m: -3", "line 13", "above 0")]
    [InlineData(", head_m: 80", "", "line 13", "`head_m` is missing")]
    [InlineData("id: upper", "id: weir", "line 10", "already")]
    [InlineData("type: crossflow", "type: banki", "line 12", "francis, kaplan")]
    [InlineData("{ dem: dem.tif }", "{ dem: dem.tif, area_km2: 4 }", "line 5", "exactly one")]
    [InlineData("path: air.csv", "path: \"${HYDROSTREAM_UNSET}\"", "line 8", "HYDROSTREAM_UNSET is not set")]
    [InlineData("residual_flow_m3s: 0.02", "residual_flow_m3s: [1, 2]", "line 12", "twelve")]
    [InlineData("x: 501550, y: 5202550", "x: 501550", "line 13", "needs a position")]
    [InlineData("head_m: 80", "*a: 1, head_m: &a 80", "line 13", "plain word")]
    [InlineData("head_m: 80", "head_m: &a [*a]", "line 13", "must come after")]
    [InlineData("  - id: brook", "\t- id: brook", "line 4", "not valid YAML")]
    public void Mistake_IsNamedWithItsLineAndCure(string from, string to, string line, string cure)
    {
        using var brook = new Brook();
        brook.Edit(from, to);
        var message = Assert.Throws<InputException>(() => Settings.Load(brook.Config)).Message;
        Assert.Contains($"plant.yaml, {line}:", message);
        Assert.Contains(cure, message);
    }

    [Fact]
    public void Paths_AreRelativeToTheFile_AndOutagesLocal()
    {
        using var brook = new Brook();
        brook.Edit("head_m: 40", "head_m: 40, outages: [{ from: 2024-07-01, to: 2024-07-01T12:00Z }]");
        var settings = Settings.Load(brook.Config);

        Assert.Equal(brook.Folder["dem.tif"], settings.Basins[0].Terrain.Dem.Single().Full);
        Assert.Equal(brook.Folder["data"], settings.StoreLocation);
        Assert.Equal(
            new(Service.At("2024-06-30T22:00Z"), Service.At("2024-07-01T12:00Z")),
            settings.Basins[0].Sites[0].ToPlant(settings.Timezone).Outages[0].Hours
        );
    }
}
