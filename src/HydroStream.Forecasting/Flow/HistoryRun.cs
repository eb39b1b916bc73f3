using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Flow;

/// <summary>The model's state just before it steps an hour.</summary>
internal sealed record Checkpoint(Hour Hour, double[] State);

/// <summary>The runoff model's run through the hours of a replay, before any correction by gauges.</summary>
/// <param name="FlowM3s">Each station's flow, in the order of the catchment's stations.</param>
/// <param name="Checkpoints">The states from which a later replay can start.</param>
/// <param name="FinalState">The state after the last hour, from which a forecast starts.</param>
internal sealed record HistoryRun(HourlySeries[] FlowM3s, List<Checkpoint> Checkpoints, double[] FinalState)
{
    public static HistoryRun Of(Basin basin, ModelSetup setup, Replay replay, Forcing forcing)
    {
        var model = setup.CreateModel();
        if (replay.State is not null)
        {
            model.LoadState(replay.State);
        }
        else if (replay.SpinsUp)
        {
            model.Run(forcing, HourRange.From(replay.Hours.Start, ModelSetup.SpinUpHours), [], []);
        }

        var checkpoints = new List<Checkpoint>();
        var flowM3s = basin.RunToStations(replay.Hours, (reaches, series) =>
        {
            foreach (var piece in SeriesChunks.SplitByChunk(replay.Hours))
            {
                var isStoredAlready = piece.Start == replay.Hours.Start && replay.State is not null;
                if (!isStoredAlready)
                {
                    checkpoints.Add(new Checkpoint(piece.Start, model.SaveState()));
                }
                model.Run(forcing, piece, reaches, series);
            }
        });
        return new HistoryRun(flowM3s, checkpoints, model.SaveState());
    }
}
