using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Forecasting;

/// <summary>A synthetic river with no gauge, through the service's own stages.</summary>
public sealed class UngaugedTests : IDisposable
{
    private const int ThreeYears = 1096;

    private readonly TempFolder _folder = new();
    private SyntheticClimate _weather = new(days: 2400);

    private string Config => _folder["c.yaml"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task History_DoesNotShiftAsWeatherArrives_UntilTheOwnerAsks()
    {
        Configure();
        var before = await RunFor(ThreeYears);

        var after = await RunFor(2300);

        Assert.Equal(before, after[..before.Count]);
        (await App.Run("parameters", Config, "learn")).Succeeded();
        Assert.NotEqual(after, await RunFor(2300));
    }

    [Fact]
    public async Task CorrectedWeather_IsLearnedFromAgain()
    {
        Configure(site: ", mean_flow_m3s: 6");
        await RunFor(ThreeYears, rainFactor: 1.5);

        Assert.Equal(6, (await RunFor(ThreeYears)).Average(), 0.03);
    }

    [Theory]
    [InlineData("", "measured", 3.5)]
    [InlineData("", "reanalysis", 11)]
    [InlineData("model: gr4h", "measured", 9)]
    [InlineData("parameters: { precipitation_factor: 1 }", "measured", 7.5)]
    public async Task AKnownMeanFlow_IsTheModelsMean(string basin, string kind, double meanM3s)
    {
        Configure(basin, $", mean_flow_m3s: {meanM3s}", kind);

        var flowsM3s = await RunFor(ThreeYears);

        Assert.Equal(meanM3s, flowsM3s.Average(), meanM3s * 0.005);
        Assert.Equal("known_mean", await RestsOn());
    }

    [Fact]
    public async Task AKnownAnnualEnergy_IsThePlantsMean()
    {
        Configure(site: ", annual_energy_mwh: 9000");

        await RunFor(ThreeYears);

        var meanKw = (await Service.History(Config, "mill")).Average(row => row["power_kw"]);
        Assert.Equal(9000, meanKw * 8766 / 1000, 45.0);
    }

    [Fact]
    public async Task KnownMeansAlongOneRiver_AreEachMet()
    {
        using var brook = new Brook();
        File.Copy(brook.Folder["dem.tif"], _folder["dem.tif"]);
        _folder.Write(
            "c.yaml",
            """
            basins:
              - id: river
                terrain: { dem: dem.tif }
                weather: [{ provider: table, path: weather.csv }]
                sites:
                  - { id: mill, x: 501550, y: 5200050, head_m: 40, mean_flow_m3s: 0.34 }
                  - { id: upper, x: 501550, y: 5202550, head_m: 80, mean_flow_m3s: 0.19 }
            """
        );

        Assert.Equal(0.34, (await RunFor(ThreeYears)).Average(), 0.01);
        Assert.Equal(0.19, (await Service.History(Config, "upper")).Average(row => row["flow_m3s"]), 0.005);
    }

    [Fact]
    public async Task AMeanThatTheWeatherCannotGive_IsReported()
    {
        Configure(site: ", mean_flow_m3s: 45");

        await RunFor(ThreeYears);

        Assert.Contains(FlowWarnings(), warning => warning.Contains("`mean_flow_m3s` of mill is 45, but the nearest"));
    }

    [Fact]
    public async Task ParametersThatTheUserSets_StayAsTheyAre()
    {
        Configure("parameters: { soil_capacity_mm: 123, time_base_hours: 7 }", kind: "reanalysis");
        var flowsM3s = await RunFor(ThreeYears);

        var exported = (await App.Run("parameters", Config, "export")).Succeeded().Output;

        Assert.Contains("soil_capacity_mm: 123\n", exported);
        Assert.Contains("time_base_hours: 7\n", exported);
        Assert.DoesNotContain("evaporation_factor: 1\n", exported);

        // Pasted in whole, they leave nothing to be learned, whatever the kind of weather.
        Configure(exported.Replace("\n", "\n    "), kind: "measured");
        Assert.Equal(flowsM3s, await RunFor(ThreeYears));
    }

    [Fact]
    public async Task TheForecast_SaysWhatItRestsOn_AndNarrowsAsMoreIsKnown()
    {
        Configure(kind: "reanalysis");
        await RunFor(300);
        Assert.Equal("defaults", await RestsOn());

        var flowsM3s = await RunFor(ThreeYears);
        Assert.Equal("learned", await RestsOn());
        var learnedWidth = await BandWidth();

        Configure(site: $", mean_flow_m3s: {flowsM3s.Average()}", kind: "reanalysis");
        await RunFor(ThreeYears);
        Assert.InRange(await BandWidth(), 1.5, learnedWidth * 0.99);

        var lastDays = Enumerable
            .Range(ThreeYears - 5, 5)
            .Select(day => $"{SyntheticClimate.Day(day).Start:yyyy-MM-dd}");
        _folder.Write(
            "meter.csv",
            $"date,power_kw\n{string.Concat(lastDays.Select((day, i) => $"{day},{900 + i}\n"))}"
        );
        Configure(site: ", meter: { path: meter.csv }", kind: "reanalysis");
        await RunFor(ThreeYears);
        Assert.Equal("meter", await RestsOn());
    }

    [Fact]
    public async Task InTheTropics_ItFallsBackAndSaysSo()
    {
        _weather = new SyntheticClimate(days: 2400, meanC: 28, swingC: 0.8);
        Configure(kind: "reanalysis");

        await RunFor(ThreeYears);

        Assert.Equal("defaults", await RestsOn());
        Assert.Contains(FlowWarnings(), warning => warning.Contains("the climate is unlike"));
    }

    private void Configure(string basin = "", string site = "", string kind = "measured") =>
        _folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: river
                terrain: { area_km2: 300, latitude: 45, hypsometry_m: [400, 700, 1200] }
                weather: [{ provider: table, path: weather.csv, kind: {{kind}} }]
                sites: [{ id: mill, head_m: 40, turbines: [{ design_flow_m3s: 8 }]{{site}} }]
                {{basin}}
            """
        );

    /// <summary>The weather goes on for ten days more, which stand in for a forecast.</summary>
    private async Task<List<double>> RunFor(int days, double rainFactor = 1)
    {
        _folder.Write("weather.csv", _weather.ToCsv(days + 10, rainFactor));
        await Service.Run(Config, SyntheticClimate.Day(days));
        return (await Service.History(Config, "mill")).ConvertAll(row => row["flow_m3s"]);
    }

    private async Task<string> RestsOn() => (await Service.Report(Config, "sites")).Single().Text("rests_on");

    private async Task<double> BandWidth() =>
        (await Service.Forecast(Config, "mill")).Average(row => row["flow_p90_m3s"] / row["flow_p10_m3s"]);

    private IReadOnlyList<string> FlowWarnings()
    {
        using var store = Store.Open(_folder["data"]);
        return store.Read("river", session => Health.Of(session, StageNames.Flow).Warnings);
    }
}
