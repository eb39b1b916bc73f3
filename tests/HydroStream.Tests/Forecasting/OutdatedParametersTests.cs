using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Forecasting;

/// <summary>A parameter set knows what it was fitted on.</summary>
public sealed class OutdatedParametersTests
{
    private const string Meter = ", meter: { path: meter.csv }";

    [Theory]
    [InlineData("g", "area_km2: 50", "area_km2: 80", "area, place or terrain")]
    [InlineData("g", "latitude: 47", "latitude: 48", "area, place or terrain")]
    [InlineData("g", "longitude: 9", "longitude: 10", "area, place or terrain")]
    [InlineData("g", "longitude: 9", "longitude: 9, hypsometry_m: [400, 2000]", "area, place or terrain")]
    [InlineData("g", "weather.csv", "weather.csv, scale: 0.1", "observed weather")]
    [InlineData("g", "weather.csv", "weather.csv, elevation_m: 900", "observed weather")]
    [InlineData("g", "provider: table, path: weather.csv", "provider: open-meteo", "observed weather")]
    [InlineData("g", "flow.csv", "flow.csv, area_km2: 40", "catchment of g")]
    [InlineData("g", "flow.csv", "flow.csv, unit: l/s", "g is read")]
    [InlineData("g", "gauges: [{ id: g, path: flow.csv }]", "model: extended", "no longer configured")]
    [InlineData("g", "- id: b", "- id: b\n    model: gr4h", "the model extended")]
    [InlineData("s", "head_m: 40", "head_m: 45", "plant of s")]
    public void AnEditOfWhatWasFittedOn_SetsTheFitAside(string gauge, string from, string to, string cause)
    {
        using var twin = new Twin(site: Meter);
        AddSet(twin.Config, gauge);

        Edit(twin.Config, from, to);

        var inUse = InUse(twin.Config);
        Assert.Null(inUse.Set);
        Assert.Contains(cause, inUse.Warnings.Single());
    }

    [Theory]
    [InlineData("weather.csv", "./weather.csv", "g")]
    [InlineData("flow.csv", "./flow.csv, name: Weir, stale_after: 9d", "g")]
    [InlineData("provider: table,", "provider: table, id: station,", "g")]
    [InlineData("weather.csv }", "weather.csv }, { provider: gfs }", "g")]
    [InlineData("head_m: 40", "head_m: 45", "g")]
    [InlineData("id: g,", "id: weir,", "weir")]
    public void AHarmlessEdit_KeepsTheFit(string from, string to, string gauge)
    {
        using var twin = new Twin();
        AddSet(twin.Config, "g");

        Edit(twin.Config, from, to);

        var inUse = InUse(twin.Config);
        Assert.Equal([gauge], inUse.Set!.Gauges.Keys);
        Assert.Empty(inUse.Warnings);
    }

    [Fact]
    public void OnATerrain_ANewSiteKeepsTheFit_AndAMovedGaugeDoesNot()
    {
        using var brook = new Brook();
        AddSet(brook.Config, "weir");

        brook.Edit("dem.tif", "./dem.tif");
        brook.Edit("- { id: upper,", "- { id: top, x: 501550, y: 5203350, head_m: 9 }\n      - { id: upper,");
        Assert.Empty(InUse(brook.Config).Warnings);

        brook.Edit("y: 5200050", "y: 5200550");
        Assert.Contains("position or catchment of weir", InUse(brook.Config).Warnings.Single());
    }

    [Fact]
    public async Task AnOutdatedSet_IsMarkedAndNotUsed_UntilTheEditIsUndone()
    {
        using var twin = new Twin();
        AddSet(twin.Config, "g");
        var fitted = await ModelFlows(twin);

        Edit(twin.Config, "area_km2: 50", "area_km2: 80");
        Assert.Equal("out of date", (await App.Run("parameters", twin.Config)).Rows.Single().Text("state"));
        using var uncalibrated = new Twin();
        Edit(uncalibrated.Config, "area_km2: 50", "area_km2: 80");
        Assert.Equal(await ModelFlows(uncalibrated), await ModelFlows(twin));
        var status = await Service.Report(twin.Config, "status");
        Assert.Contains("set 1 is out of date", status.Single(row => row.Text("part") == "flow").Text("warnings"));

        AddSet(twin.Config, "g");
        Edit(twin.Config, "area_km2: 80", "area_km2: 50");
        Assert.Equal(1, InUse(twin.Config).Number);
        Assert.Equal(fitted, await ModelFlows(twin));
    }

    [Fact]
    public void APinnedSet_StaysInUse_WithAWarning()
    {
        using var twin = new Twin();
        AddSet(twin.Config, "g");
        Change(twin.Config, (session, _) => new ParameterLog(session).Pin(1));

        Edit(twin.Config, "area_km2: 50", "area_km2: 80");

        var inUse = InUse(twin.Config);
        Assert.Equal(90, inUse.Set!.Gauges["g"].Parameters.SoilCapacityMm);
        Assert.Contains("It is pinned", inUse.Warnings.Single());
    }

    [Fact]
    [Slow]
    public async Task TheSchedule_CalibratesAgainAtOnce_AndOnlyOnce()
    {
        using var twin = new Twin();
        AddSet(twin.Config, "g");
        Edit(twin.Config, "area_km2: 50", "area_km2: 55");
        await Service.Run(twin.Config, Twin.Day(200));

        var clock = new ManualTimeProvider(Twin.Day(200).Start);
        await using var services = Cli.BuildOfflineServices(Settings.Load(twin.Config), clock);
        var recalibration = ActivatorUtilities.CreateInstance<Recalibration>(services);
        var basin = services.GetRequiredService<BasinCatalog>().Find("b")!;
        recalibration.Run(basin, CancellationToken.None);
        recalibration.Run(basin, CancellationToken.None);

        Assert.Equal(
            2,
            services.GetRequiredService<Store>().Read("b", session => new ParameterLog(session).All().Count)
        );
        var inUse = InUse(twin.Config);
        Assert.Equal(2, inUse.Number);
        Assert.Empty(inUse.Warnings);
    }

    /// <summary>Adds a set as format 1 stored it. It takes its signature when the basin is next prepared.</summary>
    private static void AddSet(string config, string gauge)
    {
        var fit = new GaugeFit(new ModelParameters { SoilCapacityMm = 90 }, new ErrorDecay(), null, 100, 0.9, 0.9);
        var fits = new Dictionary<string, GaugeFit> { [gauge] = fit };
        var set = new ParameterSet(Twin.Day(199).Start, ModelKind.Extended, new(Twin.Start, Twin.Day(199)), fits);
        Change(config, (session, _) => new ParameterLog(session).Add(set, adopt: true));
        Assert.NotNull(InUse(config).Set);
    }

    private static ParametersInUse InUse(string config)
    {
        ParametersInUse? inUse = null;
        Change(config, (session, basin) => inUse = ParametersInUse.Of(session, basin));
        return inUse!;
    }

    private static void Change(string config, Action<Session, Basin> change)
    {
        using var services = Cli.BuildOfflineServices(Settings.Load(config));
        var basin = services.GetRequiredService<BasinCatalog>().Prepare().Ready.Single();
        services.GetRequiredService<Store>().Write(basin.Id, session => change(session, basin));
    }

    private static async Task<List<double>> ModelFlows(Twin twin)
    {
        await Service.Run(twin.Config, Twin.Day(20));
        return (await Service.History(twin.Config, "s")).ConvertAll(hour => hour["model_flow_m3s"]);
    }

    private static void Edit(string config, string from, string to)
    {
        Assert.Contains(from, File.ReadAllText(config));
        File.WriteAllText(config, File.ReadAllText(config).Replace(from, to));
    }
}
