using System.Collections.Concurrent;
using System.Diagnostics;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Storage.Documents;

namespace HydroStream.Benchmarks;

/// <summary>
/// A basin of 1,000 sites, 2,000 units and 20 gauges with 400 days of history, given a run of 31 members and 240 hours.
/// </summary>
internal static class CycleBenchmark
{
    public const string ChildArgument = "--cycles";

    private const int HistoryHours = 400 * 24,
        Members = 31;

    public static async Task Run() => await Cycles(basins: 1);

    public static async Task Tenfold() =>
        Console.WriteLine(
            $"ten times the sites take {await Cycles(basins: 10) / await Cycles(basins: 1):0.0} times as long"
        );

    /// <summary>In a process of its own, so that its peak memory is the cycles' alone.</summary>
    public static async Task Child(string config)
    {
        using var fleet = new Fleet(config);
        var seconds = new List<double>();
        for (var cycle = 0; cycle < 4; cycle++)
        {
            fleet.Clock.Set(FlowProgressOf(fleet).AsOf.Start.AddHours(6));
            var run = fleet.Run(Members);
            seconds.Add(
                await Seconds(async () =>
                {
                    fleet.Put(run);
                    run.Clear();
                    await fleet.CatchUp();
                    var forecast = fleet.Get<StationDirectory>().Get("s0-999").Forecast()!;
                    Xunit.Assert.Equal(
                        (fleet.Clock.CurrentHour(), Members),
                        (forecast.Range.Start, forecast.Summary.Members)
                    );
                })
            );
        }
        Console.WriteLine(
            $"{Median(seconds[1..]):0.00} {seconds[0]:0.00} {Process.GetCurrentProcess().PeakWorkingSet64 >> 20}"
        );
    }

    /// <summary>
    /// The service in its own process runs the cycles, while 32 clients each ask again as soon as they have an answer.
    /// </summary>
    public static async Task Readers()
    {
        using var folder = new TempFolder();
        using var fleet = new Fleet(folder.Write("c.yaml", Fleet.Yaml(1, 1000)));
        await fleet.Fill(HistoryHours);
        var run = fleet.Run(Members);
        fleet.Put(run);
        await fleet.CatchUp();
        fleet.Store.Write("b0", session =>
            session.Documents.Put(
                StoreKeys.Source($"weather/{Fleet.Source}"),
                new SourceState(fleet.Settings.Basins[0].Sources[0].ReadSignature(), HasColumnPerUnit: true)
            )
        );
        var (url, clock) = ($"http://127.0.0.1:{App.FreePort()}", folder.Write("clock", $"{Fleet.Now}"));
        using var server = App.StartAt(clock, ["serve", folder["c.yaml"], "--urls", url]);
        bool Busy(string stage) => fleet.Store.Read("b0", session => session.Work.Pending(stage)) is not null;
        await App.Until(async () =>
            await App.Answers($"{url}/api/v1/forecast?site=s0-0") && !Busy("flow") && !Busy("availability")
        );

        var (milliseconds, errors, counting, done) = (new ConcurrentQueue<double>(), 0, false, false);
        var clients = Enumerable
            .Range(0, 32)
            .Select(client =>
                Task.Run(async () =>
                {
                    var random = new Random(client);
                    while (!Volatile.Read(ref done))
                    {
                        var watch = Stopwatch.StartNew();
                        using var reply = await App.Http.GetAsync(
                            $"{url}/api/v1/forecast?site=s0-{random.Next(1000)}",
                            HttpCompletionOption.ResponseHeadersRead
                        );
                        await reply.Content.CopyToAsync(Stream.Null);
                        Interlocked.Add(ref errors, reply.IsSuccessStatusCode ? 0 : 1);
                        if (Volatile.Read(ref counting))
                        {
                            milliseconds.Enqueue(watch.Elapsed.TotalMilliseconds);
                        }
                    }
                })
            )
            .ToList();
        var busyS = 0.0;
        for (var cycle = 1; cycle <= 4; cycle++)
        {
            File.Move(folder.Write("next", $"{Fleet.Now + cycle}"), clock, overwrite: true);
            await App.Until(() => Busy("flow"));
            Volatile.Write(ref counting, cycle > 1);
            var seconds = await Seconds(() => App.Until(() => !Busy("flow") && !Busy("availability")));
            busyS += cycle > 1 ? seconds : 0;
            Volatile.Write(ref counting, false);
        }
        Volatile.Write(ref done, true);
        await Task.WhenAll(clients);
        double[] sorted = [.. milliseconds.Order()];
        Console.WriteLine(
            $"{sorted.Length / busyS:0} requests a second during three cycles of {busyS / 3:0.0} s: "
                + $"p50 {sorted[sorted.Length / 2]:0.0} ms, p99 {sorted[sorted.Length * 99 / 100]:0.0} ms, "
                + $"{errors} errors"
        );
    }

    private static FlowProgress FlowProgressOf(Fleet fleet) => fleet.Store.Read("b0", FlowProgress.Of)!;

    private static async Task<double> Cycles(int basins)
    {
        using var folder = new TempFolder();
        var config = folder.Write("c.yaml", Fleet.Yaml(basins, 1000));
        using (var fleet = new Fleet(config))
        {
            await fleet.Fill(HistoryHours);
            fleet.Put(fleet.Run(members: 1));
            await fleet.CatchUp();
        }
        var figures = (await App.Tool("dotnet", typeof(Fleet).Assembly.Location, ChildArgument, config))
            .Output.Trim()
            .Split(' ');
        Console.WriteLine(
            $"{basins * 1000:#,0} sites: {figures[0]} s a cycle ({figures[1]} s for a process's first), "
                + $"and {figures[2]} MiB at most"
        );
        return double.Parse(figures[0]);
    }
}
