using HydroStream.Pipeline;
using HydroStream.Storage.Documents;
using RabbitMQ.Client;

namespace HydroStream.Benchmarks;

/// <summary>20 basins of 50 sites on RabbitMQ and PostgreSQL, for workers that are each pinned to one core.</summary>
internal static class ClusterBenchmark
{
    public static async Task Run()
    {
        using var servers = new Servers();
        using var folder = new TempFolder();
        using var cluster = new Cluster(
            servers,
            folder,
            Fleet.Yaml(20, 50),
            Fleet.Now,
            ("DOTNET_PROCESSOR_COUNT", "1")
        );
        using var fleet = new Fleet(cluster.Config);
        await fleet.Fill(400 * 24);
        fleet.Put(fleet.Run(members: 31));
        await fleet.CatchUp();
        await using var connection = await new ConnectionFactory
        {
            Uri = new(cluster.Settings.Bus!),
        }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        async Task Cycle(int _)
        {
            cluster.Set(cluster.Now + 1);
            foreach (var basin in cluster.Settings.Basins)
            {
                cluster.Store.Write(basin.Id, session => session.Work.Request(StageNames.Flow, Hour.Latest));
                await channel.BasicPublishAsync(
                    "",
                    PipelineMap.RouteOf(StageNames.Flow).QueueName,
                    mandatory: true,
                    new BasicProperties { ContentType = "application/vnd.masstransit+json" },
                    FakeProvider.Text(
                        """{"messageType":["urn:message:HydroStream.Pipeline:FlowFellBehind"]"""
                            + $$$""","message":{"basinId":"{{{basin.Id}}}"}}"""
                    )
                );
            }
            await App.Until(() => !cluster.IsBusy("flow") && !cluster.IsBusy("availability"));
        }
        async Task<(double Seconds, double Cores, double AllCores)> With(params string[] workers)
        {
            await cluster.Start(workers[^1]);
            await App.Tool(
                "taskset",
                "--all-tasks",
                "--pid",
                "--cpu-list",
                $"{workers.Length - 1}",
                $"{cluster[workers[^1]].Process.Process.Id}"
            );
            await MedianSeconds(3, Cycle);
            double CpuS() =>
                workers.Sum(name =>
                    System
                        .Diagnostics.Process.GetProcessById(cluster[name].Process.Process.Id)
                        .TotalProcessorTime.TotalSeconds
                );
            double MachineS() =>
                File.ReadLines("/proc/stat")
                    .First()
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..4]
                    .Sum(double.Parse) / 100;
            var (workersS, machineS, seconds) = (CpuS(), MachineS(), await MedianSeconds(5, Cycle));
            return (seconds, (CpuS() - workersS) / 5 / seconds, (MachineS() - machineS) / 5 / seconds);
        }

        var (one, two) = (await With("worker1"), await With("worker1", "worker2"));
        Console.WriteLine(
            $"one worker {one.Seconds:0.00} s, using {one.Cores:0.00} cores of {one.AllCores:0.00} busy; "
                + $"two {two.Seconds:0.00} s, using {two.Cores:0.00} of {two.AllCores:0.00}: "
                + $"a gain of {one.Seconds / two.Seconds:0.00}"
        );
    }
}
