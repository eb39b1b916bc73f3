using System.Collections.Concurrent;
using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace HydroStream.Hydrology.WeatherError;

/// <summary>
/// Each trace's error of rain and of temperature on each day, in standard deviations. A few dozen random draws would
/// make a noisy band. So each day has exactly the quantiles of the normal distribution, and only their order is chosen.
/// </summary>
internal sealed class ErrorDraws
{
    /// <summary>The correlation of one day's error with the next day's.</summary>
    public const double RainPersistence = 0.3;

    public const double TemperaturePersistence = 0.4;

    /// <summary>Later days repeat the draws.</summary>
    private const int Days = 16;

    private const int OrdersTried = 60;
    private const int DaysCompared = 4;

    private static readonly ConcurrentDictionary<int, ErrorDraws> ByTraceCount = new();

    private readonly Random _random = new(Seed: 1);
    private readonly List<double[]> _rain = [];
    private readonly List<double[]> _temperature = [];

    private ErrorDraws(int traces)
    {
        Quantiles = [.. Enumerable.Range(0, traces).Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / traces))];
        for (var day = 0; day < Days; day++)
        {
            _rain.Add(NextDay(_rain, RainPersistence, unrelated: _temperature));
            _temperature.Add(NextDay(_temperature, TemperaturePersistence, unrelated: _rain));
        }
    }

    /// <summary>The values that every day has, rising.</summary>
    public double[] Quantiles { get; }

    public static ErrorDraws For(int traces) => ByTraceCount.GetOrAdd(traces, count => new ErrorDraws(count));

    public double Rain(int trace, int leadDay) => _rain[leadDay % Days][trace];

    public double Temperature(int trace, int leadDay) => _temperature[leadDay % Days][trace];

    private static double Correlation(double[] a, double[] b) => TensorPrimitives.CosineSimilarity<double>(a, b);

    /// <summary>Takes the order whose correlations come nearest to those that are wanted.</summary>
    private double[] NextDay(List<double[]> earlier, double persistence, List<double[]> unrelated)
    {
        double Misfit(double[] day)
        {
            // The river model's own error rises with the trace's number, and has nothing to do with the weather's.
            var misfit = DaysCompared * Math.Pow(Correlation(day, Quantiles), 2);
            for (var lag = 1; lag <= Math.Min(DaysCompared, earlier.Count); lag++)
            {
                misfit += Math.Pow(Correlation(day, earlier[^lag]) - Math.Pow(persistence, lag), 2);
            }
            return misfit + unrelated.TakeLast(2).Sum(other => Math.Pow(Correlation(day, other), 2));
        }

        var orders = Enumerable.Range(0, OrdersTried).Select(_ => RandomOrder(earlier.LastOrDefault(), persistence));
        return orders.OrderBy(Misfit).First();
    }

    /// <summary>The quantiles in the order of one step of an autoregressive process.</summary>
    private double[] RandomOrder(double[]? dayBefore, double persistence)
    {
        var innovation = Math.Sqrt(1 - persistence * persistence);
        double Step(int trace) => persistence * (dayBefore?[trace] ?? 0) + Normal.Sample(_random, 0, innovation);

        var day = new double[Quantiles.Length];
        foreach (var (rank, trace) in Enumerable.Range(0, day.Length).OrderBy(Step).Index())
        {
            day[trace] = Quantiles[rank];
        }
        return day;
    }
}
