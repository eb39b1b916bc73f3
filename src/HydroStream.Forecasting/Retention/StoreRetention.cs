using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Retention;

/// <summary>Thins what would otherwise grow by the hour. History, readings and alerts are never touched.</summary>
internal sealed class StoreRetention(Store store)
{
    private const int EveryCheckpointHours = 2 * Hour.PerYear;
    private const int HoursBetweenOldCheckpoints = 12 * SeriesChunks.ChunkHours;

    public void Run(Basin basin) => store.Write(basin.Id, session => Thin(session, basin));

    private static void Thin(Session session, Basin basin)
    {
        // The time of a what-if run says nothing of how old the real forecasts are.
        if (FlowProgress.Of(session) is not { IsWhatIf: false } progress)
        {
            return;
        }

        // Ages count from the end of the basin's history, so that a study of the past keeps its forecasts.
        ThinForecasts(session, basin, progress.History.End);
        ThinCheckpoints(session, progress.History);
        DeleteOldWeatherRuns(session, basin, progress.History.End);
    }

    private static void ThinForecasts(Session session, Basin basin, Hour now)
    {
        var retention = new ForecastRetention(basin.Configuration.KeepForecastDays);
        foreach (var point in basin.Settings.Points)
        {
            session.Forecasts.Thin(point.Id, (number, next) =>
                retention.Keeps(IssuedForecast.HourOf(number), IssuedForecast.HourOf(next), now)
            );
        }
    }

    /// <summary>Old checkpoints are kept about a year apart. A replay from further back only takes longer.</summary>
    private static void ThinCheckpoints(Session session, HourRange history)
    {
        bool Keeps(long hourIndex)
        {
            var isRecent = history.End.Index - hourIndex <= EveryCheckpointHours;
            var isFirst = hourIndex == history.Start.Index;
            return isRecent || isFirst || hourIndex % HoursBetweenOldCheckpoints == 0;
        }
        session.Checkpoints.Thin(StoreKeys.Checkpoint, (hourIndex, _) => Keeps(hourIndex));
    }

    private static void DeleteOldWeatherRuns(Session session, Basin basin, Hour now)
    {
        var oldestKept = now - basin.Configuration.KeepRunDays * Hour.PerDay;

        // Runs from the user's own files are an archive that they chose to load, so only providers' runs go.
        foreach (var source in basin.Settings.Sources.Where(source => source is { IsForecast: true, Path: null }))
        {
            // The same holds for the past runs that the user had fetched.
            var pastRuns = StoreKeys.PastRuns(basin.Settings.SourceId(source));
            var kept = session.Runs.Starts(pastRuns, HourRange.All).ToHashSet();
            foreach (var variable in WeatherField.Variables)
            {
                var name = StoreKeys.Weather(basin.Settings.SourceId(source), variable);
                var newest = session.Runs.Newest(name, Hour.Latest) ?? now;
                session.Runs.DeleteBefore(name, Hour.Min(oldestKept, newest), kept);
            }
        }
    }
}
