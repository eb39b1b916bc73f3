using System.Text.Json.Nodes;
using System.Xml.Linq;
using HydroStream.Commands;
using HydroStream.Configuration;

namespace HydroStream.Tests.EndToEnd;

[Slow]
public sealed class InitFromMapTests : IDisposable
{
    private const string Notice =
        "produced using Copernicus WorldDEM-30 © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 "
        + "provided under COPERNICUS by the European Union and ESA; all rights reserved";

    private readonly TempFolder _folder = new();

    private string Config => _folder["site/plant.yaml"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task PositionAndHeadAlone_EndInAForecast()
    {
        await using var weather = new FakeProvider(new OpenMeteoServer(() => DateTimeOffset.UtcNow).Answer);
        await using (var mirror = new FakeProvider(new DemServer(47.5, 9.9).Answer))
        {
            string[] plant = ["--lat", "47.501", "--lon", "9.9", "--head-m", "30"];
            var init = await App.Run(["init", Config, .. plant, "--dem-url", mirror.Url, "--base-url", weather.Url]);
            Assert.Matches(@"catchment is 12\d\.\d km²", init.Succeeded().Output);
            Assert.Contains("moved 111 m", init.Output);
            Assert.Matches("O~{20}", init.Output);
            Assert.Contains(Notice, init.Output);
        }
        Assert.Contains(Notice, File.ReadAllText(_folder["site/copernicus/LICENSE-WorldDEM-30.txt"]));
        Assert.Contains("polyline", XDocument.Load(_folder["site/plant-catchment.svg"]).ToString());
        var outline = JsonNode.Parse(File.ReadAllText(_folder["site/plant-catchment.geojson"]))!["features"]![0]!;
        Assert.Equal(DemServer.AreaKm2, (double)outline["properties"]!["area_km2"]!, tolerance: 6);

        // The mirror has stopped, so the service has only the tiles that were kept.
        var (server, url) = await App.Serve("serve", Config);
        using var owned = server;
        await App.Until(() => App.Answers($"{url}/api/v1/forecast?site=plant"));
        var forecast = await Service.Forecast(Config, "plant");
        Assert.Equal(240, forecast.Count);

        // Rain of 0.25 to 0.5 mm an hour on 120 km² is 8 to 17 m³/s, before evaporation and any correction.
        Assert.All(forecast, hour => Assert.InRange(hour["flow_p50_m3s"], 4, 20));
        Assert.All(forecast, hour => Assert.True(hour["power_p50_kw"] > 0));
        var credits = JsonNode.Parse(await App.Get($"{url}/api/v1/service"))!["credits"]!.AsArray();
        Assert.Contains(credits, credit => ((string)credit!).Contains(Notice));
    }

    [Theory]
    [InlineData("--lat 47.9 --lon 9.4 --head-m 30", "at sea")]
    [InlineData("--lat 9.4 --lon 47.5 --head-m 30", "at sea")]
    [InlineData("--lat 47.5 --lon 9.4 --head-m 400", "300 m above the sea")]
    [InlineData("--lat 47.5 --lon 9.4 --head-m 30 --capacity-kw 620000", "impossible from 12")]
    [InlineData("--lat 47.5 --lon 9.4 --head-m 30 --capacity-kw 100 --annual-energy-mwh 900", "876.6 MWh")]
    [InlineData("--lat 47.5 --lon 9.4 --head-m 30 --annual-energy-mwh 900", "--capacity-kw")]
    [InlineData("--lat 47.5 --lon 9.4 --head-m 30 --mean-flow-m3s 2100", "l/s")]
    [InlineData("--lat 47.5 --lon 9.4 --head-m 30 --meter absent.csv", "no such file")]
    public async Task WhatIsImpossible_IsRefused_AndLeavesNoConfiguration(string options, string words)
    {
        var dem = new DemServer(47.5, 9.4) { Has = name => name.Contains("10_N47_00_E009") };
        await using var mirror = new FakeProvider(dem.Answer);

        var refusal = Assert.Throws<InputException>(() => Init([.. options.Split(' '), "--dem-url", mirror.Url]));

        Assert.Contains(words, refusal.Message);
        Assert.Empty(Directory.GetFiles(Path.GetDirectoryName(Config)!));
    }

    [Fact]
    public async Task AMeterAlone_MakesABuiltPlant_AndAnAreaFetchesNothing()
    {
        await using var mirror = new FakeProvider(_ => null);
        string[] plant = [.. "--lat 47 --lon 9 --area-km2 74 --head-m 30 --dem-url".Split(' '), mirror.Url];
        var prose = _folder.Write("letter.csv", "Dear owner,\nthank you.\n");
        Assert.Contains(
            "cannot be read",
            Assert.Throws<InputException>(() => Init([.. plant, "--meter", prose])).Message
        );

        var days = Enumerable.Range(1, 28).Select(day => $"2025-02-{day:00},{24 * Math.Min(20 * day, 400)}\n");
        var meter = _folder.Write("bills/o'brien #1.csv", $"date,energy_kwh\n{string.Concat(days)}");
        Init([.. plant, "--meter", meter]);

        var site = Settings.Load(Config).Basins[0].Sites[0];
        Assert.Equal(400, Assert.Single(site.Turbines).CapacityKw);
        Assert.Equal(new FilePath("../bills/o'brien #1.csv", meter), site.Meter!.Path);
        Assert.Empty(mirror.Requests);
    }

    private void Init(string[] options) =>
        CommandLineApp
            .Create(TimeProvider.System)
            .Parse(["init", Config, .. options])
            .Invoke(new() { EnableDefaultExceptionHandler = false });
}
