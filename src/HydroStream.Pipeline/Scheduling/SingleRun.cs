using System.Collections.Concurrent;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>
/// Catches up once in a process that shares its work with no other. It calls the stages itself, because starting a bus
/// takes longer than most such runs.
/// </summary>
internal sealed class SingleRun(Ingestor ingestor, DueWork dueWork, ILogger<SingleRun> logger)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(25);

    /// <summary>
    /// Pulls all of a basin's sources before its stages, so that no forecast is issued on half the input.
    /// </summary>
    /// <returns>What went wrong.</returns>
    public async Task<List<Exception>> CatchUp(IReadOnlyList<Basin> basins, CancellationToken cancellation)
    {
        // Sources that share a quota are pulled for all basins together, so that the first basins cannot use it up.
        var sharedPulls = ingestor.PullAll(
            [.. basins.SelectMany(ingestor.SourcesOf).OfType<OpenMeteoSource>()],
            cancellation
        );
        var failuresByBasin = new ConcurrentDictionary<string, List<Exception>>();
        using var progress = WorkProgress.OfSeveral("Catching up the basins", basins.Count);

        // The store has one writer at a time, so further basins keep the cores busy while one waits for it.
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = 2 * Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        await Parallel.ForEachAsync(basins, options, async (basin, _) =>
        {
            var sources = ingestor.SourcesOf(basin);
            var ownSources = sources.Where(source => source is not OpenMeteoSource).ToList();
            var failures = await ingestor.PullAll(ownSources, cancellation);
            if (ownSources.Count < sources.Count)
            {
                await sharedPulls;
            }
            dueWork.Request(basin);
            failuresByBasin[basin.Id] = [.. failures, .. await Settle(basin, cancellation)];
            progress.Advance();
        });
        return [.. await sharedPulls, .. basins.SelectMany(basin => failuresByBasin[basin.Id])];
    }

    /// <summary>Runs a basin's stages until each is up to date or has failed.</summary>
    /// <returns>The failures.</returns>
    public async Task<List<Exception>> Settle(Basin basin, CancellationToken cancellation)
    {
        // What failed in an earlier run is tried again, since its cause may have been mended.
        var tried = new HashSet<Stage>();
        while (true)
        {
            var behind = dueWork.StatesOf(basin).FindAll(state => state.Backlog is not null);
            if (behind.Find(state => !state.HasFailed || !tried.Contains(state.Stage)) is not { } next)
            {
                return behind.ConvertAll(state => state.Failure);
            }
            tried.Add(next.Stage);
            if (!await TryStep(next.Stage, basin, cancellation))
            {
                // A running service may have taken the same work.
                await Task.Delay(RetryInterval, cancellation);
            }
        }
    }

    private async Task<bool> TryStep(Stage stage, Basin basin, CancellationToken cancellation)
    {
        try
        {
            return await stage.CatchUp(basin.Id, cancellation) is not null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !Store.IsTransient(error))
        {
            // The stage has recorded its failure, and the other stages and basins go on.
            logger.Failure(basin.Id, stage.Name, error);
            return false;
        }
    }
}
