using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace HydroStream.Pipeline;

/// <summary>
/// A span and a timing for each piece of work. The bus carries the trace from one process to the next.
/// </summary>
internal sealed class Telemetry : IDisposable
{
    public const string Name = "HydroStream";

    private static readonly ActivitySource Source = new(Name);

    private static readonly Histogram<double> DurationSeconds = new Meter(Name).CreateHistogram(
        "hydrostream.work.duration",
        "s",
        "The time of a pull or of a stage's step.",
        tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.01, 0.1, 0.5, 1, 3, 10, 60, 600] }
    );

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly string _work;
    private readonly Activity? _span;
    private bool _failed;

    private Telemetry(string work, Activity? span)
    {
        _work = work;
        _span = span;
    }

    public static Telemetry Start(string work, string basin, string? source = null) =>
        new(work, Source.StartActivity(work)?.SetTag("basin", basin).SetTag("source", source));

    public void Fail(Exception error)
    {
        _failed = true;
        _span?.SetStatus(ActivityStatusCode.Error, error.Message);
    }

    public void Dispose()
    {
        DurationSeconds.Record(
            Stopwatch.GetElapsedTime(_started).TotalSeconds,
            new("work", _work),
            new("outcome", _failed ? "failed" : "ok")
        );
        _span?.Dispose();
    }
}
