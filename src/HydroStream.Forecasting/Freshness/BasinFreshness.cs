using System.Collections.Concurrent;
using System.Text.Json;
using HydroStream.Configuration;
using HydroStream.Feeds;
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

    /// <summary>
    /// Every request for a forecast asks, so a verdict is kept while nothing is written, for up to a second.
    /// </summary>
    private readonly ConcurrentDictionary<string, Verdict> _verdictByBasin = new();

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

    /// <summary>
    /// Says why a basin's results are not fresh, or returns null if they are. Every outlet shows this one verdict.
    /// </summary>
    public string? WhyStale(Basin basin, Session session)
    {
        try
        {
            var revision = session.StoredRevision;
            var second = clock.GetUtcNow().ToUnixTimeSeconds();
            if (
                _verdictByBasin.GetValueOrDefault(basin.Id) is { } known
                && ReferenceEquals(known.Basin, basin)
                && known.Revision == revision
                && known.Second == second
            )
            {
                return known.Reason;
            }
            var reason = FindReason(basin, session);
            if (session.OnlyReads)
            {
                _verdictByBasin[basin.Id] = new Verdict(basin, revision, second, reason);
            }
            return reason;
        }
        catch (JsonException)
        {
            // One basin's damaged record must not take the status of all the others down with it.
            return "Its stored results cannot be read";
        }
    }

    private string? FindReason(Basin basin, Session session)
    {
        if (FlowProgress.Of(session) is not { } progress)
        {
            return "There are no results yet";
        }
        if (progress.IsWhatIf)
        {
            return "These results come from a what-if run";
        }

        // Readers see what the availability stage stored, which may be older than the flows.
        var states = basin.Settings.Points.Select(point => StationState.Of(session, point.Id));
        var shown = states.FirstOrDefault(state => state is not null);
        if (shown is null)
        {
            return "There are no results yet";
        }
        var shownUntil = Hour.Min(progress.History.End, shown.History.End);
        if (clock.GetUtcNow() - shownUntil.Start > LongestStageLag)
        {
            return $"Not updated since {basin.Calendar.Format(shownUntil)}";
        }
        return WhyStageFails(session)
            ?? WhyWeatherForecastIsStale(basin, session, hasForecast: shown.ForecastNumber is not null)
            ?? ModelStateCheck.WhyUnfounded(basin, session, progress);
    }

    private static string? WhyStageFails(Session session)
    {
        string[] stages = [StageNames.Terrain, StageNames.Flow, StageNames.Availability];
        var failing = Array.Find(stages, stage => Health.Of(session, stage).Problem is not null);
        return failing is null ? null : $"The {failing} stage is failing";
    }

    /// <summary>Precipitation decides, since a fresh temperature cannot make up for an old forecast of rain.</summary>
    private string? WhyWeatherForecastIsStale(Basin basin, Session session, bool hasForecast)
    {
        var forecasts = basin.Sources.Where(source => source.Settings is WeatherSettings { IsForecast: true }).ToList();
        if (forecasts.Count == 0)
        {
            return null;
        }
        var ofRain = forecasts.Where(source => HasPrecipitation(basin, session, source));
        if (ofRain.All(source => StatusOf(source, session).Stale))
        {
            return "The weather forecast is old, or its source is failing";
        }
        return hasForecast ? null : "There is no forecast, because no weather covers the coming hours";
    }

    private static bool HasPrecipitation(Basin basin, Session session, ConfiguredSource source) =>
        source.Settings is WeatherSettings weather
        && session.Series.Exists(StoreKeys.Weather(basin.Settings.SourceId(weather), Quantity.Precipitation));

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

    private sealed record Verdict(Basin Basin, long Revision, long Second, string? Reason);
}
