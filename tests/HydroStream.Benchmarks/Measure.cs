using System.Diagnostics;

namespace HydroStream.Benchmarks;

internal static class Measure
{
    /// <summary>The program as deploy/run builds it.</summary>
    public static string Executable { get; } =
        Path.Combine(Places.Repository, "artifacts", "program", "hydrostream.dll");

    /// <summary>An assembly of the first release, which tests/bench builds.</summary>
    public static string Released(string project, string assembly) =>
        Path.Combine(Places.Repository, "artifacts/released/artifacts/bin", project, "release", $"{assembly}.dll");

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    public static async Task<double> Seconds(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed.TotalSeconds;
    }

    public static async Task<double> MedianSeconds(int times, Func<int, Task> work)
    {
        var seconds = new List<double>();
        for (var i = 0; i < times; i++)
        {
            seconds.Add(await Seconds(() => work(i)));
        }
        return Median(seconds);
    }

    /// <summary>A whole process, by GNU time: the medians of several runs.</summary>
    public static async Task<Usage> Whole(int times, params string[] command)
    {
        var runs = new List<double[]>();
        for (var i = 0; i < times; i++)
        {
            var outcome = await App.Tool(["/usr/bin/time", "-f", "%e %M %U %S", .. command]);
            runs.Add(Array.ConvertAll(outcome.Errors.Trim().Split('\n')[^1].Split(' '), double.Parse));
        }
        return new Usage(Median(runs.Select(run => run[0])), Median(runs.Select(run => run[1])) / 1024)
        {
            CpuSeconds = Median(runs.Select(run => run[2] + run[3])),
        };
    }
}

/// <summary>A process's wall time and peak resident memory.</summary>
internal sealed record Usage(double Seconds, double MiB)
{
    public double CpuSeconds { get; init; }

    public override string ToString() => $"{Seconds:0.00} s, {CpuSeconds:0.0} CPU s and {MiB:0} MiB";
}
