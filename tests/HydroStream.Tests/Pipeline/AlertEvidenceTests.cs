using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting.Alerting;
using HydroStream.Forecasting.Availability;
using HydroStream.Hydrology.Power;
using HydroStream.Reports;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Pipeline;

/// <summary>What raises an alert, and what may end one.</summary>
public sealed class AlertEvidenceTests
{
    private static readonly Hour Start = Service.At("2024-07-01T00:00Z");

    [Theory]
    [InlineData("flood_shutdown: true", 9, 10, 1.0)]
    [InlineData("flood_shutdown: true, probability: 0.9", 9, 10, 1.0)]
    [InlineData("flood_shutdown: true, for: 4h", 9, 6, 0.6)]
    [InlineData("flood_shutdown: true, for: 5h", 9, 10, null)]
    [InlineData("flood_shutdown: true", 9, 4, null)]
    [InlineData("flood_shutdown: true, within: 35h", 9, 10, null)]
    [InlineData("flow_below_m3s: 0.5", 0.1, 10, 1.0)]
    [InlineData("flow_below_cut_in: true", 0.1, 7, 0.7)]
    [InlineData("power_below_kw: 50", 0.1, 5, 0.5)]
    public void Probability_IsTheShareOfWholeTraces(string when, float eventM3s, int tracesWithEvent, double? expected)
    {
        using var tap = new Tap(Start, 1, _ => 1, Rule(when));
        var settings = Settings.Load(tap.Config);
        var condition = settings.Alerts[0].When;
        var curve = new PowerCurve(settings.Basins[0].Sites[0].ToPlant(settings.Timezone), _ => 7);

        // Each trace has its four hours at another time, so no hour has more than a tenth of the traces.
        var tracesM3s = new HourlySeries(HourRange.From(Start, 200), columns: 10);
        Array.Fill(tracesM3s.Values, 1);
        for (var trace = 0; trace < tracesWithEvent; trace++)
        {
            for (var hour = 0; hour < 4; hour++)
            {
                tracesM3s.Row(Start + 10 * (trace + 1) + hour)[trace] = eventM3s;
            }
        }

        var finder = new PeriodFinder(condition, curve, tracesM3s, condition.FlowBelowM3s, medianM3s: 1);
        var period = finder.Find(open: null, Start);

        Assert.Equal(expected, period?.Probability);
        if (period is not null)
        {
            Assert.Equal(eventM3s, period.LowestFlowM3s);
            Assert.Equal(4 * 100, period.LostKwh);
            var subject = new AlertSubject("mill", "Mill", AlertKind.LowFlow, "low");
            var told = new Alert("a", "r", subject, [new AlertNotice(AlertStep.Expected, Start, period)]);
            Assert.Equal(period, finder.Find(told, Start + 1));
        }
    }

    [Fact]
    public async Task SteadyLowGauge_IsBelieved_AndItsSilenceEndsNothing_ButItsRecoveryDoes()
    {
        // The model alone says 0.6 m³/s throughout.
        using var river = new GaugedRiver(_ => 0.6);
        river.Measure(300, _ => 0.2);

        await river.Tap.RunAt(100, 300);
        Assert.All(await river.Tap.Report("readings", "site=weir"), row => Assert.Equal("good", row.Text("quality")));
        await river.Tap.RunAt(600, 1100, 1200);
        Assert.Equal("begun", await Steps(river.Tap));

        river.Measure(1300, hour => hour < 600 ? 0.2 : 0.9 + hour % 2 * 0.01);
        await river.Tap.RunAt(1300);
        Assert.Equal("begun ended", await Steps(river.Tap));
    }

    [Fact]
    public async Task Rain_FlagsAGaugeThatDoesNotAnswer()
    {
        using var river = new GaugedRiver(hour => hour < 400 ? 0.6 : 4);
        river.Measure(500, _ => 0.2);

        await river.Tap.RunAt(500);

        var readings = await river.Tap.Report("readings", "site=weir");
        Assert.Equal("good", readings[300].Text("quality"));
        Assert.Equal("stuck", readings[450].Text("quality"));
    }

    [Theory]
    [InlineData(0.2, "begun ended")]
    [InlineData(0, "begun")]
    public async Task Rain_EndsADrought_AtASilentGauge_IfItOutweighsTheLastCorrection(double lastM3s, string steps)
    {
        using var river = new GaugedRiver(hour => hour < 400 ? 0.6 : 4);
        river.Measure(300, _ => lastM3s);

        await river.Tap.RunAt(300, 1100);

        Assert.Equal(steps, await Steps(river.Tap));
    }

    [Fact]
    public async Task MissingWeather_NeitherWithdrawsNorEndsAFlood()
    {
        static double Flood(int hour) => hour is >= 150 and < 300 ? 12 : 1;
        using var tap = new Tap(Start, 600, Flood, Rule("flood_shutdown: true"));
        void PourWithout(int from, int to)
        {
            tap.Pour(600, Flood);
            var lines = File.ReadAllLines(tap.Folder["rain.csv"]);
            File.WriteAllLines(tap.Folder["rain.csv"], [.. lines[..(from + 1)], .. lines[(to + 1)..]]);
        }
        await tap.RunAt(100);

        PourWithout(140, 320);
        await tap.RunAt(101, 102);
        Assert.Equal("expected", await Steps(tap));

        PourWithout(200, 320);
        await tap.RunAt(160, 230, 260);
        Assert.Equal("expected begun", await Steps(tap));

        await tap.RunAt(400);
        Assert.Equal("expected begun ended", await Steps(tap));
    }

    [Theory]
    [InlineData(null, "")]
    [InlineData(1.0, "")]
    [InlineData(0.2, "begun")]
    public async Task InALongGapInTheWeather_OnlyAGaugeRaisesLowFlow(double? measuredM3s, string steps)
    {
        using var river = new GaugedRiver(_ => 1);
        river.Measure(measuredM3s is null ? 100 : 290, hour => (hour < 200 ? 1 : measuredM3s ?? 1) + hour % 2 * 0.01);
        var lines = File.ReadAllLines(river.Tap.Folder["rain.csv"]);
        File.WriteAllLines(river.Tap.Folder["rain.csv"], [.. lines[..201], .. lines[321..]]);

        await river.Tap.RunAt(300);

        Assert.Equal(steps, await Steps(river.Tap));
    }

    [Fact]
    public async Task AWhatIfRunInTheFuture_FindsNoSourceStale()
    {
        using var tap = new Tap(Start, 400, _ => 1, Rule("source_stale: true"));
        await tap.RunAt(100);
        File.WriteAllText(tap.Config, File.ReadAllText(tap.Config).Replace("9999d", $"{Tap.Now - Start + 24}h"));

        await tap.RunAt(Tap.Now - Start + 1000);

        Assert.Equal("", await Steps(tap));
    }

    [Fact]
    public async Task LostForecast_WithdrawsNothing()
    {
        using var tap = new Tap(Start, 400, hour => hour is >= 200 and < 260 ? 0.1 : 1, Rule("flow_below_m3s: 0.5"));
        await tap.RunAt(100);
        var rows = File.ReadAllLines(tap.Folder["rain.csv"]);
        File.WriteAllLines(tap.Folder["rain.csv"], rows.Select((row, i) => i > 110 ? $"{row.Split(',')[0]}," : row));

        await tap.RunAt(101, 102, 115, 116);

        Assert.Equal("", (await tap.Report("sites")).Single().Text("band"));
        Assert.Equal("expected", await Steps(tap));
    }

    [Fact]
    public async Task LowFlow_IsTheWholeRecordsQ95_InTheList_InAlerts_AndInTheCalendar()
    {
        // A fifth of the record is at 0.1 m³/s, before the rolling window and below the plant's cut-in.
        using var tap = new Tap(
            Start,
            700,
            hour =>
                hour switch
                {
                    < 100 => 0.1,
                    < 550 => 1,
                    _ => 0.05,
                },
            "duration_window_days: 10\n" + Rule("flow_below_q: 95")
        );

        await tap.RunAt(500);

        var site = (await tap.Report("sites")).Single();
        Assert.Equal(0.1, site["low_flow_m3s"], 1e-6);
        Assert.Equal("Q95 of the whole record", site.Text("low_flow_name"));
        Assert.Equal(
            "flow below 0.1 m³/s (Q95 of the whole record)",
            (await tap.Report("alerts")).Single().Text("condition")
        );
        var settings = Settings.Load(tap.Config);
        await using var services = Cli.BuildOfflineServices(settings);
        var calendar = LowFlowCalendar.Of(
            settings,
            [],
            [services.GetRequiredService<StationDirectory>().Get("mill")],
            new Dictionary<string, string>()
        );
        Assert.Contains(
            "flow below 0.1 m³/s (Q95 of the whole record)",
            Ical.Net.Calendar.Load(calendar)!.Events.Single().Description
        );
    }

    private static string Rule(string when) => $"alerts: [{{ id: r, when: {{ {when} }} }}]";

    private static async Task<string> Steps(Tap tap) =>
        string.Join(' ', (await tap.Report("alerts")).Select(row => row.Text("step")).Where(step => step != "changed"));

    /// <summary>A tap with a gauge at its plant, and a rule for flow below 0.5 m³/s.</summary>
    private sealed class GaugedRiver : IDisposable
    {
        private const string Gauge = "    gauges: [{ id: weir, path: weir.csv, timezone: UTC }]\n";

        public GaugedRiver(Func<int, double> modelM3s) =>
            Tap = new Tap(Start, 1600, modelM3s, Gauge + Rule("flow_below_m3s: 0.5"));

        public Tap Tap { get; }

        public void Measure(int hours, Func<int, double> flowM3s)
        {
            var rows = Enumerable.Range(0, hours).Select(hour => $"{Start + hour},{flowM3s(hour):0.00}\n");
            Tap.Folder.Write("weir.csv", "time,flow_m3s\n" + string.Concat(rows));
        }

        public void Dispose() => Tap.Dispose();
    }
}
