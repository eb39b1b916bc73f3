using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Workers;

/// <summary>The stage that turns weather and readings into flow.</summary>
internal sealed class FlowWorker(
    Store store,
    BasinCatalog basins,
    [ForecastClock] TimeProvider clock,
    RunMode mode,
    ILogger<FlowWorker> logger
) : Stage(store, basins, clock, logger)
{
    public override string Name => StageNames.Flow;

    public override bool IsDue(Basin basin, Session session)
    {
        var progress = FlowProgress.Of(session);

        // A running service takes its basin back from a what-if run that another process has made.
        return progress?.AsOf != Clock.CurrentHour() || (progress.IsWhatIf && mode.IsLive);
    }

    protected override StageResult Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var update = new FlowComputation(snapshot, basin, Clock.GetUtcNow(), mode).Run(backlog.From);
        LogProgress(basin, update);
        return new StageResult(update.Save)
        {
            ChangedFrom = update.ChangedFrom,
            UnfinishedFrom = update.Replay.IsLast ? null : update.Replay.Hours.End,
        };
    }

    private void LogProgress(Basin basin, FlowUpdate update)
    {
        foreach (var gap in update.NewGaps)
        {
            Logger.Warning(basin.Id, gap);
        }

        var replay = update.Replay;
        if (replay.NewHours.Length > SeriesChunks.ChunkHours)
        {
            var percent = 100 * (replay.Hours.End - replay.History.Start) / replay.History.Length;
            Logger.Progress(basin.Id, $"flow modelled up to {replay.Hours.End} ({percent} %)");
        }
    }
}
