using HydroStream.Hydrology.Duration;
using HydroStream.Reports;

namespace HydroStream.Tests.Forecasting;

/// <summary>However the input arrives and the runs are cut, the results are those of one clean run.</summary>
public sealed class ReplayTests
{
    private static readonly Hour End = Brook.Start + 64 * 24 + 7;

    [Theory]
    [InlineData("")]
    [InlineData("model: accumulation\n    curve_number: 90")]
    [Slow]
    public async Task StoppedAndResumedAtAnyHour(string model)
    {
        using var brook = new Brook(model).WithAllRain();
        var random = new Random(1);
        for (var hour = Brook.Start + 1; hour < End; hour += random.Next(2) == 0 ? 1 : random.Next(200))
        {
            await Service.Run(brook.Config, hour, perfect: random.Next(2) == 0);
        }
        await Service.Run(brook.Config, End + 100);
        await Service.Run(brook.Config, End);

        Assert.Equal(await Clean(model), await Service.Everything(brook.Config));
    }

    [Fact]
    public async Task FilesShuffled_Twice_HalfWritten_AndCorrected()
    {
        using var brook = new Brook();
        var days = Enumerable.Range(0, Brook.Days).ToArray();
        new Random(2).Shuffle(days);
        foreach (var batch in days.Chunk(15))
        {
            Array.ForEach(batch, day => brook.WriteRain(day, factor: day % 3 == 0 ? 2 : 1));
            File.WriteAllBytes(brook.WriteRain(batch[0]), File.ReadAllBytes(brook.WriteRain(batch[0]))[..^6]);
            brook.WriteRain(batch[1], suffix: "_again");
            brook.WriteGauge(batch[2] + 5, _ => 0.1 + batch[3] / 100.0);
            await Service.Run(brook.Config, End);
        }
        brook.WithAllRain().WriteGauge(Brook.Days);
        await Service.Run(brook.Config, End);

        Assert.Equal(await Clean(), await Service.Everything(brook.Config));
    }

    [Fact]
    public async Task CorrectionUnderALaterName_WinsWhicheverCameFirst()
    {
        using Brook early = new(),
            late = new();
        early.WriteRain(30, factor: 3, suffix: "_v2");
        await Service.Run(early.Config, End);
        await Service.Run(early.WithAllRain().Config, End);
        await Service.Run(late.WithAllRain().Config, End);
        late.WriteRain(30, factor: 3, suffix: "_v2");
        await Service.Run(late.Config, End);

        Assert.Equal(await Service.Everything(late.Config), await Service.Everything(early.Config));
        Assert.NotEqual(await Clean(), await Service.Everything(late.Config));
    }

    [Fact]
    [Slow]
    public async Task KilledAtEachStep_AndRestarted()
    {
        using var brook = new Brook().WithAllRain();
        foreach (
            var step in new[] { "routing flow", "grids-precipitation: read", "weather/table: read", "flow modelled" }
        )
        {
            using var run = App.Start(["run", brook.Config, "--until", $"{End}", "--perfect-weather"]);
            SpinWait.SpinUntil(() => run.Errors.Contains(step) || run.Process.HasExited);
        }
        (await App.Run("run", brook.Config, "--until", $"{End}", "--perfect-weather")).Succeeded();

        Assert.Equal(await Clean(), await Service.Everything(brook.Config));
    }

    [Fact]
    public async Task LongRecord_IsTheSame_WhenItsSpinUpYearCompletesOrIsCorrected()
    {
        using TempFolder clean = new(),
            stepwise = new();

        // Learned parameters stay as they were first learned, on purpose. This model has none.
        const string Config =
            "basins: [{ id: b, model: gr4h, terrain: { area_km2: 20, latitude: 47 }, weather: [{ provider: table, "
            + "path: w.csv }], sites: [{ id: s, head_m: 20 }] }]";
        static string Weather(double firstMm) =>
            "time,precipitation_mm,temperature_c\n"
            + string.Concat(
                Enumerable
                    .Range(0, 800)
                    .Select(day =>
                        $"{Brook.Day(day):yyyy-MM-dd},{(day == 300 ? firstMm : Brook.RainMm(day))},"
                        + $"{6 - 10 * Math.Cos(day / 58.0):0.0}\n"
                    )
            );
        clean.Write("w.csv", Weather(5));
        await Service.Run(clean.Write("c.yaml", Config), Brook.Start + 18_000);

        stepwise.Write("w.csv", Weather(80));
        foreach (var hours in new[] { 5000, 8759, 8760, 12_000 })
        {
            await Service.Run(stepwise.Write("c.yaml", Config), Brook.Start + hours);
        }
        stepwise.Write("w.csv", Weather(5));
        await Service.Run(stepwise["c.yaml"], Brook.Start + 18_000);

        Assert.Equal(await Service.Everything(clean["c.yaml"]), await Service.Everything(stepwise["c.yaml"]));
    }

    [Fact]
    public async Task NewSite_KeepsTheWeatherOfFilesThatAreGone()
    {
        using var brook = new Brook().WithAllRain();
        await Service.Run(brook.Config, End);
        var before = (await Service.History(brook.Config, "mill")).Sum(hour => hour["model_flow_m3s"]);
        Directory.Delete(brook.Folder["rain"], recursive: true);
        brook.Edit("  - { id: upper,", "  - { id: middle, x: 501550, y: 5201850, head_m: 10 }\n      - { id: upper,");
        await Service.Run(brook.Config, End);

        Assert.Equal(End - Brook.Start, (await Service.History(brook.Config, "middle")).Count);
        Assert.Equal(
            before,
            (await Service.History(brook.Config, "mill")).Sum(hour => hour["model_flow_m3s"]),
            0.15 * before
        );
    }

    [Fact]
    public async Task Curves_AreThoseOfTheExportedHistory()
    {
        using var brook = new Brook().WithAllRain();
        await Service.Run(brook.Config, End - 300);
        await Service.Run(brook.Config, End);
        var history = await Service.History(brook.Config, "upper");
        var february = history.FindAll(hour => hour.Time().AddHours(1).Month == 2);

        foreach (var (period, hours) in new[] { ("rolling", history[^480..]), ("all", history), ("2", february) })
        {
            var curve = Csv.Parse(
                await Service.Export(brook.Config, "upper", view => StationReports.Duration(view, period))
            );
            Assert.Equal(101, curve.Count);
            foreach (var column in "flow_m3s power_kw".Split(' '))
            {
                var sorted = SortedFlows.Of(hours.Select(hour => (float)hour[column]));
                Assert.All(curve, point =>
                    Assert.Equal(sorted.At(point["exceedance_pct"]), point[column], 1e-5 * point[column])
                );
            }
        }
        var site = (await Service.Report(brook.Config, "sites")).FindAll(row => row.Text("id") == "upper")[0];
        Assert.Equal(
            SortedFlows.Of(history.Select(hour => (float)hour["flow_m3s"])).At(30),
            site["design_flow_m3s"],
            1e-6
        );
    }

    [Fact]
    public async Task DailyGauge_SetsTheMeanOfItsLocalDay()
    {
        using var brook = new Brook().WithAllRain();
        await Service.Run(brook.Config, End);
        var day = (await Service.History(brook.Config, "weir")).Where(hour =>
            hour.Time().AddHours(1).Date == Brook.Day(41).Date
        );
        Assert.Equal(0.3 + 0.02 * 5, day.Average(hour => hour["flow_m3s"]), 1e-5);
    }

    private static async Task<string> Clean(string model = "")
    {
        using var brook = new Brook(model).WithAllRain();
        await Service.Run(brook.Config, End);
        return await Service.Everything(brook.Config);
    }
}
