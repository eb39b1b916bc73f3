using HydroStream.Feeds.Weather;
using HydroStream.Pipeline.Availability;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Flow;
using HydroStream.Pipeline.Scoring;
using HydroStream.Storage;
using Quartz;

namespace HydroStream.Pipeline;

/// <summary>Thins what would otherwise grow by the hour. History, readings and alerts are never touched.</summary>
[DisallowConcurrentExecution]
internal sealed class Retention(Store store, BasinCatalog basins) : IJob
{
    private const int EditionHours = 24,
        HourlyForecastHours = LiveScores.WindowDays * 24,
        MonthlyCheckpointHours = 2 * 8766;

    public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        basins.All.ToList().ForEach(Run);
        return ValueTask.CompletedTask;
    }

    /// <summary>Ages count from the end of the basin's history, so a study of the past keeps its forecasts.</summary>
    public void Run(Basin basin) => store.Write(basin.Id, session =>
        {
            if (FlowProgress.Of(session)?.History is not var (start, end))
            {
                return;
            }
            foreach (var point in basin.Settings.Points)
            {
                session.Forecasts.Thin(point.Id, (number, next) =>
                    (Forecast.HourOf(number), Forecast.HourOf(next)) is var (hour, later)
                    && end - hour <= basin.Service.KeepForecastDays * 24
                    && (
                        end - hour <= EditionHours
                        || (
                            later != hour
                            && (end - hour <= HourlyForecastHours || later - hour + hour.PlaceIn(24) >= 24)
                        )
                    )
                );
            }

            // A replay from further back only takes longer.
            session.Checkpoints.Thin(Names.Checkpoint, (number, _) =>
                end.Index - number <= MonthlyCheckpointHours
                || number == start.Index
                || number % (12 * SeriesChunks.ChunkHours) == 0
            );

            // Runs from the user's own files are an archive that they chose to load.
            foreach (var source in basin.Settings.Sources.Where(source => source is { IsForecast: true, Path: null }))
            {
                foreach (var variable in WeatherField.Variables)
                {
                    var name = Names.Weather(basin.Settings.SourceId(source), variable);
                    session.Runs.DeleteBefore(
                        name,
                        Hour.Min(end - basin.Service.KeepRunDays * 24, session.Runs.Newest(name, Hour.Latest) ?? end)
                    );
                }
            }
        });
}
