using System.Text.Json.Nodes;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Tests.EndToEnd;

public sealed class CommandTests
{
    [Theory]
    [Slow]
    [InlineData("head_m: 40", "haed_m: 40", "`head_m`")]
    [InlineData("x: 501550, y: 5202550", "x: 9.02, y: 46.97", "outside the terrain")]
    [InlineData("rain/*.tif", "none/*.tif", "Check `path:`")]
    [InlineData("dem.tif", "air.csv", "air.csv")]
    public async Task BadConfiguration_Exits2_InRunAndCheck(string from, string to, string cure)
    {
        using var brook = new Brook().WithAllRain();
        brook.Edit(from, to);
        (await App.Run("run", brook.Config)).Refused(cure);
        (await App.Run("check", brook.Config)).Refused(cure);
    }

    [Fact]
    [Slow]
    public async Task WeatherThatMissesTheBasin_Exits2()
    {
        using var brook = new Brook();
        brook.WriteRain(0, west: 700_000);
        (await App.Run("run", brook.Config)).Refused("covers 0 %", "Use grids that cover it");
    }

    [Fact]
    public async Task BadArguments_Exit2()
    {
        using var brook = new Brook();
        (await App.Run("run", brook.Config, "--until", "soon")).Refused("--until");
        (await App.Run("export", brook.Config, "sites")).Refused("hydrostream run");
        (await App.Run("run", brook.Folder["absent.yaml"])).Refused("no such file");
    }

    [Fact]
    [Slow]
    public async Task UnreadableFileAndBadBasin_AreReported_AndStopNothingElse()
    {
        using var brook = new Brook().WithAllRain();
        File.WriteAllText(brook.WriteRain(5), "not a grid");
        var run = (await App.Run("run", brook.Config, "--until", "2024-02-01")).Succeeded();
        Assert.Contains("rain_20240115.tif", run.Errors);
        Assert.Contains("missing from 2024-01-15T00:00:00Z to 2024-01-16T00:00:00Z", run.Errors);

        brook.Edit(
            "basins:\n",
            "basins:\n  - { id: bad, terrain: { dem: no.tif }, weather: [{ provider: table, path: air.csv }], "
                + "sites: [{ id: x, x: 1, y: 1, head_m: 1 }] }\n"
        );
        (await App.Run("run", brook.Config, "--until", "2024-02-02")).Refused("no.tif");
        var history = (
            await App.Run(
                "export",
                brook.Config,
                "history",
                "--site",
                "mill",
                "--from",
                "2024-01-15T23:00Z",
                "--to",
                "2024-02-03"
            )
        ).Rows;
        Assert.Equal(17 * 24 + 1, history.Count);
        Assert.Equal(["bridged", "observed"], history[..2].Select(hour => hour.Text("weather")));
        (await App.Run("export", brook.Config, "history", "--site", "mil")).Refused("Did you mean 'mill'");
    }

    [Fact]
    public async Task Accumulation_WithACurveNumberRaster_GivesTheHandCalculatedFlow()
    {
        using var brook = new Brook("model: accumulation\n    curve_number: cn.tif").WithAllRain();
        Raster.Write<float>(
            brook.Folder["cn.tif"],
            new(1, 1, 500_000, 4000, 5_204_000, -4000, new("EPSG:32632")),
            [100],
            1,
            0
        );
        await Service.Run(brook.Config, Brook.Start + 24);

        // Day one brings 12 mm to the northern 6.2 km² and 6 mm to the southern.
        Assert.Equal((12 + 6) * 6.2 / 86.4, (await Service.History(brook.Config, "weir"))[5]["model_flow_m3s"], 1e-5);
    }

    [Fact]
    public async Task Terrain_WritesItsFourFiles()
    {
        using var brook = new Brook();
        (
            await App.Run("terrain", brook.Folder["dem.tif"], "--out", brook.Folder["out"], "--stream-km2", "3")
        ).Succeeded();
        float At(string name)
        {
            using var raster = new Raster(brook.Folder[$"out/{name}.tif"]);
            return raster.Read(new RasterWindow(15, 20, 1, 1))[0];
        }

        Assert.Equal((500 + 12 * 19, 4), (At("filled"), At("directions")));
        Assert.InRange(At("area"), 3, 21 * 0.31 + 1e-4);
        using var streams = new Microsoft.Data.Sqlite.SqliteConnection(
            $"Data Source={brook.Folder["out/streams.gpkg"]};Pooling=false"
        );
        Assert.Equal(12.4, Dapper.SqlMapper.ExecuteScalar<double>(streams, "SELECT max(area_km2) FROM streams"), 1e-6);
    }

    [Fact]
    [Slow]
    public async Task Serve_PicksUpANewForecastFile_AndStopsCleanly()
    {
        using var folder = new TempFolder();
        var now = Hour.Containing(DateTimeOffset.UtcNow);
        string Table(int from, int to, double mm) =>
            "time,precipitation_mm\n"
            + string.Concat(Enumerable.Range(from, to - from).Select(i => $"{now + i},{mm}\n"));
        folder.Write("past.csv", Table(-200, -3, 0.1));
        var (server, url) = await App.Serve(
            "serve",
            folder.Write(
                "c.yaml",
                """
                basins:
                  - id: b
                    terrain: { area_km2: 20, latitude: 47 }
                    weather:
                      - { provider: table, path: past.csv }
                      - { provider: table, role: forecast, path: next.csv, every: 1s }
                    sites: [{ id: a/b, head_m: 20 }]
                """
            )
        );
        using var owned = server;
        folder.Write("next.csv", Table(-6, 48, 2));
        await App.Until(() => App.Answers($"{url}/api/v1/forecast?site=a%2Fb"));

        var history = JsonNode
            .Parse(
                await App.Http.GetStringAsync(
                    $"{url}/api/v1/history?site=a%2Fb&from={now - 4}&to={now - 2}",
                    TestContext.Current.CancellationToken
                )
            )!
            .AsArray();
        Assert.Equal(["observed", "forecast"], history.Select(hour => (string)hour!["weather"]!));
        server.Signal("TERM");
        (await server.Finish()).Succeeded();
    }
}
