using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Availability;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Flow;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;

namespace HydroStream.Pipeline.Queries;

/// <summary>How one source or stage of one basin stands.</summary>
/// <param name="Basin">The basin's id.</param>
/// <param name="Part">The source or stage, such as weather/gfs or flow.</param>
/// <param name="Stale">Whether it is failing, or its data are older than they should be.</param>
/// <param name="StaleSince">Since when; null if it never had any data.</param>
/// <param name="LastSuccess">When it last worked.</param>
/// <param name="DataUntil">The time that its data reach; for a forecast, the start of its newest run.</param>
/// <param name="Problem">Why it is failing.</param>
/// <param name="Warnings">Doubts that stop nothing.</param>
internal sealed record PartStatus(
    string Basin,
    string Part,
    bool Stale,
    DateTimeOffset? StaleSince,
    DateTimeOffset? LastSuccess,
    DateTimeOffset? DataUntil,
    string? Problem,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>For a queue, the messages that no process has taken yet.</summary>
    public long? Waiting { get; init; }

    /// <summary>For a queue, the messages in its error queue.</summary>
    public long? Failed { get; init; }
}

internal sealed class Status(
    Settings settings,
    Store store,
    BasinCatalog basins,
    Ingestor ingestor,
    Subscriptions subscriptions,
    Queues queues,
    Clock clock
)
{
    /// <summary>A stage works at least once an hour, as the clock moves on.</summary>
    private static readonly TimeSpan StageLag = TimeSpan.FromHours(2);

    public List<PartStatus> Sources() => [.. basins.All.SelectMany(SourcesOf)];

    public List<PartStatus> SourcesOf(Basin basin) => store.Read(basin.Id, session => SourcesOf(basin, session));

    public List<PartStatus> SourcesOf(Basin basin, Session session) =>
        ingestor
            .SourcesOf(basin)
            .Select(source =>
            {
                var health = Health.Of(session, source.Part);
                var timeless = source is WeatherSource { Weather.IsCalendar: true };
                return Describe(
                    basin.Id,
                    source.Part,
                    health,
                    timeless ? DateTimeOffset.MaxValue : health.DataUntil + source.StaleAfter
                );
            })
            .ToList();

    public List<PartStatus> Stages() =>
        [.. settings.Basins.SelectMany(basin => store.Read(basin.Id, StagesOf)), .. Queues()];

    public List<PartStatus> StagesOf(Session session) =>
        [
            .. from part in new[]
            {
                BasinCatalog.TerrainPart,
                FlowWorker.StageName,
                AvailabilityWorker.StageName,
                Alerter.StageName,
                Projection.Projector.StageName,
            }
            where part != Projection.Projector.StageName || settings.Influx is not null
            let health = Health.Of(session, part)
            select Describe(
                session.Basin,
                part,
                health,
                part == BasinCatalog.TerrainPart
                    ? DateTimeOffset.MaxValue
                    : (health.DataUntil ?? health.SucceededAt) + StageLag
            ),
        ];

    /// <summary>Every source and stage, and a configuration that could not be reloaded.</summary>
    public List<PartStatus> All() =>
        [
            .. Sources(),
            .. Stages(),
            .. subscriptions.Problem is { } problem
                ? [new PartStatus("", "configuration", true, null, null, null, problem, [])]
                : Array.Empty<PartStatus>(),
        ];

    /// <summary>Why a basin's forecast is not fresh; null if it is.</summary>
    public string? Staleness(Basin basin) => store.Read(basin.Id, session =>
        {
            if (FlowProgress.Of(session)?.History.End is { } end && clock.Now - end.Start > StageLag)
            {
                return $"Not updated since {basin.Calendar.Words(end)}";
            }
            var forecasts = ingestor
                .SourcesOf(basin)
                .Zip(SourcesOf(basin, session))
                .Where(pair => pair.First is WeatherSource { Weather.IsForecast: true })
                .ToList();
            return forecasts.Count > 0 && forecasts.TrueForAll(pair => pair.Second.Stale)
                ? "The weather forecast is old, or its source is failing"
                : null;
        });

    /// <summary>The credit and terms of each provider in use.</summary>
    public List<string> Credits() =>
        [
            .. settings
                .Basins.SelectMany(basin =>
                    basin
                        .Sources.Select(source => source.Provider.Dashed())
                        .Concat(basin.Gauges.Select(gauge => gauge.Provider.Dashed()))
                )
                .Select(name => Feeds.Credits.ByProvider.GetValueOrDefault(name))
                .OfType<string>()
                .Distinct(),
        ];

    private IEnumerable<PartStatus> Queues() =>
        queues
            .Depths()
            .Select(queue =>
            {
                var problem = queue.Problem
                    ?? (
                        queue.Failed > 0
                            ? $"{queue.Failed} messages are in its error queue. Mend the cause, then run `hydrostream retry`."
                            : null
                    );
                return new PartStatus("", $"queue/{queue.Stage}", problem is not null, null, null, null, problem, [])
                {
                    Waiting = queue.Waiting,
                    Failed = queue.Failed,
                };
            });

    private PartStatus Describe(string basin, string part, Health health, DateTimeOffset? freshUntil)
    {
        var since = new[] { health.FailingSince, freshUntil < clock.Now ? freshUntil : null }.Min();
        return new(
            basin,
            part,
            since is not null || freshUntil is null,
            since,
            health.SucceededAt,
            health.DataUntil,
            health.Problem,
            health.Warnings
        );
    }
}
