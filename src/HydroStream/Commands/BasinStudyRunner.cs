using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>Pulls a basin's sources, without running any stage, for commands that study the stored input.</summary>
internal static class BasinStudyRunner
{
    /// <summary>Runs a study on each chosen basin; one basin's bad input stops no other.</summary>
    /// <returns>What went wrong.</returns>
    public static async Task<List<Exception>> ForEachBasin(
        Settings settings,
        string? basinId,
        Action<IServiceProvider, Basin> study,
        CancellationToken cancellation,
        Func<IServiceProvider, Basin, Task>? fetchMore = null,
        bool sideBySide = false
    )
    {
        await using var services = Cli.BuildOfflineServices(Cli.SelectBasin(settings, basinId));
        var (basins, problems) = services.GetRequiredService<BasinCatalog>().Prepare();
        var ingestor = services.GetRequiredService<Ingestor>();
        var failuresByBasin = new List<Exception>[basins.Count];
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = sideBySide ? Environment.ProcessorCount : 1,
            CancellationToken = cancellation,
        };
        await Parallel.ForAsync(0, basins.Count, options, async (index, _) =>
        {
            var basin = basins[index];
            failuresByBasin[index] = await ingestor.PullAll(basin, cancellation);
            try
            {
                await (fetchMore?.Invoke(services, basin) ?? Task.CompletedTask);
                study(services, basin);
            }
            catch (InputException error)
            {
                failuresByBasin[index].Add(error);
            }
        });
        return [.. problems, .. failuresByBasin.SelectMany(failures => failures)];
    }
}
