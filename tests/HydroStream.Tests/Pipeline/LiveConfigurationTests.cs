using System.Net;
using HydroStream.Api;
using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Workers;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace HydroStream.Tests.Pipeline;

public sealed class LiveConfigurationTests
{
    private const string Token = "0123456789abcdef";

    private static readonly Hour Start = Service.At("2024-03-01T00:00Z");

    [Fact]
    [Slow]
    public async Task RunningService_FollowsPlantsBasinsAndTokens()
    {
        using var tap = new Tap(Tap.Now - 100, 400, _ => 1);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        async Task<List<CsvRow>> Sites() => Csv.Parse(await App.Get($"{url}/api/v1/sites?format=csv"));
        await App.Until(async () => (await Sites()).Count == 1);

        // Half the generator's efficiency halves the 100 kW that 1 m³/s gives.
        Edit(tap, "generator_efficiency: 1", "generator_efficiency: 0.5");
        Edit(tap, "path: rain.csv", "path: ./rain.csv");
        File.AppendAllText(
            tap.Config,
            """
              - id: second
                terrain: { area_km2: 7.2, latitude: 47 }
                model: accumulation
                weather: [{ provider: table, path: rain.csv, role: forecast }]
                sites: [{ id: saw, head_m: 10 }]

            """
        );
        await App.Until(async () => await Sites() is [var mill, _] && mill.Text("power_kw") == "50");
        Assert.Equal("2", (await Sites())[1].Text("flow_m3s"));

        File.AppendAllText(tap.Config, $"access: {{ read_tokens: {Token} }}\nstore: elsewhere\n");
        await App.Until(async () => await App.Get($"{url}/health") == """{"status":"degraded"}""");
        using var refused = await App.Http.GetAsync($"{url}/api/v1/sites", TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.Unauthorized, refused.StatusCode);
        await App.Until(() => server.Errors.Contains("restart needed"));
    }

    [Fact]
    public void Edit_CountsOnceItHasSettled_InAnIncludedFileToo()
    {
        using var tap = new Tap(Start, 9, _ => 1, "notice: !include notice.yaml");
        tap.Folder.Write("notice.yaml", "one");
        var live = Following(tap);

        tap.Folder.Write("notice.yaml", "half");
        live.LookForEdit(_ => { });
        tap.Folder.Write("notice.yaml", "half and half");
        live.LookForEdit(_ => { });
        Assert.Equal("one", live.Current.Notice);

        live.LookForEdit(_ => { });
        Assert.Equal("half and half", live.Current.Notice);
    }

    [Theory]
    [InlineData("basins:", "basins: [", "not valid YAML")]
    [InlineData("read_tokens", "push_tokens", "reaches beyond loopback")]
    public void BadEdit_ChangesNothing_UntilItIsMended(string good, string bad, string problem)
    {
        using var tap = new Tap(Start, 9, _ => 1, $"access: {{ read_tokens: {Token} }}");
        var live = Following(tap);
        var before = live.Current;

        Edit(tap, good, bad);
        TakeUp(live);
        Assert.Same(before, live.Current);
        Assert.Contains(problem, live.Problem);

        Edit(tap, bad, good);
        TakeUp(live);
        Assert.Null(live.Problem);
    }

    [Fact]
    public void NewStore_NeedsARestart_AndTheRestIsInForce()
    {
        using var tap = new Tap(Start, 9, _ => 1);
        using var services = Cli.BuildOfflineServices(Settings.Load(tap.Config));
        var live = services.GetRequiredService<LiveSettings>();

        Edit(tap, "timezone: Europe/Zurich", "timezone: Asia/Tokyo\nstore: other");
        Assert.Equal("Europe/Zurich", live.Current.Timezone.Id);
        TakeUp(live);

        Assert.Equal("data", live.Current.Store);
        Assert.Equal("Asia/Tokyo", services.GetRequiredService<ReportCatalog>().Zone.Id);
        var parts = services.GetRequiredService<ServiceStatus>().Stages();
        Assert.StartsWith("restart needed: `store`", parts.Single(part => part.Part == "configuration").Problem);
    }

    [Fact]
    public async Task WorkerWithoutTheEdit_LeavesTheWork_UntilItHasIt()
    {
        using var tap = new Tap(Start, 100, _ => 1);
        await tap.RunAt(50);
        var clock = new ManualTimeProvider((Start + 50).Start);
        var live = Following(tap);
        Edit(tap, "generator_efficiency: 1", "generator_efficiency: 0.5");
        await using var ingest = Cli.BuildOfflineServices(Settings.Load(tap.Config), clock);
        var store = ingest.GetRequiredService<Store>();
        var catalog = new BasinCatalog(live, store, clock, NullLogger<BasinCatalog>.Instance);
        var worker = new FlowWorker(store, catalog, clock, RunMode.Live, NullLogger<FlowWorker>.Instance);

        var edited = ingest.GetRequiredService<BasinCatalog>().Prepare().Ready[0];
        Assert.Null(await worker.CatchUp("b", CancellationToken.None));

        TakeUp(live);
        Assert.NotNull(await worker.CatchUp("b", CancellationToken.None));
        var health = store.Read("b", session => Health.Of(session, StageNames.Flow));
        Assert.Equal(edited.SettingsSignature, health.SettingsSignature);
    }

    private static LiveSettings Following(Tap tap) =>
        new(Settings.Load(tap.Config), NullLogger<LiveSettings>.Instance) { FollowsFile = true };

    /// <summary>Looks twice, as a service that listens beyond loopback would. Nothing listens here.</summary>
    private static void TakeUp(LiveSettings live)
    {
        static void Require(Settings settings)
        {
            if (settings.Access.HasTokens)
            {
                AccessControl.RequireProtection("http://*:8080", settings);
            }
        }
        live.LookForEdit(Require);
        live.LookForEdit(Require);
    }

    private static void Edit(Tap tap, string from, string to) =>
        File.WriteAllText(tap.Config, File.ReadAllText(tap.Config).Replace(from, to));
}
