using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using HydroStream.Forecasting.Flow;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Forecasting;

public sealed class SkillTests
{
    [Fact]
    [Slow]
    public async Task Calibration_FindsTheRiver_AndItsSetCanBeExportedPinnedAndRolledBack()
    {
        using var twin = new Twin();
        async Task<string> History()
        {
            await Service.Run(twin.Config, Twin.Day(800));
            return await Service.Export(twin.Config, "g", view => StationReports.Duration(view, "all"))
                + (await Service.History(twin.Config, "g"))[^1].Text("model_flow_m3s");
        }
        var (uncalibrated, before) = (await History(), (await twin.Hindcast()).Of("model", 0)["nse"]);
        await twin.Calibrate();
        var (skill, calibrated) = (await twin.Hindcast(), await History());

        Assert.True(before < 0.85 && skill.Of("model", 0)["nse"] > 0.99, $"{before} to {skill.Of("model", 0)["nse"]}");
        Assert.All(["persistence", "climatology", "accumulation"], rival =>
            Assert.True(skill.Of("hydrostream", 72)["crps_m3s"] < skill.Of(rival, 72)["crps_m3s"] / 3)
        );
        Assert.InRange(skill.Of("hydrostream", 72)["coverage"], 0.7, 0.92);
        Assert.Equal("perfect", skill.Of("hydrostream", 72).Text("weather"));
        Assert.Contains("<svg", File.ReadAllText(twin.Folder["out/report.html"]));
        Assert.Equal(before, (await twin.Hindcast("--leave-out", "g")).Of("hydrostream", 0)["nse"]);

        var exported = (await App.Run("parameters", twin.Config, "export")).Succeeded().Output;
        (await App.Run("parameters", twin.Config, "rollback")).Succeeded();
        Assert.Equal(uncalibrated, await History());
        Assert.Equal("stored", (await twin.Calibrate())[0].Text("state"));
        Assert.Equal(
            ["stored", "pinned"],
            (await App.Run("parameters", twin.Config, "pin", "2")).Rows.Select(row => row.Text("state"))
        );
        Assert.Equal(calibrated, await History());

        (await App.Run("parameters", twin.Config, "pin", "0")).Succeeded();
        File.AppendAllText(twin.Config, "\n" + string.Concat(exported.Split('\n').Select(line => $"    {line}\n")));
        Assert.Equal(calibrated, await History());
    }

    [Fact]
    [Slow]
    public async Task Meter_AloneCalibratesAndCorrects()
    {
        using var twin = new Twin(
            gauges: "",
            site: ", meter: { path: meter.csv }, outages: [{ from: 2020-05-01, to: 2020-06-01 }]"
        );
        twin.Write("meter.csv", "energy (kWh)", day =>
            $"{(Twin.Day(day).Start is { Year: 2020, Month: 5 } ? 5000 : 24 * Twin.PowerKw(twin.DailyM3s[day])):0.0}"
        );
        await twin.Calibrate();
        await Service.Run(twin.Config, Twin.Day(Twin.Days - 11));
        var days = (await Service.History(twin.Config, "s")).Chunk(24).Index().Skip(550).ToList();

        Assert.InRange(
            days.Sum(day =>
                Math.Abs(
                    Twin.PowerKw(day.Item.Average(hour => hour["model_flow_m3s"]))
                        - Twin.PowerKw(twin.DailyM3s[day.Index])
                )
            ) / days.Sum(day => Twin.PowerKw(twin.DailyM3s[day.Index])),
            0,
            0.06
        );
        Assert.All(days.Where(day => twin.DailyM3s[day.Index] is > 0.25 and < 1.9), day =>
            Assert.Equal(twin.DailyM3s[day.Index], day.Item.Average(hour => hour["flow_m3s"]), 1e-3)
        );
    }

    [Fact]
    public async Task ReadingsAfterTheTimeOfIssue_NeverChangeAForecast()
    {
        using Twin honest = new(),
            altered = new();
        var issued = Twin.Day(700) + 13;
        // From the day under way at the time of issue: first a spike, whose sequel would flag it, then nonsense.
        altered.Write("flow.csv", "flow_m3s", day =>
            $"{(day < 700 ? altered.DailyM3s[day] : day == 700 ? 900 : 7):0.0000}"
        );
        foreach (var twin in new[] { honest, altered })
        {
            await Service.Run(twin.Config, issued);
        }
        Assert.Equal(await Service.Everything(honest.Config), await Service.Everything(altered.Config));

        await Service.Run(altered.Config, issued + 48);
        await Service.Run(honest.Config, issued + 48);
        Assert.NotEqual(
            await Service.Export(honest.Config, "s", StationReports.Forecast),
            await Service.Export(altered.Config, "s", StationReports.Forecast)
        );
    }

    [Fact]
    [Slow]
    public async Task Hindcast_IssuesWhatTheServiceIssues_AndLiveScoresAgree()
    {
        using var twin = new Twin();
        for (var day = 700; day <= 712; day++)
        {
            await Service.Run(twin.Config, Twin.Day(day));
        }
        var live = (await App.Run("export", twin.Config, "skill", "--site", "s")).Rows.Of("hydrostream", 72);
        (
            await App.Run(
                "hindcast",
                twin.Config,
                "--from",
                $"{Twin.Day(700)}",
                "--to",
                $"{Twin.Day(712)}",
                "--out",
                twin.Folder["out"]
            )
        ).Succeeded();
        var replayed = Csv.Load(twin.Folder["out/skill.csv"]).Of("hydrostream", 72);

        Assert.Equal((10, 10), (live["count"], replayed["count"]));
        Assert.Equal(replayed["mae_m3s"], live["mae_m3s"], 1e-4);
    }

    [Fact]
    [Slow]
    public async Task Hindcast_TakesArchivedRuns_OverPerfectWeather()
    {
        using var twin = new Twin();
        var perfect = (await twin.Hindcast("--to", $"{Twin.Day(556)}")).Of("hydrostream", 72);
        foreach (var run in Enumerable.Range(550, 6).Select(Twin.Day))
        {
            NetCdf.Write(
                twin.Folder[$"runs/{run.Index}.nc"],
                new(
                    "time",
                    "hours since 1970-01-01",
                    ["time"],
                    [.. Enumerable.Range(run.Index, 96).Select(hour => (double)hour)]
                ),
                new("lat", "degrees_north", ["lat"], [47]),
                new("lon", "degrees_east", ["lon"], [9]),
                new("pr", "mm", ["time", "lat", "lon"], [.. Enumerable.Repeat(5.0, 96)])
            );
        }
        File.WriteAllText(
            twin.Config,
            File.ReadAllText(twin.Config)
                .Replace("weather.csv }", "weather.csv }, { provider: grids, role: forecast, path: runs }")
        );
        var archived = (await twin.Hindcast("--to", $"{Twin.Day(556)}")).Of("hydrostream", 72);

        Assert.Equal("archived", archived.Text("weather"));
        Assert.True(archived["mae_m3s"] > 20 * perfect["mae_m3s"]);
    }

    [Fact]
    public async Task BasinWithNoGauge_HasAWiderBand_AndSaysSo()
    {
        using Twin gauged = new(),
            ungauged = new(gauges: "");
        await Service.Run(gauged.Config, Twin.Day(700));
        await Service.Run(ungauged.Config, Twin.Day(700));
        var (narrow, wide) = (
            (await Service.Forecast(gauged.Config, "s"))[24],
            (await Service.Forecast(ungauged.Config, "s"))[24]
        );

        Assert.Equal(("assumed", "ungauged"), (narrow.Text("band"), wide.Text("band")));
        Assert.Equal(Math.Exp(2 * 1.281552 * 0.55), wide["flow_p90_m3s"] / wide["flow_p10_m3s"], 1e-3);
        Assert.InRange(narrow["flow_p90_m3s"] / narrow["flow_p10_m3s"], 1.2, 2);
    }

    [Fact]
    [Slow]
    public async Task Schedule_AdoptsOnlyWhatIsBetterOnLaterData()
    {
        using var twin = new Twin();
        var clock = new ManualTimeProvider(DateTimeOffset.UnixEpoch);
        await using var services = Cli.BuildOfflineServices(Settings.Load(twin.Config), clock);
        async Task<(int Sets, int Active)> RecalibrateOn(int day)
        {
            await Service.Run(twin.Config, Twin.Day(day));
            clock.Set(Twin.Day(day).Start);
            ActivatorUtilities
                .CreateInstance<Recalibration>(services)
                .Run(services.GetRequiredService<BasinCatalog>().Find("b")!, CancellationToken.None);
            return services
                .GetRequiredService<Store>()
                .Read("b", session => (new ParameterLog(session).All().Count, new ParameterLog(session).ActiveNumber));
        }

        Assert.Equal((1, 1), await RecalibrateOn(860));
        Assert.Equal((1, 1), await RecalibrateOn(870));
        Assert.Equal((2, 1), await RecalibrateOn(895));
    }

    [Fact]
    [Slow]
    public async Task NestedGauges_GetTheirOwnParameters_AndOtherLandInherits()
    {
        using var brook = new Brook().WithAllRain();
        brook.Edit(
            "{ id: weir, x: 501550, y: 5200050,",
            "{ id: top, x: 501550, y: 5203050, path: weir.csv, scale: 0.4 }\n      - { id: weir, x: 501550, y: 5201550,"
        );
        Assert.Equal(["top", "weir"], (await App.Run("calibrate", brook.Config)).Rows.Select(row => row.Text("gauge")));

        await using var services = Cli.BuildOfflineServices(Settings.Load(brook.Config));
        var basin = services.GetRequiredService<BasinCatalog>().Find("brook")!;
        var setup = services
            .GetRequiredService<Store>()
            .Read("brook", session => ModelSetup.InUse(session, basin, Hour.Latest));
        Assert.NotEqual(setup.Fit("top")!.Parameters, setup.Fit("weir")!.Parameters);
        Assert.All([("top", "top"), ("upper", "weir"), ("mill", "weir")], pair =>
            Assert.Equal(setup.Fit(pair.Item2)!.Parameters, setup.UnitParameters[basin.Station(pair.Item1).Reach])
        );
        Assert.NotEqual(0.4, setup.Fit("top")!.Parameters.StartingSoilShare);
    }
}
