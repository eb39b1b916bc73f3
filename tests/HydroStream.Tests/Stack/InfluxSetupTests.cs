using System.Text.Json.Nodes;
using HydroStream.Configuration;
using HydroStream.Pipeline.Projection;

namespace HydroStream.Tests.Stack;

[Slow]
public sealed class InfluxSetupTests(Servers servers)
{
    private readonly string _bucket = $"b{Guid.NewGuid():N}";

    [Theory]
    [InlineData(null, "0s", "8736h0m0s")]
    [InlineData("", "0s", "8736h0m0s")]
    [InlineData("WITH DURATION 104w NAME own", "17472h0m0s", "8736h0m0s")]
    [InlineData("WITH DURATION 30d", "720h0m0s", "24h0m0s")]
    public async Task Version1_GetsShardsOfAYear_AndKeepsItsRetention(string? madeWith, string retention, string shard)
    {
        if (madeWith is not null)
        {
            await servers.Influx.Query(_bucket, $"CREATE DATABASE {_bucket} {madeWith}");
        }
        var url = new Uri($"http://127.0.0.1:{servers.Influx.Port}");
        using var influx = new InfluxConnection(new InfluxSettings { Url = url, Bucket = _bucket });

        Assert.Null(influx.PrepareDatabase());

        var policy = Assert.Single(await servers.Influx.Query(_bucket, "SHOW RETENTION POLICIES"));
        Assert.Equal((retention, shard), ($"{policy["duration"]}", $"{policy["shardGroupDuration"]}"));
    }

    [Fact]
    public async Task Version2_IsAskedForShardsOfAYear_AndARefusalNamesTheCommand()
    {
        const string Buckets = """
            {"buckets":[{"id":"0a1b","name":"hydrostream",
              "retentionRules":[{"type":"expire","everySeconds":0,"shardGroupDurationSeconds":604800}]}]}
            """;
        await using var server = new FakeProvider(_ => FakeProvider.Text(Buckets));
        using var influx = new InfluxConnection(new InfluxSettings { Url = new Uri(server.Url) });

        Assert.Null(influx.PrepareDatabase());
        Assert.Equal(
            """{"retentionRules":[{"type":"expire","everySeconds":0,"shardGroupDurationSeconds":31449600}]}""",
            Assert.Single(server.Requests, request => request.Path == "/api/v2/buckets/0a1b").Body
        );

        server.Faults = request => request.Path == "/api/v2/buckets/0a1b" ? Fault.NotFound : Fault.None;
        Assert.Contains("influx bucket update --id 0a1b --shard-group-duration 52w", influx.PrepareDatabase());
    }

    [Fact]
    public async Task TheFleetsTotals_LeaveOutCandidates()
    {
        using var tap = new Tap(Tap.Now - 300, 600, _ => 1, servers.Influx.Yaml(_bucket));
        var withCandidate = File.ReadAllText(tap.Config).Replace("sites:", "sites:\n      - { id: idea, head_m: 90 }");
        File.WriteAllText(tap.Config, withCandidate);
        await tap.RunAt(300);
        var fleet = JsonNode.Parse(File.ReadAllText(Path.Combine(Places.Repository, "dashboards/fleet.json")))!;
        async Task<double> Largest(string title, int target, string column)
        {
            var panel = fleet["panels"]!.AsArray().Single(panel => $"{panel!["title"]}" == title)!;
            var query = $"{panel["targets"]![target]!["query"]}"
                .Replace("${basin:regex}", "b")
                .Replace("$timeFilter", "time > now() - 1d AND time < now() + 2d");
            return (await servers.Influx.Query(_bucket, query)).Max(row => (double?)row[column] ?? 0);
        }

        // The mill makes 100 kW from the steady 1 m³/s. A local day has 23 to 25 hours.
        Assert.Equal(100, await Largest("Power now", 0, "total"), tolerance: 0.01);
        Assert.Equal(100, await Largest("Power of the fleet", 0, "past"), tolerance: 0.01);
        Assert.Equal(100, await Largest("Power of the fleet", 1, "forecast"), tolerance: 0.01);
        Assert.InRange(await Largest("Today", 0, "total"), 2299, 2501);
        Assert.InRange(await Largest("Tomorrow", 0, "total"), 2299, 2501);
        Assert.InRange(await Largest("Seven days", 0, "total"), 16_699, 16_901);
    }
}
