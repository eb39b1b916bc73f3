using System.Text.Json.Nodes;
using HydroStream.Forecasting.Retention;
using HydroStream.Pipeline;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using RabbitMQ.Client;

namespace HydroStream.Tests.Stack;

/// <summary>A cluster under seeded faults, in step with the same basins undisturbed on one machine.</summary>
[Collection(nameof(Cluster))]
[Slow]
public sealed class FaultTests : IDisposable
{
    private const int Basins = 3,
        Hours = 2400;

    private static readonly Hour Start = Service.At("2024-04-01T00:00Z");
    private static readonly string[] Faults =
    [
        "ingest",
        "worker1",
        "projector",
        "alerts",
        "web",
        "rabbitmq",
        "postgres",
        "influxdb",
        "purge",
        "duplicate",
        "freeze",
    ];

    // Its own servers, since it restarts them.
    private readonly Servers _servers = new();
    private readonly TempFolder _folder = new();
    private readonly Random _random = new(6);

    public void Dispose()
    {
        _servers.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public Task EachFaultOnce_LosesNothing() => Drill(Faults);

    [Fact(Explicit = true)]
    public Task AHundredFaults_LoseNothing() =>
        Drill([.. Enumerable.Range(0, 100).Select(i => Faults[i % Faults.Length]).OrderBy(_ => _random.Next())]);

    private async Task Drill(string[] faults)
    {
        await using var hook = new FakeProvider(_ => []);
        var yaml =
            "alerts: [{ id: low, when: { flow_below_m3s: 0.9, within: 2d }, "
            + $"notify: {{ webhook: '{hook.Url}' }} }}]\nbasins:\n"
            + string.Concat(
                Enumerable
                    .Range(0, Basins)
                    .Select(i =>
                        $$"""
                              - id: b{{i}}
                                terrain: { area_km2: 30, latitude: 47 }
                                weather:
                                  provider: table
                                  path: rain{{i}}.csv
                                  role: forecast
                                  every: 1s
                                  stale_after: 999d
                                gauges: { id: g{{i}}, path: flow{{i}}.csv, every: 1s, stale_after: 999d }
                                sites:
                                  - { id: s{{i}}, head_m: 30, turbines: { design_flow_m3s: 1.5 } }
                                  - { id: c{{i}}, head_m: 60 }

                            """
                    )
            );
        var (alone, now) = (_folder.Write("alone.yaml", $"{_servers.Influx.Yaml("alone")}\n{yaml}"), Start + 800);
        Rewrite("rain", now);
        Rewrite("flow", now);
        using var cluster = new Cluster(_servers, _folder, yaml, now);
        using var reference = Store.Open(_folder["data"]);

        // The cluster begins from a backup of the one-machine form, because the order of first pulls is not fixed.
        await Service.Run(alone, now, perfect: false);
        (await App.Run("backup", alone, _folder["moved.db"])).Succeeded();
        (await App.Run("restore", cluster.Config, _folder["moved.db"])).Succeeded();
        var undisturbed = hook.Requests.Select(request => request.Body).ToHashSet();
        var disturbed = undisturbed.ToHashSet();
        await cluster.Start("ingest", "worker1", "worker2", "projector", "alerts", "web");
        await cluster.CatchUpWith(reference);

        foreach (var (step, fault) in faults.Index())
        {
            hook.Requests.Clear();
            if (step % 2 == 0)
            {
                cluster.Set(now += 24);
            }
            else
            {
                Rewrite(step % 4 == 1 ? "rain" : "flow", now);
            }
            await Inject(cluster, fault);
            using (var inputs = await Inputs(yaml, now))
            {
                await cluster.CatchUpWith(inputs);
            }
            disturbed.UnionWith(hook.Requests.Select(request => request.Body));

            hook.Requests.Clear();
            await Service.Run(alone, now, perfect: false);
            undisturbed.UnionWith(hook.Requests.Select(request => request.Body));
            cluster.Settings.Basins.ToList().ForEach(basin => Thin(cluster, basin.Id));
            Assert.Equal(Cluster.Contents(reference), Cluster.Contents(cluster.Store));
            Assert.Equal(await _servers.Influx.Everything("alone"), await _servers.Influx.Everything(cluster.Bucket));
            Assert.Equal(undisturbed.Order(), disturbed.Order());
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"{step + 1} {fault}: equal, with {disturbed.Count} messages"
            );
        }
        Assert.Contains("ended", disturbed.Select(body => $"{JsonNode.Parse(body)!["step"]}"));
    }

    /// <summary>A run thins the store as it ends, and the service only every few hours.</summary>
    private static void Thin(Cluster cluster, string basin) =>
        new StoreRetention(cluster.Store).Run(
            new(
                cluster.Settings,
                cluster.Settings.Basins.Single(known => known.Id == basin),
                cluster.Store.Read(basin, session => session.Documents.Get<Catchment>(StoreKeys.Catchment))!
            )
        );

    /// <summary>A store that has read the files as they stand, and told nobody.</summary>
    private async Task<Store> Inputs(string yaml, Hour now)
    {
        await Service.Run(
            _folder.Write("inputs.yaml", $"store: inputs\n{yaml[yaml.IndexOf("basins:", StringComparison.Ordinal)..]}"),
            now,
            perfect: false
        );
        return Store.Open(_folder["inputs"]);
    }

    /// <summary>A new forecast and a corrected past, so that points come, change and go.</summary>
    private void Rewrite(string kind, Hour now)
    {
        for (var basin = 0; basin < Basins; basin++)
        {
            var (factor, first) = (0.8 + 0.4 * _random.NextDouble(), _random.Next(now - Start));
            var values = Enumerable
                .Range(0, kind == "rain" ? Math.Min(now - Start + _random.Next(100, 240), Hours) : Hours)
                .Where(hour => kind == "rain" || hour / 9 != first / 9)
                .Select(hour =>
                {
                    var shifted = hour + 50 * basin;
                    var rainMm = shifted % 260 < 30 ? 1.6 : 0;
                    var flowM3s = 1.2 + Math.Sin(shifted / 41.4) * 0.7;
                    var value = (hour < first ? 1 : factor) * (kind == "rain" ? rainMm : flowM3s);
                    return $"{Start + hour},{value:0.0000}{(kind == "rain" ? ",0.05" : "")}\n";
                });
            File.Move(
                _folder.Write(
                    "next",
                    $"time,{(kind == "rain" ? "precipitation_mm,pet_mm" : "flow_m3s")}\n{string.Concat(values)}"
                ),
                _folder[$"{kind}{basin}.csv"],
                overwrite: true
            );
        }
    }

    private async Task Inject(Cluster cluster, string fault)
    {
        // Aimed at the moment when the victim has work, if that can be caught.
        var stage = fault switch
        {
            "projector" or "influxdb" => "projector",
            "alerts" => "alerts",
            _ => "flow",
        };
        for (var polls = 0; polls < 1500 && !cluster.IsBusy(stage); polls++)
        {
            await Task.Delay(1);
        }
        await Task.Delay(_random.Next(30));
        switch (fault)
        {
            case "rabbitmq" or "postgres" or "influxdb":
                Server server =
                    fault == "rabbitmq" ? _servers.Rabbit
                    : fault == "postgres" ? _servers.Postgres
                    : _servers.Influx;
                server.Stop();
                await Task.Delay(1000);
                server.Start();
                break;
            case "purge" or "duplicate":
                await Meddle(cluster, fault);
                break;
            case "freeze":
                cluster["worker1"].Process.Signal("STOP");
                await App.Until(cluster.IsDone);
                cluster["worker1"].Process.Signal("CONT");
                await Task.Delay(1000);
                break;
            default:
                await cluster.Start(fault);
                break;
        }
    }

    /// <summary>With the alerter away, so that its queue surely holds messages.</summary>
    private static async Task Meddle(Cluster cluster, string how)
    {
        var queue = PipelineMap.RouteOf("alerts").QueueName;
        cluster["alerts"].Process.Dispose();
        await using (
            var connection = await new ConnectionFactory { Uri = new(cluster.Settings.Bus!) }.CreateConnectionAsync()
        )
        {
            await using var channel = await connection.CreateChannelAsync();
            await App.Until(async () =>
                await channel.MessageCountAsync(queue) > 0 && !cluster.IsBusy("flow") && !cluster.IsBusy("availability")
            );
            if (how == "purge")
            {
                Assert.NotEqual(0u, await channel.QueuePurgeAsync(queue));
            }
            for (
                var left = how == "purge" ? 0 : await channel.MessageCountAsync(queue);
                left > 0 && await channel.BasicGetAsync(queue, autoAck: true) is { } message;
                left--
            )
            {
                foreach (var _ in Enumerable.Range(0, 3))
                {
                    await channel.BasicPublishAsync(
                        message.Exchange,
                        message.RoutingKey,
                        mandatory: false,
                        new BasicProperties(message.BasicProperties),
                        message.Body
                    );
                }
            }
        }
        await cluster.Start("alerts");
    }
}
