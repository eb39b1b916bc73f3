using System.Diagnostics;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;

namespace HydroStream.Benchmarks;

/// <summary>Plans ten days of a plant with two turbines and a pond, the first two days in quarter hours.</summary>
internal static class ScheduleBenchmark
{
    public static Task Run()
    {
        var random = new Random(1);
        var unit = new Turbine(TurbineType.Francis, 1.75);
        var periods = Enumerable
            .Range(0, 240)
            .SelectMany(hour => Enumerable.Repeat(hour, hour < 48 ? 4 : 1))
            .Select(hour => new PlanPeriod(
                new Hour(hour),
                hour < 48 ? 0.25 : 1,
                RiverM3s: 1.5,
                100 * random.NextDouble()
            ))
            .ToList();

        double Milliseconds()
        {
            var watch = Stopwatch.StartNew();
            var curve = new PowerCurve(new Plant(25, [unit, unit]), _ => 1);
            new ReleasePlanner(curve, pondM3: 75_600, startCostEur: 5).Plan(
                periods,
                new PlanStart(0, IsRunning: false)
            );
            return watch.Elapsed.TotalMilliseconds;
        }

        var times = Enumerable.Range(0, 200).Select(_ => Milliseconds()).ToList();
        Console.WriteLine($"Median {times.Order().ElementAt(100):0.0} ms; a process's first plan {times[0]:0} ms");
        return Task.CompletedTask;
    }
}
