using System.Text.Json.Nodes;
using HydroStream.Feeds.Gdal;
using HydroStream.Planning.Terrain;

namespace HydroStream.Tests.Planning;

public sealed class ProspectTests
{
    // The brook is small, and so must its schemes be.
    private static readonly string[] Small =
    [
        "--least-flow-m3s",
        "0.02",
        "--fixed-eur",
        "0",
        "--grid-km",
        "0",
        "--most-eur-kw",
        "9000",
        "--lengths-m",
        "1000",
    ];

    [Fact]
    [Slow]
    public async Task AFarOffGridFile_LeavesTheModelledFlowsAsTheyWere()
    {
        using var brook = new Brook().WithAllRain();
        brook.Edit("terrain:", "model: accumulation\n    terrain:");
        var clean = await Prospect(brook.Folder, [brook.Config, .. Small]);

        brook.WriteRain(day: -400);
        var stray = await Prospect(brook.Folder, [brook.Config, .. Small]);

        // The stray file adds one day to 75.
        Assert.InRange(stray[0]["mean_flow_m3s"] / clean[0]["mean_flow_m3s"], 0.95, 1.05);
    }

    [Fact]
    [Slow]
    public async Task AFoundSite_AppearsOnThePage_WithAForecastOfItsOwnSize()
    {
        using var brook = new Brook().WithAllRain();
        var found = await Prospect(brook.Folder, [brook.Config, .. Small]);
        Assert.All(found, site => Assert.Equal("model", site.Text("flow_source")));
        AssertSound(brook.Folder, brook.Folder["dem.tif"]);

        var config = brook.Folder.Write(
            "live.yaml",
            $$"""
            basins:
              - id: found
                terrain: { dem: dem.tif }
                weather: { provider: table, path: rain.csv, role: forecast }
                sites: !include out/sites.yaml
            """
        );
        brook.Folder.Write(
            "rain.csv",
            "time,precipitation_mm\n"
                + string.Concat(Enumerable.Range(-300, 600).Select(hour => $"{Tap.Now + hour},0.5\n"))
        );
        var (server, url) = await App.Serve("serve", config);
        using var owned = server;
        await App.Until(() => App.Answers($"{url}/api/v1/forecast?site=scheme-1"));

        await using var browser = await Browser.Open($"{url}/fleet");
        await browser.Page.ClickAsync("#plants >> text=scheme-1");
        Assert.Contains("It was made on", await browser.Page.InnerTextAsync("#issued"));
        Assert.All(found.Zip(await Service.Report(config, "sites")), pair =>
            Study.Near(pair.First["power_kw"], pair.Second["capacity_kw"], 1e-4)
        );
    }

    [Fact]
    [Slow]
    public async Task Layers_InAnyCoordinates_ForbidFlagAndGiveDistances()
    {
        using var brook = new Brook();
        var corners = new Crs("EPSG:32632").ToLatLon([
            (500_000, 5_200_000),
            (503_000, 5_200_000),
            (503_000, 5_201_500),
            (500_000, 5_201_500),
            (500_000, 5_200_000),
        ]);
        var park = brook.Folder.Write(
            "park.geojson",
            """{"type":"Polygon","coordinates":"""
                + $$"""[[{{string.Join(',', corners.Select(point => $"[{point.Lon},{point.Lat}]"))}}]]}"""
        );
        VectorWriter.Write(
            brook.Folder["line.gpkg"],
            new("EPSG:32632"),
            new VectorLayer("line", ["name"], [new([(503_550, 5_190_000), (503_550, 5_210_000)], "west")])
        );
        string[] common =
        [
            brook.Folder["dem.tif"],
            "--runoff-mm",
            "1500",
            .. Small,
            "--grid",
            brook.Folder["line.gpkg"],
            "--roads",
            brook.Folder["line.gpkg"],
        ];

        var flagged = await Prospect(brook.Folder, [.. common, "--flag", park]);
        var allowed = await Prospect(brook.Folder, [.. common, "--forbid", park]);

        Assert.StartsWith("park", flagged[0].Text("flags"));
        Assert.All(allowed, site => Assert.True(site["lat"] > corners[2].Lat));
        Assert.All(flagged, site =>
            Assert.Equal((2.0, 2.0), (Math.Round(site["grid_km"], 2), Math.Round(site["road_km"], 2)))
        );

        // 1,500 mm a year are 47.565 l/s on each km².
        Assert.All(flagged, site => Study.Near(0.047565 * site["area_km2"], site["mean_flow_m3s"]));
        Assert.Contains("forbidden area", File.ReadAllText(brook.Folder["out/report.html"]));
        Assert.Equal(allowed.Count, (await App.Run("rank", brook.Folder["out/sites.csv"])).Rows.Count);
        Assert.Equal(
            allowed.Count,
            VectorReader
                .Read(brook.Folder["out/sites.gpkg"], Crs.Wgs84, Crs.Wgs84, "net_head_m")
                .Count(feature => feature.Value > 0) / 3
        );

        var rain = brook.Folder.Write("gauges.csv", "x,y,mean_annual_mm\n500000,5200000,3000\n503000,5204000,3000\n");
        Assert.Equal(
            flagged.Select(site => site["power_kw"]),
            (
                await Prospect(
                    brook.Folder,
                    [common[0], "--rain-mm", rain, "--runoff-coefficient", "0.5", .. common[3..]]
                )
            ).Select(site => site["power_kw"])
        );
        var plant = brook.Folder.Write("plants.csv", $"name,lat,lon\nold,{flagged[0]["lat"]},{flagged[0]["lon"]}\n");
        Assert.DoesNotContain(
            flagged[0]["lat"],
            (await Prospect(brook.Folder, [.. common, "--existing-plants", plant])).Select(site => site["lat"])
        );
        (await App.Run("prospect", common[0], "--out", brook.Folder["out"])).Refused("--runoff-mm");
    }

    [Fact]
    public async Task Terrain_IsScoredAgainstAShiftedReference_AndSurveyedHeads()
    {
        using var brook = new Brook();
        var dem = TerrainFile.ReadDem(brook.Folder["dem.tif"], null);
        (dem with { Layout = dem.Layout with { X0 = dem.Layout.X0 + 100 } }).Write(
            brook.Folder["east.tif"],
            dem.Values,
            -9999
        );
        dem.Write(brook.Folder["higher.tif"], Array.ConvertAll(dem.Values, m => m + 3), -9999);
        async Task<string> Score(params string[] options) =>
            (await App.Run(["terrain", dem.Path, "--cell-m", "100", "--stream-km2", "4", .. options]))
                .Succeeded()
                .Output;

        Assert.Contains(
            "Exact matching 0.0 %. Within one cell: matching 100.0 %",
            await Score("--compare", brook.Folder["east.tif"])
        );
        Assert.Contains("RMSE of elevation is 3.00 m", await Score("--compare", brook.Folder["higher.tif"]));
        Assert.Contains(
            "R² is 0.9249 and NSE 0.7500. The DEM's heads are 1.45 m too high",
            await Score("--heads", Study.Path("koga_sites"))
        );
        Assert.Equal(
            [new SurveyedHead(120, 118)],
            SurveyedHead.ReadAll(
                brook.Folder.Write(
                    "h.csv",
                    "intake_x,intake_y,x,y,surveyed_head_m\n501550,5202050,501550,5201050,118\n"
                ),
                dem
            )
        );
    }

    [Fact]
    [Slow]
    public async Task RealTerrains_GiveSoundSchemes_OrSayWhyNone()
    {
        using var folder = new TempFolder();
        await Prospect(folder, [folder.Write("sitter.yaml", RealCatchments.Sitter), "--basin", "stgallen"]);
        AssertSound(folder, Places.Data("catchments/sitter/stgallen/dem.tif"));
        await Prospect(folder, [Places.Data("dems/srtm_bigtujunga30m_utm11.tif"), "--runoff-mm", "400"]);
        AssertSound(folder, Places.Data("dems/srtm_bigtujunga30m_utm11.tif"));

        var texas = await App.Run(
            "prospect",
            Places.Data("dems/fort_worth_3arcsec.tif"),
            "--runoff-mm",
            "150",
            "--out",
            folder["out"]
        );
        Assert.Matches("No site was found.*too little head", texas.Succeeded().Output);
    }

    [Fact]
    [Slow]
    public async Task APointAlone_FetchesTerrainAndWeather_AndSchemesBelowAHollowComeLast()
    {
        using var folder = new TempFolder();
        await using var weather = new FakeProvider(new OpenMeteoServer(() => DateTimeOffset.UtcNow).Answer);
        await using var mirror = new FakeProvider(new DemServer(47.5, 9.4) { HasHollow = true }.Answer);
        string[] point =
        [
            "--lat",
            "47.5",
            "--lon",
            "9.4",
            "--dem-url",
            mirror.Url,
            "--base-url",
            weather.Url,
            "--most-eur-kw",
            "50000",
            "--lengths-m",
            "2000",
        ];

        var sites = await Prospect(folder, point);

        // The hollow lies 10 km east of the point, at 9.533° east.
        Assert.All(sites, site => Assert.Equal("model", site.Text("flow_source")));
        var doubted = sites.FindAll(site => site.Text("doubt").Contains("closed basin"));
        Assert.NotEmpty(doubted);
        Assert.All(doubted, site =>
            Assert.True(site["intake_lon"] < 9.54 && site["rank"] > sites.Count - doubted.Count)
        );
        Assert.All(sites.Where(site => site["intake_lon"] > 9.55), site => Assert.Equal("", site.Text("doubt")));
        var costsEurKw = (await Prospect(folder, [.. point, "--keep-doubtful"])).ConvertAll(site =>
            site["cost_eur_kw"]
        );
        Assert.Equal(costsEurKw.Order(), costsEurKw);
    }

    private static async Task<List<CsvRow>> Prospect(TempFolder folder, string[] arguments)
    {
        (await App.Run(["prospect", .. arguments, "--out", folder["out"]])).Succeeded();
        var sites = Csv.Load(folder["out/sites.csv"]);
        Assert.NotEmpty(sites);
        return sites;
    }

    /// <summary>
    /// From the files alone: no step of river is in two schemes, and each falls by at least its head in the DEM.
    /// </summary>
    private static void AssertSound(TempFolder folder, string path)
    {
        var (dem, steps) = (TerrainFile.ReadDem(path, null), new HashSet<GeoPoint>());
        foreach (var feature in JsonNode.Parse(File.ReadAllText(folder["out/sites.geojson"]))!["features"]!.AsArray())
        {
            var line = feature!["geometry"]!["coordinates"]!
                .AsArray()
                .Select(point => new GeoPoint((double)point![1]!, (double)point[0]!))
                .ToList();
            var heightsM = Array.ConvertAll(dem.Layout.Crs!.FromLatLon([line[0], line[^1]]), at =>
                dem.InterpolateAt(at.X, at.Y)
            );
            Assert.All(line[..^1], point => Assert.True(steps.Add(point)));
            Assert.InRange((double)feature["properties"]!["head_m"]!, 10, heightsM[0] - heightsM[1] + 0.01);
        }
    }
}
