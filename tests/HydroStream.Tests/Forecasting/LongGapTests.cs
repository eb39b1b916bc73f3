using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Forecasting;

/// <summary>Flow that was modelled without weather never becomes a statistic.</summary>
public sealed class LongGapTests : IDisposable
{
    private const int Days = 60;

    private static readonly Hour Start = Service.At("2024-01-01T00:00Z");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ALongGap_StaysOutOfCurvesStatisticsSizingAndThresholds_UntilItIsFilled()
    {
        var config = WriteRiver(isMissing: day => day is >= 20 and < 40);
        await Service.Run(config, Day(Days));

        await AssertSteady(config, hours: 40 * 24);
        var history = await Service.History(config, "mill");
        Assert.Equal(20 * 24, history.Count(hour => hour.Text("weather") == "bridged"));
        Assert.Contains("480 h of modelled flow are left out", await FlowWarnings(config));

        WriteRiver(isMissing: _ => false);
        await Service.Run(config, Day(Days));

        await AssertSteady(config, hours: Days * 24);
        Assert.DoesNotContain("left out", await FlowWarnings(config));
    }

    [Fact]
    public async Task OneMissingDay_StillCounts()
    {
        var config = WriteRiver(isMissing: day => day == 20);
        await Service.Run(config, Day(Days));

        Assert.Equal(Days * 24, (await Report(config, "statistics")).Single()["hours"]);
    }

    [Fact]
    public async Task AGapThatGrowsLongBetweenRuns_IsTakenOutFromItsStart()
    {
        // The gap begins a day before a checkpoint, so the last replay sees only its later part.
        var checkpointDay = (SeriesChunks.ChunkStart(Day(45)) - Start) / 24;
        var config = WriteRiver(isMissing: day => day == checkpointDay - 1 || day == checkpointDay);
        foreach (var day in new[] { checkpointDay, checkpointDay + 10, Days })
        {
            await Service.Run(config, Day(day));
        }

        await AssertSteady(config, hours: (Days - 2) * 24);
    }

    [Fact]
    public async Task ARollingWindowWithinAGap_TakesItsThresholdFromTheWholeRecord()
    {
        var config = WriteRiver(isMissing: day => day is >= 5 and < 58);
        await Service.Run(config, Day(57));

        Assert.Empty(await Report(config, "duration"));
        Assert.Equal(1, (await Service.Report(config, "sites")).Single()["low_flow_m3s"], 1e-4);
    }

    [Fact]
    public async Task HoursThatAGaugeMeasured_CountAsMeasured_AndAreNotScored()
    {
        // The gauge drains twice the site's area, and reads in the first half of the gap and after it.
        var gauge = "gauges: [{ id: weir, area_km2: 7.2, path: weir.csv }]";
        var config = WriteRiver(isMissing: day => day is >= 20 and < 40, gauge);
        var days = Enumerable.Range(20, 10).Concat(Enumerable.Range(50, 5));
        WriteDays("weir.csv", "flow_m3s", days, day => $"{1 + 0.02 * (day % 10):0.00}");
        await Service.Run(config, Day(Days));

        var inGap = (await Report(config, "statistics", $"from={Day(20)}&to={Day(40)}")).Single();
        Assert.Equal(240, inGap["hours"]);
        Assert.Equal(1.09 / 2, inGap["flow_m3s"], 1e-4);

        (await App.Run("hindcast", config, "--out", _folder["out"])).Succeeded();
        Assert.Equal(5, Csv.Load(_folder["out/skill.csv"]).Of("model", 0)["count"]);
    }

    [Fact]
    public async Task CurvesOfFormat1_AreMadeAgainWithoutTheGap()
    {
        // Without its long gaps, the flow's description makes the curves count every hour, as format 1 did.
        var config = WriteRiver(isMissing: day => day is >= 2 and < 10);
        await Service.Run(config, Day(Days));
        await using (var services = Cli.BuildOfflineServices(Settings.Load(config)))
        {
            var basin = services.GetRequiredService<BasinCatalog>().Find("b")!;
            var store = services.GetRequiredService<Store>();
            store.Write("b", session =>
                session.Documents.Put(StoreKeys.FlowProgress, FlowProgress.Of(session)! with { LongGaps = null })
            );
            store.Write(
                "b",
                store.Read("b", session => AvailabilityUpdate.Compute(session, basin, Hour.Earliest)).Save
            );
        }
        Assert.Equal(0, (await Report(config, "duration", "period=all"))[95]["flow_m3s"]);

        await Service.Run(config, Day(Days));

        await AssertSteady(config, hours: (Days - 8) * 24);
    }

    [Fact]
    public async Task AFileWithAMistypedYear_LeavesTheLowFlowAsItWas()
    {
        using var twin = new Twin(gauges: "");
        File.WriteAllText(twin.Config, File.ReadAllText(twin.Config).Replace("weather.csv", "'weather*.csv'"));
        async Task<double> Q95()
        {
            await Service.Run(twin.Config, Twin.Day(Twin.Days));
            return (await Service.Report(twin.Config, "duration", "site=s&period=all"))[95]["flow_m3s"];
        }

        var cleanM3s = await Q95();
        twin.Folder.Write("weather-2.csv", "date,precipitation_mm,pet_mm\n2017-03-01,2,1.5\n2017-03-02,0,1.5\n");

        Assert.InRange(await Q95() / cleanM3s, 0.9, 1.1);
    }

    [Fact]
    [Slow]
    public async Task Calibration_LeavesOutTheGapAndTheRecovery()
    {
        using var brook = new Brook();
        foreach (var day in Enumerable.Range(0, Brook.Days).Where(day => day is < 40 or >= 45))
        {
            brook.WriteRain(day);
        }
        brook.Edit(", timezone: Europe/Zurich }", " }");

        // Of 75 days, the gauge lacks 5, and the gap and its recovery take days 40 to 54, of which it lacks the last.
        Assert.Equal(75 - 5 - 14, (await App.Run("calibrate", brook.Config)).Rows.Single()["count"]);
    }

    [Theory]
    [InlineData(400, 410, 1000, "400-430")]
    [InlineData(400, 700, 2000, "400-880")]
    [InlineData(345, 360, 1000, "0-25 345-390")]
    [InlineData(400, 1000, 1010, "400-1010")]
    [InlineData(0, 1000, 1100, "0-1045")]
    public void Recovery_IsTwiceTheGap_WithinLimits(int gapStartDay, int gapEndDay, int runDays, string expectedDays)
    {
        HourRange[] gaps = [new(Day(gapStartDay), Day(gapEndDay))];

        var guessed = GuessedHours.Of(gaps, new HourRange(Start, Day(runDays)), spinsUp: true, ModelKind.Extended);

        var days = guessed.Ranges.Select(range => $"{(range.Start - Start) / 24}-{(range.End - Start) / 24}");
        Assert.Equal(expectedDays, string.Join(' ', days));
    }

    private static Hour Day(int day) => Start + 24 * day;

    private static Task<List<CsvRow>> Report(string config, string name, string query = "") =>
        Service.Report(config, name, $"site=mill&{query}".TrimEnd('&'));

    private static async Task<string> FlowWarnings(string config) =>
        (await Service.Report(config, "status")).Single(row => row.Text("part") == "flow").Text("warnings");

    /// <summary>Every figure must be that of a river that always carries 1 m³/s.</summary>
    private static async Task AssertSteady(string config, int hours)
    {
        foreach (var query in new[] { "period=rolling", "period=all", "period=1", "period=2", $"from={Day(1)}" })
        {
            var curve = await Report(config, "duration", query);
            Assert.Equal(1, curve[100]["flow_m3s"], 1e-4);
            Assert.Equal(curve[0]["power_kw"], curve[100]["power_kw"], 1e-2);
        }
        var statistics = (await Report(config, "statistics")).Single();
        Assert.Equal(hours, statistics["hours"]);
        Assert.Equal(1, statistics["flow_m3s"], 1e-4);
        Assert.Equal(1, statistics["capacity_factor"], 1e-3);
        Assert.Empty(await Report(config, "spells", "below_m3s=0.5"));
        Assert.Equal(1, (await Service.Report(config, "sites")).Single()["low_flow_m3s"], 1e-4);
    }

    /// <summary>On 3.6 km² under the accumulation model, 24 mm a day is 1 m³/s. The site is sized on its Q90.</summary>
    private string WriteRiver(Func<int, bool> isMissing, string gauges = "")
    {
        WriteDays("rain.csv", "precipitation_mm", Enumerable.Range(0, Days).Where(day => !isMissing(day)), _ => "24");
        return _folder.Write(
            "c.yaml",
            $$"""
            duration_window_days: 45
            basins:
              - id: b
                terrain: { area_km2: 3.6, latitude: 47 }
                model: accumulation
                weather: [{ provider: table, path: rain.csv, interval: 1d }]
                sites: [{ id: mill, head_m: 40, design_exceedance_pct: 90 }]
                {{gauges}}
            """
        );
    }

    private void WriteDays(string name, string column, IEnumerable<int> days, Func<int, string> value) =>
        _folder.Write(
            name,
            $"date,{column}\n" + string.Concat(days.Select(day => $"{Day(day).Start:yyyy-MM-dd},{value(day)}\n"))
        );
}
