namespace HydroStream.Tests.Forecasting;

/// <summary>A plant whose river gives a steady 313.92 kW, and whose meter shows faults.</summary>
public sealed class ProductionTests
{
    private const string Meter = "meter: { path: meter.csv }";
    private const double UsualKw = Plants.KwPerM3s;

    [Theory]
    [InlineData(UsualKw, "running")]
    [InlineData(100, "reduced")]
    [InlineData(0, "stopped")]
    public async Task TheState_FollowsTheMeter_AndAFaultLeavesTheForecastAlone(double lastKw, string expected)
    {
        using var mill = new Mill(Meter);
        mill.WriteHours("meter.csv", "power_kw", 252, hour => hour < 240 ? UsualKw : lastKw);

        await mill.Run();

        Assert.Equal(expected, (await mill.Report("sites", ""))[0].Text("state"));
        Assert.Equal(1, (await mill.Report("forecast"))[24]["flow_p50_m3s"], tolerance: 0.01);
    }

    [Fact]
    public async Task AStandstillWithoutWater_IsIdle_AndAnOldMeterGivesNoState()
    {
        using var mill = new Mill(Meter);
        mill.WriteHours("rain.csv", "precipitation_mm", 480, _ => 0.01);
        mill.WriteHours("meter.csv", "power_kw", 252, _ => 0);

        await mill.Run();
        Assert.Equal("idle", (await mill.Report("sites", ""))[0].Text("state"));

        await mill.Run(Mill.Noon + 49);
        Assert.Equal("", (await mill.Report("sites", ""))[0].Text("state"));
    }

    [Fact]
    public async Task Losses_AreSplitByCause_InEnergyAndMoney()
    {
        const string Outage = "outages: [{ from: '2024-05-10T20:00', to: '2024-05-10T22:00' }]";
        using var mill = new Mill($"{Meter}, {Outage}", top: "prices: { path: prices.csv }");
        mill.WriteHours("prices.csv", "price_eur_mwh", 300, hour => hour == 96 + 16 ? -10 : 50);
        mill.WriteHours("meter.csv", "power_kw", 252, hour => (hour - 96) switch
            {
                >= 2 and < 5 or 16 or 20 or 21 => 0,
                >= 8 and < 12 => 100,
                _ => UsualKw,
            });
        await mill.Run();

        var day = (await mill.Report("losses", "site=mill&from=2024-05-10&to=2024-05-11")).Single();

        Assert.Equal("2024-05-10", day.Text("period"));
        Assert.Equal(24 * UsualKw, day["available_kwh"], tolerance: 1);
        Assert.Equal(14 * UsualKw + 400, day["metered_kwh"], tolerance: 1);
        Assert.Equal(3 * UsualKw, day["stop_kwh"], tolerance: 1);
        Assert.Equal(4 * (UsualKw - 100), day["cap_kwh"], tolerance: 1);
        Assert.Equal(2 * UsualKw, day["planned_outage_kwh"], tolerance: 1);
        Assert.Equal(3 * UsualKw * 0.05, day["stop_eur"], tolerance: 0.1);
        Assert.Equal(UsualKw * -0.01, day["negative_price_eur"], tolerance: 0.1);
        Assert.Equal(0, day["other_kwh"], tolerance: 1);
    }

    [Fact]
    public async Task Underproducing_IsToldAfterItsHours_OutlastsASilentMeter_AndEndsWithTheFault()
    {
        using var mailbox = new Mailbox();
        const string Rule =
            "alerts: [{ id: lost, when: { underproducing: 0.3, for: 3h }, notify: [{ email: a@example.org }] }]";
        using var mill = new Mill(Meter, top: $"{Rule}\n{mailbox.Yaml}");

        async Task<string[]> StepsAt(int hour, int meteredHours)
        {
            mill.WriteHours("meter.csv", "power_kw", meteredHours, at => at is >= 240 and < 300 ? 0 : UsualKw);
            await mill.Run(Mill.Start + hour);
            return [.. (await mill.Report("alerts", "")).Select(row => row.Text("step"))];
        }

        Assert.Empty(await StepsAt(242, 242));
        Assert.Equal(["begun"], await StepsAt(243, 243));
        Assert.Equal(["begun"], await StepsAt(298, 243));
        Assert.Equal(["begun", "ended"], await StepsAt(303, 303));
        Assert.Equal(["begun", "ended"], await StepsAt(304, 304));

        var ended = (await mill.Report("alerts", ""))[^1];
        Assert.Equal(((Mill.Start + 240).Start, (Mill.Start + 300).Start), (ended.Time("start"), ended.Time("end")));
        Assert.Equal(60 * UsualKw, ended["energy_lost_kwh"], tolerance: 5);
        Assert.Contains("The plant has stopped. The river would give about 314 kW.", mailbox.Messages.First().TextBody);
    }

    [Fact]
    public async Task AFaultThatIsOverWhenItsFileComes_IsStillTold()
    {
        using var mill = new Mill(Meter, top: "alerts: [{ id: lost, when: { underproducing: 0.3, for: 3h } }]");
        mill.WriteHours("meter.csv", "power_kw", 240, hour => hour is >= 220 and < 228 ? 100 : UsualKw);

        await mill.Run(Mill.Start + 246);
        await mill.Run(Mill.Start + 247);
        await mill.Run(Mill.Start + 248);

        Assert.Equal(["begun", "ended"], (await mill.Report("alerts", "")).Select(row => row.Text("step")));
    }

    [Fact]
    public async Task APlantThatRunsInBursts_GetsItsTrueInflow()
    {
        using var mill = new Mill($"{Meter}, pond_m3: 40000", model: "gr4h");
        mill.WriteHours("meter.csv", "power_kw", 255, hour => hour % 24 is >= 8 and < 14 ? 2 * UsualKw : 0);

        await mill.Run(Mill.Start + 255);

        Assert.Equal(0.5, (await mill.Report("history"))[^25..^1].Average(hour => hour["flow_m3s"]), tolerance: 0.005);
    }
}
