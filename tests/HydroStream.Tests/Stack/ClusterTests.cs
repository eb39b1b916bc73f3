using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Dapper;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Stack;

// Each test runs half a dozen processes, so they go one at a time.
[Collection(nameof(Cluster))]
[Slow]
public sealed partial class ClusterTests(Servers servers)
{
    [Fact]
    public async Task Cance_ExportsWhatOneMachineDoes_AndInfluxHoldsTheSame()
    {
        using var folder = new TempFolder();
        var (now, yaml) = (
            Service.At("2014-11-03T00:00Z"),
            RealCatchments.Cance.Replace("variable: precipitation", "variable: precipitation\n        role: forecast")
        );
        var alone = folder.Write("alone.yaml", yaml);
        await Service.Run(alone, now, perfect: false);
        using var reference = Store.Open(folder["data"]);
        using var cluster = new Cluster(servers, folder, yaml, now);

        await cluster.Start("ingest", "worker", "projector", "alerts", "web");
        await cluster.CatchUpWith(reference);

        Assert.Equal(await Service.Everything(alone), await Service.Everything(cluster.Config));
        Assert.Equal(
            (await App.Run("export", alone, "history", "--site", "mill")).Output,
            await App.Get($"{cluster["web"].Url}/api/v1/history?site=mill&format=csv")
        );
        await ProjectorTests.AssertHolds(servers.Influx, cluster.Bucket, alone, "mill");
    }

    [Fact]
    public async Task ARun_IsTracedFromPullToProjection_PoisonIsRetried_AndSigtermDrains()
    {
        await using var collector = new FakeProvider(_ => []);
        using var tap = new Tap(Service.At("2024-07-01T00:00Z"), 300, _ => 1);
        await tap.RunAt(100);
        using var reference = Store.Open(tap.Folder["data"]);
        using var cluster = new Cluster(
            servers,
            tap.Folder,
            File.ReadAllText(tap.Config).Replace("stale_after: 9999d", "every: 1s"),
            tap.Start + 100,
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_BSP_SCHEDULE_DELAY", "200")
        );
        await cluster.Start("ingest1", "ingest2", "worker", "projector", "alerts", "web");
        await cluster.CatchUpWith(reference);

        string Received(string kind) =>
            string.Concat(
                collector
                    .Requests.Where(request => request.Path == $"/v1/{kind}")
                    .Select(request => Encoding.Latin1.GetString(request.Bytes))
            );
        var pours = 0;
        await App.Until(async () =>
        {
            // The sweep may announce a run before its own pull does, and that trace then begins with the sweep.
            tap.Pour(300, _ => 1 + pours / 100.0);
            pours++;
            await Task.Delay(3000);
            return Span()
                .Matches(Received("traces"))
                .GroupBy(span => span.Groups[1].Value)
                .Any(trace => trace.DistinctBy(span => span.Groups[2].Value).Count() == 4);
        });

        await App.Until(cluster.IsDone);
        var sound = cluster.Store.Read("b", session => session.Documents.Get<JsonNode>(StoreKeys.Site("mill")));
        cluster.Store.Write("b", session => session.Documents.Put(StoreKeys.Site("mill"), "poison"));
        cluster.Set(cluster.Now + 1);
        await App.Until(async () => (await App.Get($"{cluster["web"].Url}/health")).Contains("in its error queue"));
        Assert.Contains("\"LogLevel\":\"Error\"", cluster["worker"].Process.Errors);
        await Task.Delay(5000, TestContext.Current.CancellationToken);
        cluster.Store.Write("b", session => session.Documents.Put(StoreKeys.Site("mill"), sound));
        Assert.Matches("Moved [1-9]", (await App.Run("retry", cluster.Config)).Succeeded().Output);
        await App.Until(async () =>
            cluster.IsDone() && !(await App.Get($"{cluster["web"].Url}/health")).Contains("in its error queue")
        );

        foreach (var name in "ingest1 worker projector alerts web".Split(' '))
        {
            cluster[name].Process.Signal("TERM");
            (await cluster[name].Process.Finish()).Succeeded();
        }
        Assert.Contains("hydrostream.work.duration", Received("metrics"));
    }

    [Fact]
    public async Task ASchedule_ThatNamesTheFirstReleasesClasses_IsBroughtUpToDate()
    {
        using var tap = new Tap(Service.At("2024-07-01T00:00Z"), 300, _ => 1);
        using var cluster = new Cluster(servers, tap.Folder, File.ReadAllText(tap.Config), tap.Start + 100);
        await cluster.Start("ingest1", "worker");
        bool HasReached(Hour hour) => cluster.Store.Read("b", FlowProgress.Of)?.AsOf == hour;
        await App.Until(() => HasReached(cluster.Now));
        cluster["ingest1"].Process.Dispose();

        using var connection = cluster.Store.Database.Connect();
        const string Old = "HydroStream.Pipeline.Sweep, HydroStream.Pipeline";
        Assert.Equal(
            1,
            connection.Execute($"UPDATE qrtz_job_details SET job_class_name = '{Old}' WHERE job_name = 'sweep'")
        );
        await cluster.Start("ingest2");

        // Only the sweep notices that the hour has changed.
        await App.Until(() => !connection.Query<string>("SELECT job_class_name FROM qrtz_job_details").Contains(Old));
        cluster.Set(cluster.Now + 1);
        await App.Until(() => HasReached(cluster.Now));
    }

    [Fact]
    public async Task AFrozenWriter_LosesItsBasinToAnother()
    {
        using var store = Store.Open(servers.Postgres.NewDatabase());

        Assert.ThrowsAny<Exception>(() => store.Write("b", frozen =>
            {
                frozen.Documents.Put("d", "frozen");
                store.Write("b", other => other.Documents.Put("d", "other"));
            }));

        Assert.Equal("other", store.Read("b", session => session.Documents.Get<string>("d")));
        using var folder = new TempFolder();
        var wrong = folder.Write(
            "c.yaml",
            $"store: '{servers.Postgres.NewDatabase().Replace("p%40ss", "secret")}'\n"
                + "basins: [{ id: b, terrain: { area_km2: 1, latitude: 1 }, weather: { provider: table, "
                + "path: a }, gauges: { id: g, path: a } }]"
        );
        var outcome = await App.Run("run", wrong);
        outcome.Refused("password authentication failed");
        Assert.DoesNotContain("secret", outcome.Errors);
    }

    // In protobuf a span is its trace's id, its own, perhaps its parent and flags, and its name.
    [GeneratedRegex(
        @"\x0A\x10(.{16})\x12\x08.{8}.{0,20}?\x2A.(pull|flow|availability|projector)\x30",
        RegexOptions.Singleline
    )]
    private static partial Regex Span();
}
