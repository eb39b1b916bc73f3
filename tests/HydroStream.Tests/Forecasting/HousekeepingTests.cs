using System.Text.Json.Nodes;
using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Hydrology.Records;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Forecasting;

public sealed class HousekeepingTests(Servers servers)
{
    private const string Rain = "{ provider: table, path: rain.csv }";
    private const string Gauge = "{ id: g, path: flow.csv }";
    private static readonly Hour Start = Service.At("2024-07-01T00:00Z");

    [Theory]
    [InlineData("mill", "works", false)]
    [InlineData("mill", "works", true)]
    [InlineData("b", "river", false)]
    [InlineData("b", "river", true)]
    public async Task Rename_KeepsForecasts_AndAnOpenAlertEndsOnce(string oldId, string newId, bool runsFirst)
    {
        await using var hook = new FakeProvider(_ => []);
        using var tap = new Tap(
            Start,
            700,
            hour => hour is >= 200 and < 260 ? 0.4 : 1,
            $"alerts: [{{ id: low, when: {{ flow_below_m3s: 0.5 }}, notify: [{{ webhook: '{hook.Url}' }}] }}]"
        );
        await tap.RunAt(210);
        if (runsFirst)
        {
            Edit(tap.Config, $"id: {oldId}", $"id: {newId}");
            await tap.RunAt(220);
            var status = Assert.Single(await tap.Report("status"), row => row.Text("part") == "store");
            Assert.Equal("ok", status.Text("state"));
            Assert.Contains($"/{oldId} NEW_ID", status.Text("warnings"));
        }

        Rename(tap.Config, oldId, newId);
        if (!runsFirst)
        {
            Edit(tap.Config, $"id: {oldId}", $"id: {newId}");
            await tap.RunAt(220);
        }
        await tap.RunAt(300);

        Assert.Empty(Warnings(tap.Config));
        var basin = Settings.Load(tap.Config).Basins[0];
        var numbers = Read(tap.Config, basin.Id, session => session.Forecasts.Numbers(basin.Sites[0].Id));
        Assert.Equal([210, 220, 300], numbers.Select(number => IssuedForecast.HourOf(number) - Start));
        var steps = hook.Requests.Select(request => $"{JsonNode.Parse(request.Body)!["step"]}");
        Assert.Equal(runsFirst ? ["begun", "begun", "ended"] : ["begun", "ended"], steps);
        var alerts = Read(tap.Config, basin.Id, session => Alert.All(session).ToList());
        Assert.Equal(runsFirst ? ["withdrawn", "ended"] : ["ended"], alerts.Select(alert => alert.State));
        Assert.All(alerts, alert => Assert.Equal(basin.Sites[0].Id, alert.Subject.Id));
    }

    [Fact]
    public async Task RenameOfGaugeAndWeather_MergesWhatRollingFilesHaveDropped_AndRefusesToLoseAValue()
    {
        using var feed = new Feed(Rain, Gauge);
        WriteFiles(feed, firstHour: 0, hours: 48, value: 1);
        await feed.Run(Start + 48);
        Edit(feed.Config, "id: g,", "id: weir,");
        Edit(feed.Config, "provider: table", "id: station, provider: table");
        WriteFiles(feed, firstHour: 40, hours: 32, value: 2);
        await feed.Run(Start + 72);
        Assert.Equal(2, Warnings(feed.Config).Count);

        var refusal = Assert.Throws<InputException>(() => Rename(feed.Config, "g", "weir"));
        Assert.Contains($"8 times from {Start + 40} to {Start + 48}", refusal.Message);
        Assert.Throws<InputException>(() => Rename(feed.Config, "weather/table", "station"));
        Assert.Equal(48, Readings(feed.Config, "b0", "g").Count);
        Rename(feed.Config, "g", "gauge/weir", prefersNew: true);
        Rename(feed.Config, "weather/table", "station", prefersNew: true);
        await feed.Run(Start + 72);

        float[] expected = [.. Enumerable.Repeat(1f, 40), .. Enumerable.Repeat(2f, 32)];
        Assert.Equal(expected, Readings(feed.Config, "b0", "weir").Select(reading => (float)reading.Value));
        Assert.Equal(expected, feed.Weather(HourRange.From(Start, 72)));
        Assert.Equal(72, (await Service.History(feed.Config, "s0")).Count);
        Assert.Empty(Warnings(feed.Config));
    }

    [Fact]
    public async Task GaugeInAnotherBasin_IsAnOrphanUntilItIsMoved_ButAnUnselectedBasinIsNone()
    {
        using var feed = new Feed(Rain, basins: 2);
        Edit(feed.Config, "gauges: [], sites: [{ id: s0", $"gauges: [{Gauge}], sites: [{{ id: s0");
        WriteFiles(feed, firstHour: 0, hours: 48, value: 1);
        await feed.Run(Start + 48);
        using (var store = Store.Open(Settings.Load(feed.Config).StoreLocation))
        {
            Assert.Empty(Orphans.Warnings(store, Cli.SelectBasin(Settings.Load(feed.Config), "b1")));
        }
        Edit(feed.Config, Gauge, "");
        Edit(feed.Config, "gauges: [], sites: [{ id: s1", $"gauges: [{Gauge}], sites: [{{ id: s1");
        WriteFiles(feed, firstHour: 40, hours: 32, value: 1);
        await feed.Run(Start + 72);
        Assert.Contains("gauge/g --basin b0 g` moves them to basin b1", Assert.Single(Warnings(feed.Config)));

        Rename(feed.Config, "g", "g");

        Assert.Equal(72, Readings(feed.Config, "b1", "g").Count);
        Assert.Empty(Warnings(feed.Config));
        Assert.Contains("both", Assert.Throws<InputException>(() => Rename(feed.Config, "s0", "s1")).Message);
        Assert.Contains("'b1'", Assert.Throws<InputException>(() => Rename(feed.Config, "bb1", "x")).Message);
        Assert.Contains(
            "`weather/table --basin b0` or `weather/table --basin b1`",
            Assert.Throws<InputException>(() => Rename(feed.Config, "table", "x")).Message
        );
    }

    [Fact]
    public async Task Forget_NeedsYes_AndAPeriodLeavesTheCurves_WhileAWholeSourceIsReadAgain()
    {
        using var feed = new Feed(Rain, Gauge);
        WriteFiles(feed, firstHour: 0, hours: 72, value: 1);
        await feed.Run(Start + 72);
        var before = await CurveAndHistory(feed.Config);

        Assert.Equal(0, await Command("forget", feed.Config, "b0"));
        Assert.Equal(before, await CurveAndHistory(feed.Config));
        Assert.Equal(0, await Command("forget", feed.Config, "table", "--to", $"{Start + 24}", "--yes"));
        Assert.Equal(0, await Command("forget", feed.Config, "gauge/g", "--from", $"{Start + 60}", "--yes"));
        await feed.Run(Start + 72);

        Assert.Equal(60, feed.Readings().Count);
        using var fresh = new Feed(Rain, Gauge);
        WriteFiles(fresh, firstHour: 24, hours: 48, value: 1);
        fresh.Folder.Write("flow.csv", Table("flow_m3s", firstHour: 0, hours: 60, value: 1));
        await fresh.Run(Start + 72);
        Assert.Equal(await CurveAndHistory(fresh.Config), await CurveAndHistory(feed.Config));
        Assert.Equal(48, (await Service.History(feed.Config, "s0")).Count);

        Assert.Equal(0, await Command("forget", feed.Config, "basin/b0", "--yes"));
        Assert.Empty(feed.Readings());
        await feed.Run(Start + 72);
        Assert.Equal(before, await CurveAndHistory(feed.Config));
        Assert.Equal(2, await Command("forget", feed.Config, "nothing", "--yes"));
    }

    [Fact]
    public async Task WorkThatBeganBeforeARename_CannotCommit()
    {
        using var tap = new Tap(Start, 100, _ => 1);
        await tap.RunAt(50);
        using var store = Store.Open(Settings.Load(tap.Config).StoreLocation);
        store.Write("b", session => session.Work.Request(StageNames.Flow, Hour.Latest));
        var backlog = store.Read("b", session => session.Work.Pending(StageNames.Flow))!;

        Rename(tap.Config, "mill", "works");

        Assert.Throws<SupersededException>(() =>
            store.Write("b", session => session.Work.Complete(StageNames.Flow, backlog))
        );
    }

    [Fact]
    public async Task MergedBasins_KeepEveryParameterSet_AndThePinnedOneStaysInUse()
    {
        using var tap = new Tap(Start, 100, _ => 1);
        await tap.RunAt(50);
        Edit(tap.Config, "id: b", "id: river");
        await tap.RunAt(50);
        using var store = Store.Open(Settings.Load(tap.Config).StoreLocation);
        var set = new ParameterSet(Start.Start, ModelKind.Gr4h, default, new Dictionary<string, GaugeFit>());
        store.Write("b", session => new ParameterLog(session).Add(set with { Verdict = "old" }, adopt: true));
        store.Write("b", session => new ParameterLog(session).Pin(1));
        store.Write("river", session => new ParameterLog(session).Add(set with { Verdict = "new" }, adopt: true));

        Rename(tap.Config, "b", "river");

        var sets = store.Read("river", session => new ParameterLog(session).All());
        Assert.Equal(["old", "new"], sets.Select(numbered => numbered.Set.Verdict));
        var inUse = store.Read("river", session => new ParameterLog(session).ActiveNumber);
        Assert.Equal("old", sets.Single(numbered => numbered.Number == inUse).Set.Verdict);
    }

    [Fact, Slow]
    public async Task OnPostgres_RenamedAndForgottenIds_LeaveInfluxDb()
    {
        var bucket = $"b{Guid.NewGuid():N}";
        using var tap = new Tap(
            Start,
            100,
            _ => 1,
            $"store: '{servers.Postgres.NewDatabase()}'\n{servers.Influx.Yaml(bucket)}"
        );
        await tap.RunAt(50);
        Edit(tap.Config, "id: b", "id: river");
        Edit(tap.Config, "id: mill", "id: works");
        await tap.RunAt(60);

        Assert.Equal(0, await Command("rename", tap.Config, "b", "river"));
        Assert.Equal(0, await Command("rename", tap.Config, "mill", "works"));
        Assert.Equal(0, await Command("forget", tap.Config, "table-forecast", "--to", $"{Start + 10}", "--yes"));
        await tap.RunAt(60);

        var points = await servers.Influx.Query(bucket, "SELECT * FROM history");
        Assert.Equal(50, points.Count);
        Assert.All(points, point => Assert.Equal("river works", $"{point["basin"]} {point["site"]}"));
        var numbers = Read(tap.Config, "river", session => session.Forecasts.Numbers("works"));
        Assert.Equal(Start + 50, IssuedForecast.HourOf(numbers[0]));
        Assert.Empty(Warnings(tap.Config));
    }

    [Fact]
    public async Task RainGaugesOwnSeries_AreRenamedAndForgottenWithTheirSource()
    {
        using var feed = new Feed(
            "{ id: old, provider: rain-gauges, stations: [{ id: w, path: w.csv, lat: 47, lon: -0.6 }, "
                + "{ id: e, path: e.csv, lat: 47, lon: -0.4 }] }"
        );
        feed.Folder.Write("w.csv", Table("precipitation_mm", 0, 10, 2));
        feed.Folder.Write("e.csv", Table("precipitation_mm", 0, 10, 6));
        await feed.Pull(Start + 20);

        Edit(feed.Config, "id: old", "id: new");
        Rename(feed.Config, "old", "new");
        feed.Folder.Write("w.csv", Table("precipitation_mm", 0, 11, 2));
        await feed.Pull(Start + 20);

        // The basin lies midway between the stations.
        Assert.All(feed.Weather(HourRange.From(Start, 10)), rainMm => Assert.Equal(4, rainMm, 0.05));

        var settings = Settings.Load(feed.Config);
        using var store = Store.Open(settings.StoreLocation);
        var source = new StoredItem(ItemKind.Weather, "b0", "new");
        store.Write("b0", session => new Forgetting(session, settings, source, period: null).Apply());
        Assert.Empty(store.Read("b0", session => session.SeriesRows.Names()));
    }

    private static async Task<string> CurveAndHistory(string config) =>
        await Service.Export(config, "s0", view => StationReports.Duration(view, "all"))
        + await Service.Export(config, "s0", view => StationReports.History(view, HourRange.All));

    private static Task<int> Command(params string[] arguments) => CommandLineApp.Run(arguments, TimeProvider.System);

    private static void Rename(string config, string oldId, string newId, bool prefersNew = false)
    {
        var settings = Settings.Load(config);
        using var store = Store.Open(settings.StoreLocation);
        Renaming.Plan(new Inventory(store, settings), oldId, newId, basinId: null).Apply(store, settings, prefersNew);
    }

    private static List<string> Warnings(string config)
    {
        var settings = Settings.Load(config);
        using var store = Store.Open(settings.StoreLocation);
        return Orphans.Warnings(store, settings);
    }

    private static T Read<T>(string config, string basinId, Func<Session, T> read)
    {
        using var store = Store.Open(Settings.Load(config).StoreLocation);
        return store.Read(basinId, read);
    }

    private static List<Reading> Readings(string config, string basinId, string gaugeId) =>
        Read(config, basinId, session => session.Readings.Read(gaugeId, HourRange.All));

    private static void Edit(string config, string from, string to)
    {
        Assert.Contains(from, File.ReadAllText(config));
        File.WriteAllText(config, File.ReadAllText(config).Replace(from, to));
    }

    private static void WriteFiles(Feed feed, int firstHour, int hours, int value)
    {
        feed.Folder.Write("rain.csv", Table("precipitation_mm", firstHour, hours, value));
        feed.Folder.Write("flow.csv", Table("flow_m3s", firstHour, hours, value));
    }

    private static string Table(string column, int firstHour, int hours, int value) =>
        $"time,{column}\n" + string.Concat(Enumerable.Range(firstHour, hours).Select(i => $"{Start + i},{value}\n"));
}
