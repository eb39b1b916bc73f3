using Dapper;
using HydroStream.Pipeline;
using HydroStream.Storage.Documents;
using RabbitMQ.Client;

namespace HydroStream.Tests.Stack;

/// <summary>Strikes a cluster with some faults at once, and then lifts them.</summary>
internal sealed class FaultInjector(
    Servers servers,
    Cluster cluster,
    FakeProvider gauges,
    HashSet<ClusterFault> faults,
    Random random
)
{
    private static readonly Dictionary<ClusterFault, string> KilledMembers = new()
    {
        [ClusterFault.IngestKilled] = "ingest",
        [ClusterFault.WorkerKilled] = "worker2",
        [ClusterFault.ProjectorKilled] = "projector",
        [ClusterFault.AlertsKilled] = "alerts",
        [ClusterFault.WebKilled] = "web",
    };

    private static readonly Fault[] Outages =
    [
        Fault.ServerError,
        Fault.TooManyRequests,
        Fault.BrokenConnection,
        Fault.NotFound,
    ];

    private bool MeddlesWithQueue => faults.Overlaps([ClusterFault.QueuePurged, ClusterFault.MessagesRepeated]);

    /// <summary>
    /// Lets PostgreSQL refuse every write with the error that it gives for a full disk. A real full disk would need a
    /// mount, and so root.
    /// </summary>
    public static void PrepareDisk(Cluster cluster)
    {
        using var connection = cluster.Store.Database.Connect();
        var tables = connection.Query<string>("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").ToList();
        connection.Execute(
            """
            CREATE TABLE disk AS SELECT false AS is_full;
            CREATE FUNCTION refuse_if_full() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN
              IF (SELECT is_full FROM disk) THEN
                RAISE EXCEPTION 'could not extend file: No space left on device' USING ERRCODE = 'disk_full';
              END IF;
              RETURN NULL;
            END $$
            """
        );
        foreach (var table in tables)
        {
            connection.Execute(
                $"CREATE TRIGGER disk BEFORE INSERT OR UPDATE ON {table} EXECUTE FUNCTION refuse_if_full()"
            );
        }
    }

    /// <summary>Begins the faults that the change itself must run into.</summary>
    public async Task BeforeTheChange()
    {
        if (MeddlesWithQueue)
        {
            // With the alerter away, its queue surely holds messages.
            cluster["alerts"].Process.Dispose();
        }
        if (faults.Contains(ClusterFault.ProviderOutage))
        {
            var outage = Outages[random.Next(Outages.Length)];
            gauges.Faults = _ => outage;
            gauges.Requests.Clear();
            await App.Until(() => gauges.Requests.Count >= DrillInput.Basins);
        }
        if (faults.Contains(ClusterFault.ConfigurationEdit))
        {
            cluster.Edit("basins: [{ id: half-writ");
            await App.Until(async () =>
                (await App.Get($"{cluster["web"].Url}/api/v1/status")).Contains("configuration")
            );
        }
    }

    /// <summary>Aims at the moment when a stage has work, if that can be caught.</summary>
    public async Task Strike()
    {
        var stage = random.GetItems(
            [StageNames.Flow, StageNames.Availability, StageNames.Alerts, StageNames.Projector],
            1
        )[0];
        if (faults.Contains(ClusterFault.ProviderOutage))
        {
            await Task.Delay(1000);
            gauges.Faults = _ => Fault.None;
        }
        for (var polls = 0; polls < 600 && !cluster.IsBusy(stage); polls++)
        {
            await Task.Delay(5);
        }
        await Task.Delay(random.Next(30));

        if (faults.Contains(ClusterFault.DiskFull))
        {
            SetDiskFull(true);
        }
        if (faults.Contains(ClusterFault.WorkerFrozen))
        {
            cluster["worker1"].Process.Signal("STOP");
        }
        foreach (var member in Killed())
        {
            cluster[member].Process.Dispose();
        }
        foreach (var server in Crashed())
        {
            server.Stop();
        }
    }

    public async Task Recover()
    {
        await Task.Delay(1000);
        await Task.WhenAll(Crashed().Select(server => Task.Run(server.Start)));
        await App.Until(StoreAnswers);
        if (faults.Contains(ClusterFault.DiskFull))
        {
            await Task.Delay(1500);
            SetDiskFull(false);
        }
        await cluster.Start([.. Killed().Except(MeddlesWithQueue ? ["alerts"] : [])]);
        if (MeddlesWithQueue)
        {
            await MeddleWithAlertQueue();
            await cluster.Start("alerts");
        }
        if (faults.Contains(ClusterFault.WorkerFrozen))
        {
            await App.Until(cluster.IsDone);
            cluster["worker1"].Process.Signal("CONT");
        }
    }

    private IEnumerable<string> Killed() =>
        faults.Where(KilledMembers.ContainsKey).Select(fault => KilledMembers[fault]);

    private IEnumerable<Server> Crashed() =>
        faults
            .Select(
                Server? (fault) =>
                    fault switch
                    {
                        ClusterFault.RabbitMqCrash => servers.Rabbit,
                        ClusterFault.PostgresCrash => servers.Postgres,
                        ClusterFault.InfluxCrash => servers.Influx,
                        _ => null,
                    }
            )
            .OfType<Server>();

    /// <summary>The test's own pooled connections die with the server, and each fails once.</summary>
    private bool StoreAnswers()
    {
        var connections = new List<System.Data.Common.DbConnection>();
        try
        {
            foreach (var _ in Enumerable.Range(0, 3))
            {
                connections.Add(cluster.Store.Database.Connect());
                connections[^1].Execute("SELECT 1");
            }
            return true;
        }
        catch (Npgsql.NpgsqlException)
        {
            return false;
        }
        finally
        {
            connections.ForEach(connection => connection.Dispose());
        }
    }

    private void SetDiskFull(bool isFull)
    {
        using var connection = cluster.Store.Database.Connect();
        connection.Execute("UPDATE disk SET is_full = @isFull", new { isFull });
    }

    private async Task MeddleWithAlertQueue()
    {
        var queue = PipelineMap.RouteOf(StageNames.Alerts).QueueName;
        await using var connection = await new ConnectionFactory
        {
            Uri = new(cluster.Settings.Bus!),
        }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        await App.Until(async () =>
            await channel.MessageCountAsync(queue) > 0
            && !cluster.IsBusy(StageNames.Flow)
            && !cluster.IsBusy(StageNames.Availability)
        );
        if (faults.Contains(ClusterFault.QueuePurged))
        {
            Assert.NotEqual(0u, await channel.QueuePurgeAsync(queue));
        }
        if (faults.Contains(ClusterFault.MessagesRepeated))
        {
            // After a purge, the sweep announces the work again.
            await App.Until(async () => await channel.MessageCountAsync(queue) > 0);
            await RepeatMessages(channel, queue);
        }
    }

    private static async Task RepeatMessages(IChannel channel, string queue)
    {
        var count = await channel.MessageCountAsync(queue);
        for (var i = 0; i < count && await channel.BasicGetAsync(queue, autoAck: true) is { } message; i++)
        {
            foreach (var _ in Enumerable.Range(0, 3))
            {
                var properties = new BasicProperties(message.BasicProperties);
                await channel.BasicPublishAsync(
                    exchange: "",
                    routingKey: queue,
                    mandatory: false,
                    properties,
                    message.Body
                );
            }
        }
    }
}
