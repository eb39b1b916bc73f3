using System.Diagnostics;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Benchmarks;

/// <summary>
/// Rounds as many numbers as 20 hourly years of one site hold, by our own code and by the framework's.
/// </summary>
internal static class RoundingBenchmark
{
    public static Task Run()
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 700_000).Select(_ => Math.Exp(10 * random.NextDouble() - 3)).ToArray();
        double Milliseconds(Func<double, double> round)
        {
            var watch = Stopwatch.StartNew();
            _ = values.Sum(round);
            return watch.Elapsed.TotalMilliseconds;
        }
        Console.WriteLine(
            $"Ours {Milliseconds(SignificantDigits.Round):0} ms; "
                + $"by way of text {Milliseconds(value => double.Parse($"{value:G7}")):0} ms"
        );
        return Task.CompletedTask;
    }
}
