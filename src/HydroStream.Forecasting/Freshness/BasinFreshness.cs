using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Freshness;

/// <summary>Decides whether a basin's sources, stages and forecast are fresh.</summary>
internal sealed class BasinFreshness(LiveSettings liveSettings, [ForecastClock] TimeProvider clock)
{
    /// <summary>A stage works at least once an hour as the clock moves on, so after this long it is stuck.</summary>
    private static readonly TimeSpan LongestStageLag = TimeSpan.FromHours(2);

    private static readonly DateTimeOffset Forever = DateTimeOffset.MaxValue;

    /// <summary>Whether the stored flows and forecasts reflect all input that has been stored.</summary>
    public static bool IsUpToDateWithInput(Session session) =>
        session.Work.Pending(StageNames.Flow) is null && session.Work.Pending(StageNames.Availability) is null;

    public List<PartStatus> SourcesOf(Basin basin, Session session) =>
        [.. basin.Sources.Select(source => StatusOf(source, session))];

    public List<PartStatus> StagesOf(Session session)
    {
        List<string> stages = [StageNames.Terrain, StageNames.Flow, StageNames.Availability, StageNames.Alerts];
        if (liveSettings.Current.Influx is not null)
        {
            stages.Add(StageNames.Projector);
        }
        return stages.ConvertAll(stage => StatusOfStage(stage, session));
    }

    /// <summary>Says why a basin's forecast is not fresh, or returns null if it is.</summary>
    public string? WhyStale(Basin basin, Session session)
    {
        if (FlowProgress.Of(session)?.History.End is { } end && clock.GetUtcNow() - end.Start > LongestStageLag)
        {
            return $"Not updated since {basin.Calendar.Format(end)}";
        }
        var forecasts = basin.Sources.Where(source => source.Settings is WeatherSettings { IsForecast: true }).ToList();
        var areAllStale = forecasts.Count > 0 && forecasts.TrueForAll(source => StatusOf(source, session).Stale);
        return areAllStale ? "The weather forecast is old, or its source is failing" : null;
    }

    private PartStatus StatusOf(ConfiguredSource source, Session session)
    {
        var health = Health.Of(session, source.Part);
        var holdsEveryYear = source.Settings is WeatherSettings { IsCalendar: true };
        var freshUntil = holdsEveryYear ? Forever : health.DataUntil + source.Timing.StaleAfter;
        return Describe(session.Basin, source.Part, health, freshUntil);
    }

    private PartStatus StatusOfStage(string stage, Session session)
    {
        var health = Health.Of(session, stage);
        var freshUntil =
            stage == StageNames.Terrain ? Forever : (health.DataUntil ?? health.SucceededAt) + LongestStageLag;
        return Describe(session.Basin, stage, health, freshUntil);
    }

    private PartStatus Describe(string basinId, string part, Health health, DateTimeOffset? freshUntil)
    {
        var tooOldSince = freshUntil < clock.GetUtcNow() ? freshUntil : null;
        var staleSince = new[] { health.FailingSince, tooOldSince }.Min();
        var neverHadData = freshUntil is null;
        return new PartStatus(
            basinId,
            part,
            Stale: staleSince is not null || neverHadData,
            staleSince,
            health.SucceededAt,
            health.DataUntil,
            health.Problem,
            health.Warnings
        );
    }
}
