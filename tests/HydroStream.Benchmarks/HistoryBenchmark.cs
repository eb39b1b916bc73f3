using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;

namespace HydroStream.Benchmarks;

/// <summary>
/// What must not grow with a basin's history. The basin has 10 sites and 20 units.
/// </summary>
internal static class HistoryBenchmark
{
    public static async Task Reading()
    {
        // They take turns, so that neither has the warmer code.
        using TempFolder one = new(),
            twenty = new();
        using Fleet young = await Basin(one, 1),
            old = await Basin(twenty, 20);
        var seconds = new List<(double Young, double Old)>();
        for (var minute = 1; minute < 60; minute++)
        {
            seconds.Add((await Push(young, minute), await Push(old, minute)));
        }
        Console.WriteLine(
            $"a reading to the corrected forecast: {1000 * Median(seconds.Select(s => s.Young)):0} ms with one "
                + $"year of history, {1000 * Median(seconds.Select(s => s.Old)):0} ms with 20"
        );
    }

    private static async Task<Fleet> Basin(TempFolder folder, int years)
    {
        var fleet = new Fleet(folder.Write("c.yaml", Fleet.Yaml(1, 10)));
        await fleet.Fill(years * 8766 + (years == 1 ? 200 : 0));
        fleet.Put(fleet.Run(members: 31));
        await fleet.CatchUp();
        return fleet;
    }

    private static Task<double> Push(Fleet fleet, int minute) =>
        Seconds(async () =>
        {
            double First() => fleet.Get<StationDirectory>().Get("s0-5").Forecast()!.Hours.First().FlowM3s.P50;
            var before = First();
            var time = Fleet.Now.Start.AddMinutes(minute);
            fleet.Clock.Set(time);
            fleet
                .Get<Ingestor>()
                .SourcesOf(fleet.Get<BasinCatalog>().Find("b0")!)
                .OfType<PushedGauge>()
                .Single()
                .Accept(
                    FakeProvider.Text($"time,flow_m3s\n{time.ToIso()},{Fleet.GaugeM3s(Fleet.Now) + minute / 500.0}\n")
                );
            await fleet.CatchUp();
            Xunit.Assert.NotEqual(before, First());
        });
}
