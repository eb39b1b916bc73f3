using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage.Documents;
using MassTransit;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>One scheduled pull of one source.</summary>
[DisallowConcurrentExecution]
internal sealed class PullJob(Ingestor ingestor, BasinCatalog basins, IBus bus, StoreRecovery recovery) : IJob
{
    /// <summary>The key is made of digests, because ids may be longer than the scheduler's columns.</summary>
    public static JobKey KeyOf(Source source) =>
        new(DocumentJson.Signature(source.Part), DocumentJson.Signature(source.Basin.Id));

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var source = FindSource(context.JobDetail.Key);
        if (source is null)
        {
            return;
        }
        try
        {
            await recovery.RunOrPostpone(
                $"{source.Basin.Id}/{source.Part}",
                cancellation => Pull(source, cancellation),
                asksProvider: source.Settings.Path is null,
                cancellationToken
            );
        }
        finally
        {
            if (!cancellationToken.IsCancellationRequested)
            {
                await PullTrigger.Adjust(context, source, cancellationToken);
            }
        }
    }

    private async Task Pull(Source source, CancellationToken cancellationToken)
    {
        var basinId = source.Basin.Id;
        var revisionBefore = source.ChangedRevision;
        using var span = Telemetry.Start("pull", basinId, source.Part);
        var error = await ingestor.Pull(source, PullReason.Schedule, cancellationToken);
        if (error is not null)
        {
            span.Fail(error);
        }
        if (source.ChangedRevision != revisionBefore)
        {
            IBasinEvent ingested =
                source is GaugeSource
                    ? new GaugeIngested(basinId, source.ChangedRevision)
                    : new WeatherIngested(basinId, source.ChangedRevision);
            await bus.Announce(ingested, cancellationToken);
        }
    }

    private Source? FindSource(JobKey key)
    {
        var basin = basins.FindByDigest(key.Group);
        return basin is null ? null : ingestor.SourcesOf(basin).FirstOrDefault(source => KeyOf(source).Equals(key));
    }
}
