using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage.Documents;
using MassTransit;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>One scheduled pull of one source.</summary>
[DisallowConcurrentExecution]
internal sealed class PullJob(Ingestor ingestor, BasinCatalog basins, IBus bus) : IJob
{
    /// <summary>Digests, because ids may be longer than the scheduler's columns.</summary>
    public static JobKey KeyOf(Source source) =>
        new(DocumentJson.Signature(source.Part), DocumentJson.Signature(source.Basin.Id));

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var key = context.JobDetail.Key;
        if (
            basins.FindByDigest(key.Group) is not { } basin
            || ingestor.SourcesOf(basin).FirstOrDefault(source => KeyOf(source).Equals(key)) is not { } source
        )
        {
            return;
        }
        var before = source.ChangedRevision;
        using var span = Telemetry.Start("pull", basin.Id, source.Part);
        if (await ingestor.Pull(source, PullReason.Schedule, cancellationToken) is { } error)
        {
            span.Fail(error);
        }
        if (source.ChangedRevision != before)
        {
            await bus.Announce(
                source is GaugeSource
                    ? new GaugeIngested(basin.Id, source.ChangedRevision)
                    : new WeatherIngested(basin.Id, source.ChangedRevision),
                cancellationToken
            );
        }
    }
}
