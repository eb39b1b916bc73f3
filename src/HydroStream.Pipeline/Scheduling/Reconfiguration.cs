using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>After an edit, the ingest role prepares terrain, reschedules, and pulls what changed.</summary>
internal sealed class Reconfiguration(
    LiveSettings liveSettings,
    Store store,
    BasinCatalog catalog,
    Ingestor ingestor,
    Coordinator coordinator,
    ISchedulerFactory schedulers,
    ILogger<Reconfiguration> logger
)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryAfterError = TimeSpan.FromSeconds(5);

    /// <summary>A terrain may be mended without another edit, as when its file is copied into place.</summary>
    private static readonly TimeSpan RetryAfterBadTerrain = TimeSpan.FromMinutes(1);

    private Dictionary<JobKey, string> _pullSignatures = [];
    private List<string> _problems = [];

    /// <summary>Runs until it is cancelled.</summary>
    /// <param name="atStart">The settings under which the basins were first prepared.</param>
    /// <param name="basins">Those basins.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task Follow(Settings atStart, IEnumerable<Basin> basins, CancellationToken cancellation)
    {
        _pullSignatures = PullSignatures(basins);
        var applied = atStart;
        DateTimeOffset? retryAt = null;
        using var timer = new PeriodicTimer(PollInterval);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            var current = liveSettings.Current;
            if (!ReferenceEquals(current, applied) || retryAt <= TimeProvider.System.GetUtcNow())
            {
                applied = current;
                var retryAfter = await TryApply(cancellation);
                retryAt = TimeProvider.System.GetUtcNow() + retryAfter;
            }
        }
    }

    /// <summary>Changes when a pull could give something else, so that other edits spend no provider's quota.</summary>
    private static string PullSignature(Source source) =>
        DocumentJson.Signature(
            source.Settings.ReadSignature(),
            source.Settings.BaseUrl,
            source.Settings.ApiKey,
            source.Settings.Timeout,
            source.Settings.HistoryDays,
            source.Timing.Every,
            source.Basin.Catchment.Signature,
            source.Basin.Configuration.Timezone.Id,
            source.Basin.Configuration.ForecastHours
        );

    /// <returns>The wait before another try; null if none is needed.</returns>
    private async Task<TimeSpan?> TryApply(CancellationToken cancellation)
    {
        try
        {
            var problems = catalog.PrepareOutdated().Problems;
            await coordinator.Schedule(cancellation);
            await PullChangedSources(cancellation);
            Report([.. problems.Select(problem => problem.Message), .. Orphans.Warnings(store, liveSettings.Current)]);
            return problems.Count > 0 ? RetryAfterBadTerrain : null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            Report([error.Message]);
            return RetryAfterError;
        }
    }

    /// <summary>The scheduler makes these pulls, because it never lets two pulls of one source overlap.</summary>
    private async Task PullChangedSources(CancellationToken cancellation)
    {
        var scheduler = await schedulers.GetScheduler(cancellation);
        var signatures = PullSignatures(catalog.All);
        foreach (var (key, signature) in signatures)
        {
            if (_pullSignatures.GetValueOrDefault(key) != signature)
            {
                await scheduler.TriggerJob(key, cancellationToken: cancellation);
            }
        }
        _pullSignatures = signatures;
    }

    private Dictionary<JobKey, string> PullSignatures(IEnumerable<Basin> basins) =>
        basins.SelectMany(ingestor.SourcesOf).ToDictionary(PullJob.KeyOf, PullSignature);

    private void Report(List<string> problems)
    {
        foreach (var problem in problems.Except(_problems))
        {
            logger.Warning("configuration", problem);
        }
        _problems = problems;
    }
}
