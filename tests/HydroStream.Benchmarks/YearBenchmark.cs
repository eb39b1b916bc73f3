using System.Diagnostics;
using Dapper;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Retention;
using HydroStream.Pipeline.Alerts;
using HydroStream.Storage.Documents;

namespace HydroStream.Benchmarks;

/// <summary>
/// 8,760 hourly cycles of 3 sites, 6 units and a gauge, with a reading every hour and a run of 5 members every six.
/// </summary>
internal static class YearBenchmark
{
    public static async Task Run()
    {
        using var folder = new TempFolder();
        var yaml = Fleet
            .Yaml(1, 3)
            .Replace("provider: grids, role: forecast, path: none", $"id: {Fleet.Source}, provider: gfs");
        using var fleet = new Fleet(
            folder.Write("c.yaml", $"alerts: {{ id: low, when: {{ flow_below_q: 80 }} }}\n{yaml}")
        );
        await fleet.Fill(400 * 24);
        var seconds = new List<double>();
        for (var hour = Fleet.Now; hour < Fleet.Now + 8760; hour++)
        {
            var now = hour.Start;
            var last = hour - 1;
            fleet.Clock.Set(now);
            seconds.Add(
                await Seconds(async () =>
                {
                    fleet.Store.Write("b0", session =>
                        session.Work.Request(
                            StageNames.Flow,
                            session.Readings.Merge("g0-0", [new(last.Start, now, Fleet.GaugeM3s(last))]) ?? Hour.Latest
                        )
                    );
                    if (hour.PlaceIn(6) == 0)
                    {
                        fleet.Put(fleet.Run(members: 5));
                        fleet.Get<StoreRetention>().Run(fleet.Get<BasinCatalog>().Find("b0")!);
                    }
                    await fleet.CatchUp();
                    await fleet.Get<Alerter>().CatchUp("b0", CancellationToken.None);
                })
            );
            if (seconds.Count == 8760 / 4)
            {
                using var connection = fleet.Store.Database.Connect();
                using var process = Process.GetCurrentProcess();
                var tables = "series readings curves forecasts runs checkpoints documents"
                    .Split(' ')
                    .Select(table =>
                        $"{table} "
                        + $"{connection.ExecuteScalar<double>($"SELECT total(length(body)) FROM {table}") / 1e6:0.00}"
                    );
                Console.WriteLine(
                    $"day {(hour + 1 - Fleet.Now) / 24}: {1000 * Median(seconds):0.0} ms a cycle, "
                        + $"{process.WorkingSet64 >> 20} MiB resident, "
                        + $"{GC.GetTotalMemory(forceFullCollection: true) >> 20} MiB live, "
                        + $"{process.HandleCount} handles; "
                        + $"file {new FileInfo(folder["data/hydrostream.db"]).Length / 1e6:0.0} MB: "
                        + $"{string.Join(", ", tables)}"
                );
                seconds.Clear();
            }
        }
    }
}
