using System.Diagnostics;

namespace HydroStream.Benchmarks;

internal static class Measure
{
    public static string Executable { get; } =
        Path.Combine(Places.Repository, "artifacts", "bin", "HydroStream", "release", "hydrostream.dll");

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

    /// <summary>A whole process, by GNU time: the medians of its wall time and its peak resident memory.</summary>
    public static async Task<(double Seconds, double MiB)> Whole(int times, params string[] command)
    {
        var runs = new List<double[]>();
        for (var i = 0; i < times; i++)
        {
            runs.Add(
                Array.ConvertAll(
                    (await App.Tool(["/usr/bin/time", "-f", "%e %M", .. command]))
                        .Errors.Trim()
                        .Split('\n')[^1]
                        .Split(' '),
                    double.Parse
                )
            );
        }
        return (Median(runs.Select(run => run[0])), Median(runs.Select(run => run[1])) / 1024);
    }
}
