using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Benchmarks;

/// <summary>64 columns through 1,000 hours of showers, on one core.</summary>
[MemoryDiagnoser]
public class KernelBenchmark
{
    private const int Columns = 64,
        Hours = 1000;

    private static readonly ModelParameters[] Parameters =
    [
        .. Enumerable
            .Range(0, Columns)
            .Select(i => new ModelParameters
            {
                SoilCapacityMm = 200 + 5 * i,
                ExchangeMmPerHour = -0.3,
                TimeBaseHours = 5,
            }),
    ];

    private static readonly double[] RainMm =
    [
        .. Enumerable.Range(0, Hours).Select(hour => hour % 50 < 8 ? 1 + hour % 3 : 0),
    ];

    private readonly LaneArray[] _rainMm = Array.ConvertAll(RainMm, mm => LaneArray.Of(Columns, _ => mm));
    private readonly LaneArray _petMm = LaneArray.Of(Columns, _ => 0.1),
        _runoffMm = LaneArray.Zeros(Columns);
    private readonly Gr4h _vector = new(Parameters);
    private readonly ScalarGr4h[] _scalar = Array.ConvertAll(Parameters, parameters => new ScalarGr4h(parameters));

    public static Task Run()
    {
        var check = new KernelBenchmark();
        Xunit.Assert.Equal(check.Scalar(), check.Vector(), 1e-9);
        var reports = BenchmarkRunner
            .Run<KernelBenchmark>(
                ManualConfig
                    .CreateEmpty()
                    .AddLogger(NullLogger.Instance)
                    .WithOptions(ConfigOptions.DisableLogFile)
                    .WithArtifactsPath(Path.Combine(Places.Repository, "artifacts", "benchmarks"))
                    .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            )
            .Reports;
        var (scalar, vector) = (reports[0].ResultStatistics!.Mean, reports[1].ResultStatistics!.Mean);
        Console.WriteLine(
            $"scalar {1e3 / scalar:0} and vector {1e3 / vector:0} million steps a second: {scalar / vector:0.0} times; "
                + $"{reports[1].GcStats.GetBytesAllocatedPerOperation(reports[1].BenchmarkCase)} bytes a step; "
                + $"512-bit vectors: {System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated}"
        );
        return Task.CompletedTask;
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Columns * Hours)]
    public double Scalar()
    {
        var runoffMm = 0.0;
        foreach (var column in _scalar)
        {
            foreach (var mm in RainMm)
            {
                runoffMm = column.Step(mm, 0.1);
            }
        }
        return runoffMm;
    }

    [Benchmark(OperationsPerInvoke = Columns * Hours)]
    public double Vector()
    {
        foreach (var mm in _rainMm)
        {
            _vector.Step(mm, _petMm, _runoffMm);
        }
        return _runoffMm.Scalars[Columns - 1];
    }
}

/// <summary>GR4H as its equations are written, with roots for its powers.</summary>
internal sealed class ScalarGr4h(ModelParameters p)
{
    private readonly double[] _rising = Ordinates(p.TimeBaseHours, t => Curve(t / p.TimeBaseHours));
    private readonly double[] _symmetric = Ordinates(2 * p.TimeBaseHours, t =>
        t <= p.TimeBaseHours ? Curve(t / p.TimeBaseHours) / 2 : 1 - Curve(2 - t / p.TimeBaseHours) / 2
    );
    private readonly double[] _slowMm = new double[(int)p.TimeBaseHours + 2],
        _fastMm = new double[(int)(2 * p.TimeBaseHours) + 2];
    private double _soilMm = p.StartingSoilShare * p.SoilCapacityMm,
        _routingMm = p.StartingRoutingShare * p.RoutingCapacityMm;

    public double Step(double rainMm, double petMm)
    {
        var (fill, tanh) = (_soilMm / p.SoilCapacityMm, Math.Tanh(Math.Abs(rainMm - petMm) / p.SoilCapacityMm));
        var changeMm =
            rainMm > petMm
                ? p.SoilCapacityMm * (1 - fill * fill) * tanh / (1 + fill * tanh)
                : -_soilMm * (2 - fill) * tanh / (1 + (1 - fill) * tanh);
        _soilMm += changeMm;
        var yieldMm =
            (rainMm > petMm ? rainMm - petMm - changeMm : 0)
            + Drain(ref _soilMm, p.PercolationConstant * p.SoilCapacityMm);
        var level = _routingMm / p.RoutingCapacityMm;
        var exchangeMm = p.ExchangeMmPerHour * level * level * level * Math.Sqrt(level);
        _routingMm = Math.Max(_routingMm + Delay(_slowMm, _rising, 0.9 * yieldMm) + exchangeMm, 0);
        return Drain(ref _routingMm, p.RoutingCapacityMm)
            + Math.Max(Delay(_fastMm, _symmetric, 0.1 * yieldMm) + exchangeMm, 0);
    }

    private static double Curve(double t) => Math.Pow(Math.Clamp(t, 0, 1), 1.25);

    private static double[] Ordinates(double hours, Func<double, double> share) =>
        [.. Enumerable.Range(0, (int)Math.Ceiling(hours)).Select(hour => share(hour + 1) - share(hour))];

    private static double Drain(ref double storeMm, double depthMm)
    {
        var square = storeMm * storeMm / (depthMm * depthMm);
        var outMm = storeMm * (1 - 1 / Math.Sqrt(Math.Sqrt(1 + square * square)));
        storeMm -= outMm;
        return outMm;
    }

    private static double Delay(double[] dueMm, double[] ordinates, double inMm)
    {
        for (var hour = 0; hour < ordinates.Length; hour++)
        {
            dueMm[hour] = dueMm[hour + 1] + ordinates[hour] * inMm;
        }
        return dueMm[0];
    }
}
