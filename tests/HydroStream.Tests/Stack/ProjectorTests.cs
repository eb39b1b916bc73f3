using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace HydroStream.Tests.Stack;

[Slow]
public sealed class ProjectorTests(Servers servers)
{
    private static readonly Hour Start = Service.At("2024-01-01T00:00Z");
    private readonly string _bucket = $"b{Guid.NewGuid():N}";

    [Fact]
    public async Task RebuildingOneBasinAfterAnother_LosesNoPoints_AndRemovesStrays()
    {
        using var tap = new Tap(Start, 400, _ => 1, servers.Influx.Yaml(_bucket));
        var other =
            "  - { id: c, terrain: { area_km2: 9, latitude: 47 }, weather: { provider: table, path: rain.csv }, "
            + "sites: { id: weir, head_m: 20 } }";
        File.WriteAllText(tap.Config, File.ReadAllText(tap.Config).Replace("basins:", $"basins:\n{other}"));
        await tap.RunAt(100);
        var before = await servers.Influx.Everything(_bucket);
        var unixS = (Start + 5).Start.ToUnixTimeSeconds();
        string[] strays =
        [
            $"history,basin=b,site=gone flow_m3s=1 {unixS}",
            $"history,basin=b,site=mill flow_m3s=1 {unixS + 60}",
            $"history,basin=b,site=mill stray=1 {unixS}",
            "history,basin=b,site=mill flow_m3s=1 7200",
            "energy,basin=b,site=mill energy_kwh=1 4000000000",
            "forecast,basin=b,site=mill flow_p50_m3s=1 7200",
        ];
        using var body = new StringContent(string.Join('\n', strays));
        (
            await App.Http.PostAsync(
                $"http://127.0.0.1:{servers.Influx.Port}/write?db={_bucket}&precision=s",
                body,
                TestContext.Current.CancellationToken
            )
        ).EnsureSuccessStatusCode();

        await Reproject(tap, 100);

        Assert.Contains(before, point => point.Contains("site=weir"));
        Assert.Equal(before, await servers.Influx.Everything(_bucket));
    }

    [Fact]
    public async Task NothingLingers_AndARebuildGivesTheSame()
    {
        using var tap = new Tap(Start, 2300, _ => 1, servers.Influx.Yaml(_bucket));
        await tap.RunAt(2000, 2100);

        // A corrected hour, and a clock put back, so that history and forecast both end earlier.
        tap.Pour(2300, hour => hour == 30 ? 1.7 : 1);
        await tap.RunAt(1400);

        await AssertHolds(servers.Influx, _bucket, tap.Config, "mill");
        var before = await servers.Influx.Everything(_bucket);
        await servers.Influx.Query(_bucket, $"DROP DATABASE {_bucket}");
        await Reproject(tap, 1400);
        Assert.Equal(before, await servers.Influx.Everything(_bucket));
    }

    [Fact]
    public async Task ASeriesWhosePointsAreAllReplaced_StaysInTheIndex_AndAnOutageLeavesNoPlaceholder()
    {
        var seriesCounts = new ConcurrentQueue<int>();
        await using var relay = new FakeProvider(asked =>
        {
            var answer = PassToInflux(asked).GetAwaiter().GetResult();
            if (asked.Body.Contains("DELETE"))
            {
                var series = servers.Influx.Query(_bucket, "SHOW SERIES FROM site, forecast");
                seriesCounts.Enqueue(series.GetAwaiter().GetResult().Count);
            }
            return answer;
        });
        using var tap = new Tap(Start, 400, _ => 1, $"influx: {{ url: '{relay.Url}', bucket: {_bucket} }}");
        await tap.RunAt(100);
        Assert.NotNull(Assert.Single(await servers.Influx.Query(_bucket, "SELECT * FROM site"))["energy_week_kwh"]);
        seriesCounts.Clear();

        // At hour 350 the forecast shares no hour with the last one, and is too short to give the week's energy.
        // The first attempt fails after its deletions, when it comes to write the new points.
        relay.Status = asked => asked.Body.Contains("flow_p50_m3s=") ? 500 : null;
        Assert.Equal(1, (await App.Run("run", tap.Config, "--until", $"{Start + 350}")).ExitCode);
        Assert.Equal([2], seriesCounts.Distinct());
        relay.Status = _ => null;
        await tap.RunAt(350);

        Assert.Equal([2], seriesCounts.Distinct());
        var site = Assert.Single(await servers.Influx.Query(_bucket, "SELECT * FROM site"));
        Assert.Null(site.GetValueOrDefault("energy_week_kwh"));
        Assert.Empty(await servers.Influx.Query(_bucket, "SELECT placeholder FROM /.*/"));
        await AssertHolds(servers.Influx, _bucket, tap.Config, "mill");
    }

    [Fact]
    public async Task OnlyChangesAreSent_TheForecastFirst_AndAnOutageDelaysNothingElse()
    {
        await using var influx = new FakeProvider(_ => FakeProvider.Text("{}")) { Faults = _ => Fault.ServerError };
        using var tap = new Tap(Start, 50_400, _ => 1, $"influx: {{ url: '{influx.Url}', token: secret }}");
        List<string> Lines() =>
            [
                .. influx
                    .Requests.Where(request => request.Path == "/write")
                    .SelectMany(request => request.Body.Split('\n')),
            ];

        var outage = await App.Run("run", tap.Config, "--until", $"{Start + 50_000}");
        Assert.Equal(1, outage.ExitCode);
        Assert.Contains("InfluxDB at", outage.Errors);
        Assert.Equal(240, (await tap.Report("forecast", "site=mill")).Count);

        influx.Faults = _ => Fault.None;
        await tap.RunAt(50_000);
        Assert.StartsWith("forecast,", Lines().First(line => !line.StartsWith("health,", StringComparison.Ordinal)));
        Assert.Equal(50_000, Lines().Distinct().Count(line => line.StartsWith("history,", StringComparison.Ordinal)));
        Assert.All(influx.Requests, request => Assert.Equal("Token secret", request.Headers["Authorization"]));

        influx.Requests.Clear();
        await tap.RunAt(50_001);
        Assert.Single(Lines(), line => line.StartsWith("history,", StringComparison.Ordinal));
        Assert.Single(Lines(), line => line.StartsWith("forecast,", StringComparison.Ordinal));
    }

    [Fact]
    public async Task EveryQueryOfEveryDashboard_ReturnsRows_AndTheColumnsThatItsPanelNames()
    {
        const string Site = "Mühle \"d'en haut\", a=b (1)",
            Basin = "Val d'Hérens, \"2\"";

        // An outlook needs two years of weather.
        const int PastHours = 750 * 24;
        var (now, dashboards) = (
            Tap.Now,
            Directory
                .GetFiles(Path.Combine(Places.Repository, "dashboards"))
                .Select(file => JsonNode.Parse(File.ReadAllText(file))!)
                .ToList()
        );
        using var tap = new Tap(
            now - PastHours,
            PastHours + 300,
            hour => hour > PastHours + 30 ? 0.1 : 1,
            $"{servers.Influx.Yaml(_bucket)}\nprices: {{ tariff: 80 }}\nalerts: "
                + $"{{ id: low, when: {{ flow_below_m3s: 0.5 }} }}"
        );
        tap.Folder.Write("m.csv", $"time,power_kw,flow_m3s\n{now - 9},100,1\n{now - 8},100,1\n");
        File.WriteAllText(
            tap.Config,
            File.ReadAllText(tap.Config)
                .Replace("id: mill,", $"id: '{Site.Replace("'", "''")}', meter: {{ path: m.csv }},")
                .Replace("id: b\n", $"id: '{Basin.Replace("'", "''")}'\n    gauges: {{ id: weir, path: m.csv }}\n")
        );
        await tap.RunAt(PastHours);
        Task<List<Dictionary<string, JsonNode?>>> Ask(JsonNode? query) =>
            servers.Influx.Query(
                _bucket,
                $"{query}"
                    .Replace(
                        "${site:regex}",
                        Regex.Escape($"{query}".Contains("flow_m3s) AS gauge") ? "weir" : Site).Replace("\\ ", " ")
                    )
                    .Replace("${basin:regex}", $"({Basin}|other)")
                    .Replace("$__interval", "1h")
                    .Replace(
                        "$timeFilter",
                        $"time >= {(now - 7 * 24).Start.ToUnixTimeMilliseconds()}ms and time <= "
                            + $"{(now + 240).Start.ToUnixTimeMilliseconds()}ms"
                    )
            );

        Assert.Equal(4, dashboards.Count);
        foreach (var dashboard in dashboards)
        {
            Assert.Equal("now+10d", $"{dashboard["time"]!["to"]}");
            var variable = dashboard["templating"]!["list"]!.AsArray().Single()!;
            Assert.Contains(
                $"{variable["name"]}" == "site" ? Site : Basin,
                (await Ask(variable["query"])).Select(row => $"{row["value"]}")
            );
            foreach (var panel in dashboard["panels"]!.AsArray().Concat(dashboard["annotations"]!["list"]!.AsArray()))
            {
                var columns = new HashSet<string> { "Time" };
                foreach (var target in panel!["targets"]?.AsArray().ToArray() ?? [panel["target"]])
                {
                    var rows = (await Ask(target!["query"])).FindAll(row =>
                        row.Any(cell => cell is { Key: not "time", Value: not null })
                    );
                    Assert.True(rows.Count > 0, $"{target["query"]}");
                    Assert.Equal(
                        Regex.IsMatch($"{target["query"]}", "(forecast|outlook) WHERE"),
                        rows.Exists(row => Service.At($"{row["time"]}") > now + 24)
                    );
                    columns.UnionWith(
                        rows.SelectMany(row => row.Where(cell => cell.Value is not null).Select(cell => cell.Key))
                    );
                }
                var named = Regex.Matches(
                    panel.ToJsonString(),
                    "(?:byName\",\"options|fillBelowTo\",\"value|latitude|longitude|textColumn|tagsColumn)\":\"([^\"]+)"
                );
                Assert.Subset(columns, named.Select(match => match.Groups[1].Value).ToHashSet());
            }
        }
    }

    [Fact]
    public async Task Retention_ThinsOldForecasts_AndKeepsHistory()
    {
        using var tap = new Tap(Start, 3000, _ => 1, "keep_forecast_days: 50");
        int[] hours = [100, 1000, 1001, 1010, 1700, 1701, 2000];

        await tap.RunAt(hours);

        // Hour 100 is over 50 days old. Hours 1000 and 1001 share a day, which is over 30 days old.
        Assert.Equal(
            hours[2..],
            (await tap.Report("forecasts", "site=mill"))
                .Select(row => Hour.Containing(row.Time("issued")) - Start)
                .Distinct()
        );
        Assert.Equal(2000, (await tap.Report("history", "site=mill")).Count);
    }

    internal static async Task AssertHolds(InfluxServer influx, string bucket, string config, string site)
    {
        foreach (
            var (report, fields) in new[]
            {
                ("history", "flow_m3s model_flow_m3s power_kw"),
                ("forecast", "flow_p10_m3s flow_p50_m3s power_p90_kw"),
            }
        )
        {
            var (exported, points) = (
                await Service.Report(config, report, $"site={site}"),
                await influx.Query(bucket, $"SELECT * FROM {report} WHERE site = '{site}'")
            );
            Assert.NotEmpty(exported);
            Assert.Equal(exported.Select(row => row.Text("time")), points.Select(point => $"{point["time"]}"));
            Assert.All(fields.Split(' '), field =>
                Assert.Equal(exported.Select(row => row[field]), points.Select(point => (double)point[field]!))
            );
        }
    }

    /// <summary>
    /// It runs at the time of the last run, since at any later one the points would say that they are stale.
    /// </summary>
    private static async Task Reproject(Tap tap, int hour)
    {
        using var running = App.StartAt(tap.Folder.Write("clock", $"{tap.Start + hour}"), ["reproject", tap.Config]);
        (await running.Finish()).Succeeded();
    }

    private async Task<byte[]> PassToInflux(Asked asked)
    {
        using var body = new ByteArrayContent(asked.Bytes);
        body.Headers.ContentType = new("application/x-www-form-urlencoded");
        var address = $"http://127.0.0.1:{servers.Influx.Port}{asked.Path}?db={_bucket}&precision=s&epoch=s";
        using var reply = await App.Http.PostAsync(address, body);
        return await reply.Content.ReadAsByteArrayAsync();
    }
}
