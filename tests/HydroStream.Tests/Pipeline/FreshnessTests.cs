using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Pipeline.Projection;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Pipeline;

public sealed class FreshnessTests
{
    private const string OldForecast = "The weather forecast is old, or its source is failing";
    private const string ForecastTable = "{ provider: table, path: 'rain*.csv', role: forecast }";

    private static readonly Hour Start = Service.At("2024-03-01T00:00Z");

    [Fact]
    public async Task OldForecastTable_IsStaleInEveryOutlet_UntilNewValuesArrive()
    {
        using var tap = new Tap(
            Start,
            500,
            hour => hour is > 300 and < 350 ? 0.1 : 1,
            "alerts: [{ id: low, when: { flow_below_m3s: 0.5, within: 100h }, notify: [{ webhook: 'RECEIVER' }] }]"
        );
        await using var receiver = new FakeProvider(_ => []);
        var yaml = File.ReadAllText(tap.Config).Replace(", stale_after: 9999d", "");
        File.WriteAllText(tap.Config, yaml.Replace("RECEIVER", receiver.Url));
        await tap.RunAt(50);
        Assert.Null(Verdict(tap.Config, Start + 50));

        // Eight days later the same rows are written again.
        File.WriteAllText(tap.Folder["rain.csv"], File.ReadAllText(tap.Folder["rain.csv"]));
        await tap.RunAt(242);

        await using var services = ServicesAt(tap.Config, Start + 242);
        var catalog = services.GetRequiredService<ReportCatalog>();
        foreach (var name in (string[])["sites", "forecast", "energy", "schedule", "maintenance"])
        {
            GivenArgument[] given = name == "sites" ? [] : [new("site", ["mill"])];
            var table = catalog.Run(ReportCatalog.All.Single(report => report.Name == name), given);
            var stale = table.Columns.FindIndex(column => column.Name == "stale");
            Assert.Equal(OldForecast, table.Rows.First()[stale]);
            Assert.Equal(name != "sites", table.Warnings.Contains($"b: this forecast is stale. {OldForecast}."));
        }
        var status = services.GetRequiredService<ServiceStatus>();
        Assert.Equal([OldForecast], status.Stages().Single(part => part.Part == "forecast").Warnings);
        Assert.Equal((Start + 50).Start, status.Sources().Single().DataUntil);

        var mill = services.GetRequiredService<StationDirectory>().Get("mill");
        var calendar = LowFlowCalendar.Of(
            mill.Basin.Configuration,
            catalog.Alerts(new Query()),
            [mill],
            status.WhyStale([mill])
        );
        Assert.Contains("(stale)", calendar);
        var points = InfluxSchema
            .Live(mill, [], null, OldForecast)
            .Single(batch => batch.Key.Measurement == "site")
            .Points;
        Assert.Contains($"stale=\"{OldForecast}\"", points.Single().Line);
        var delivery = mill.Read(session => Delivery.In(session, StoreKeys.Sent).Single());
        Assert.Contains(OldForecast, delivery.Message.Text);

        tap.Pour(600, _ => 1);
        await tap.RunAt(243);
        Assert.Null(Verdict(tap.Config, Start + 243));
    }

    [Theory]
    [InlineData("rain.csv", "")]
    [InlineData("rain-20240331.csv", ", time_from_name: yyyyMMdd")]
    public async Task ForecastTable_IsAsOldAsItsFileOrItsName_WhenFirstRead(string name, string option)
    {
        using var feed = new Feed(ForecastTable.Replace(" }", $"{option} }}"));
        var issued = Start + 30 * 24;
        var path = feed.Folder.Write(name, Rain(1200));
        if (option == "")
        {
            File.SetLastWriteTimeUtc(path, issued.Start.UtcDateTime);
        }
        await feed.Run(issued + 8 * 24);

        Assert.Equal(OldForecast, Verdict(feed.Config, issued + 8 * 24));
    }

    [Fact]
    public async Task StuckAvailabilityStage_IsStale_AndSoIsAWhatIfRun()
    {
        using var tap = new Tap(Start, 200, _ => 1);
        await tap.RunAt(50);
        await using var services = ServicesAt(tap.Config, Start + 60);
        var store = services.GetRequiredService<Store>();
        var earlier = store.Read("b", session => StationState.Of(session, "mill"))!;
        await tap.RunAt(60);
        Assert.Null(Verdict(tap.Config, Start + 60));

        store.Write("b", session => session.Documents.Put(StoreKeys.Site("mill"), earlier));
        Assert.StartsWith("Not updated since", Verdict(tap.Config, Start + 60));

        await tap.RunAt(59);
        Assert.Contains("what-if", Verdict(tap.Config, Start + 60));
    }

    [Theory]
    [InlineData(200, 0, 0, "fewer than 14 days")]
    [InlineData(900, 800, 824, "Precipitation is missing")]
    [InlineData(900, 800, 823, null)]
    [InlineData(900, 400, 500, null)]
    [InlineData(900, 900, 910, "There is no forecast")]
    public async Task MissingWeather_IsStale_IfItIsLongAndRecent(int now, int gapStart, int gapEnd, string? reason)
    {
        using var feed = new Feed(ForecastTable);
        feed.Folder.Write("rain.csv", Rain(1000, gapStart, gapEnd));
        await feed.Run(Start + now);

        var verdict = Verdict(feed.Config, Start + now);
        Assert.Equal(reason is null, verdict is null);
        Assert.Contains(reason ?? "", verdict ?? "");
    }

    [Fact]
    public async Task Forecast_EndsAtAGapInItsWeather()
    {
        using var tap = new Tap(Start, 1, _ => 1);
        tap.Folder.Write("rain.csv", Rain(200, gapStart: 70, gapEnd: 90));
        await tap.RunAt(50);

        var forecast = await tap.Report("forecast", "site=mill");
        Assert.Equal(20, forecast.Count);
        Assert.DoesNotContain(forecast, hour => hour.Text("power_p50_kw") == "0");
    }

    [Fact]
    public async Task FlaggedReadings_AreNotFreshData()
    {
        using var feed = new Feed(ForecastTable, "{ id: g, path: flow.csv }");
        feed.Folder.Write("rain.csv", Rain(300));
        var rows = Enumerable.Range(0, 200).Select(i => $"{Start + i},{(i < 100 ? 1 + 0.01 * i : 9999):0.00}\n");
        feed.Folder.Write("flow.csv", "time,flow_m3s\n" + string.Concat(rows));
        await feed.Run(Start + 200);

        var status = feed.Status("gauge/g", Start + 200);
        Assert.True(status.Stale);
        Assert.Equal((Start + 100).Start, status.DataUntil);
    }

    private static string Rain(int hours, int gapStart = 0, int gapEnd = 0)
    {
        var rows = Enumerable.Range(0, hours).Select(i => $"{Start + i},{(i >= gapStart && i < gapEnd ? "" : "1")}\n");
        return "time,precipitation_mm\n" + string.Concat(rows);
    }

    private static ServiceProvider ServicesAt(string config, Hour now) =>
        Cli.BuildOfflineServices(Settings.Load(config), new ManualTimeProvider(now.Start));

    private static string? Verdict(string config, Hour now)
    {
        using var services = ServicesAt(config, now);
        var site = services.GetRequiredService<StationDirectory>().All().First();
        return services.GetRequiredService<ServiceStatus>().WhyStale(site.Basin);
    }
}
