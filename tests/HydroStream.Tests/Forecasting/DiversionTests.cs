using HydroStream.Configuration;

namespace HydroStream.Tests.Forecasting;

public sealed class DiversionTests
{
    private const string WestIntake = "{ x: 501250, y: 5202350, area_km2: 0.13 }";

    [Theory]
    [InlineData("from: { area_km2: 18 }, flow_m3s: 0.2", 0.8)]
    [InlineData("from: { area_km2: 18 }, flow_m3s: 5", 0.5)]
    [InlineData("from: { area_km2: 18 }, flow_m3s: 5, leave_m3s: 0.1", 0.6)]
    [InlineData("from: { area_km2: 18 }, share: 0.5", 0.75)]
    [InlineData("from: { area_km2: 18 }, share: 0.5, flow_m3s: 0.1", 0.9)]
    [InlineData("from: { area_km2: 18 }, flow_m3s: [0, 0, 0, 0, 0.3, 0, 0, 0, 0, 0, 0, 0]", 0.7)]
    [InlineData("from: { area_km2: 18 }, path: taken.csv", 0.85)]
    [InlineData("from: { area_km2: 18 }, to: mill, flow_m3s: 0.2", 1)]
    [InlineData("to: mill, flow_m3s: 0.4", 1.4)]
    public async Task ADiversion_ChangesHistoryAndForecast(string diversion, double expectedM3s)
    {
        // The river carries 1 m³/s at the mill, and so 0.5 m³/s where it drains half the area.
        using var mill = new Mill(basin: $"diversions: [{{ {diversion} }}]");
        mill.WriteHours("taken.csv", "flow_m3s", 250, _ => 0.15);

        await mill.Run();

        Assert.Equal(expectedM3s, (await mill.Report("history"))[^1]["flow_m3s"], tolerance: 1e-4);
        Assert.Equal(expectedM3s, (await mill.Report("forecast"))[30]["flow_p50_m3s"], tolerance: 1e-3);
        Assert.DoesNotContain(await mill.Report("status", ""), part => part.Text("part") == "store");
    }

    [Theory]
    [InlineData("flow_m3s: 0.02")]
    [InlineData("share: 0.6")]
    public async Task ATransferBetweenValleys_ConservesWater(string amount)
    {
        using var natural = await TwoValleys("");
        using var diverted = await TwoValleys($"{{ from: {WestIntake}, to: east, {amount} }}");

        async Task<double[]> Change(string site)
        {
            var before = await Service.History(natural.Config, site);
            var after = await Service.History(diverted.Config, site);
            Assert.All(after, hour => Assert.True(hour["flow_m3s"] >= 0));
            return [.. after.Zip(before, (now, then) => now["flow_m3s"] - then["flow_m3s"])];
        }

        var west = await Change("west");
        var east = await Change("east");
        Assert.True(west.Average() < -0.001, "Nothing was moved.");
        Assert.All(west.Zip(east), change => Assert.Equal(0, change.First + change.Second, tolerance: 1e-6));
        Assert.All(await Change("mill"), change => Assert.Equal(0, change, tolerance: 1e-6));
    }

    [Theory]
    [InlineData(0.1, 1.0)]
    [InlineData(3.0, 5.0)]
    public async Task AGaugeInTheDepletedReach_IsNotTakenForTheWholeRiver(double gaugedM3s, double expectedM3s)
    {
        // The residual flow alone says nothing, so the model's 1 m³/s stands. A spill comes on top of the turbine's 2.
        using var mill = new Mill(
            "residual_flow_m3s: 0.1",
            basin: "diversions: [{ from: mill }]\n    gauges: [{ id: reach, path: reach.csv }]"
        );
        mill.WriteHours("reach.csv", "flow_m3s", 252, hour => gaugedM3s * (1 + 1e-4 * (hour % 2)));

        await mill.Run();

        Assert.Equal(expectedM3s, (await mill.Report("history"))[^1]["flow_m3s"], tolerance: 0.01);
        Assert.Equal(gaugedM3s, (await mill.Report("history", "site=reach"))[^1]["flow_m3s"], tolerance: 0.01);
    }

    [Fact]
    public async Task AMeterBelowAnAbstraction_TellsTheRiverAboveIt()
    {
        using var mill = new Mill(
            "meter: { path: meter.csv }",
            basin: "diversions: [{ from: { area_km2: 30 }, flow_m3s: 0.4 }]",
            moreSites: "{ id: upper, head_m: 10, area_km2: 18 }"
        );
        mill.WriteHours("meter.csv", "power_kw", 252, _ => 1.2 * Plants.KwPerM3s);

        await mill.Run();

        // The natural 1.6 m³/s at the mill are 0.8 m³/s at half its area.
        Assert.Equal(0.8, (await mill.Report("history", "site=upper"))[^1]["flow_m3s"], tolerance: 0.01);
    }

    [Theory]
    [InlineData("from: mil, share: 0.1", "Did you mean 'mill'")]
    [InlineData("from: { area_km2: 5 }", "needs `flow_m3s`, `share` or `path`")]
    [InlineData("share: 0.2", "needs `from`")]
    [InlineData("from: mill, flow_m3s: [1, 2]", "one value or twelve")]
    public void AWrongDiversion_IsRefused(string diversion, string cause)
    {
        using var mill = new Mill(basin: $"diversions: [{{ {diversion} }}]");

        Assert.Contains(cause, Assert.Throws<InputException>(() => Settings.Load(mill.Config)).Message);
    }

    [Fact]
    public async Task WaterThatWouldFlowUphill_IsRefusedByCheck()
    {
        using var mill = new Mill(basin: "diversions: [{ from: mill, to: { area_km2: 5 }, share: 0.1 }]");

        (await App.Run("check", mill.Config)).Refused("above the place where it takes it");
    }

    /// <summary>Each row of the brook's slopes is a small valley. These two meet the brook above the mill.</summary>
    private static async Task<Brook> TwoValleys(string diversions)
    {
        var brook = new Brook().WithAllRain();
        brook.Edit("- { id: weir, x: 501550, y: 5200050, path: weir.csv, timezone: Europe/Zurich }", "");
        brook.Edit(
            "- { id: upper, x: 501550, y: 5202550, head_m: 80 }",
            $$"""
            - { id: west, x: 501250, y: 5202350, area_km2: 0.13, head_m: 80 }
                  - { id: east, x: 501950, y: 5201750, area_km2: 0.12, head_m: 80 }
                diversions: [{{diversions}}]
            """
        );
        await Service.Run(brook.Config, Brook.Start + 24 * 30);
        return brook;
    }
}
