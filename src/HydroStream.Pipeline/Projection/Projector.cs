using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Availability;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Queries;
using HydroStream.Storage;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Projection;

/// <summary>How far InfluxDB reflects a basin.</summary>
/// <param name="Target">A signature of the server and of the series; when it changes, all is compared and written again.</param>
/// <param name="Plants">A signature of what past power and days depend on.</param>
/// <param name="Health">A signature of the health that was sent.</param>
/// <param name="Hours">The hours that may have points.</param>
/// <param name="Owed">The hours that are yet to be backfilled.</param>
internal sealed record ProjectionState(string Target, string Plants, string Health, HourRange Hours, HourRange Owed)
{
    public static ProjectionState? Of(Session session) => session.Documents.Get<ProjectionState>(Names.Projection);
}

/// <summary>Keeps InfluxDB equal to the store, by sending each page's difference from what it was last sent.</summary>
internal sealed class Projector(
    Settings settings,
    Store store,
    BasinCatalog basins,
    Status status,
    Clock clock,
    ILogger<Projector> logger
) : Stage(store, basins, clock, logger), IDisposable
{
    public const string StageName = "projector";

    /// <summary>Bounds one step's backfill, so that no basin's fresh forecast waits long behind it.</summary>
    private const int SiteChunksPerStep = 60;

    private readonly Lazy<Influx> _influx = new(() =>
        new(settings.Influx ?? throw new InputException("The configuration has no `influx`."))
    );

    public override string Name => StageName;

    protected override bool TakesTurns => true;

    /// <summary>Notes a change. While no server is set, changes go unnoted, so whatever was sent cannot be built on.</summary>
    public static void Notify(Session session, Basin basin, Hour from)
    {
        if (basin.Service.Influx is null)
        {
            session.Documents.Delete(Names.Projection);
        }
        else
        {
            session.Work.Request(StageName, from);
        }
    }

    /// <summary>Has the basin compared and written again. An attempt under way is overtaken, so that it cannot undo this.</summary>
    public static void StartAfresh(Session session)
    {
        session.Work.Complete(StageName, new(session.Work.Handled(StageName), session.Revision, Hour.Earliest));
        session.Documents.Delete(Names.Projection);
        session.Work.Request(StageName, Hour.Earliest);
    }

    public override bool IsDue(Basin basin, Session session) =>
        ProjectionState.Of(session)?.Health != Codec.Signature(PartsOf(basin, session).Select(Coarse))
        || session.Documents.In<PageKey[]>(Names.InFlight).Count > 0;

    public override object Wake(string basinId, long revision) => new ProjectionFellBehind(basinId, revision);

    public void Dispose() => (_influx.IsValueCreated ? _influx.Value : null)?.Dispose();

    protected override Action<Session> Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var (parts, states) = (PartsOf(basin, snapshot), snapshot.Documents.In<StationState>(Names.Sites));
        var sites = basin
            .Settings.Points.Where(point => states.ContainsKey(point.Id))
            .Select(point => new StationView(Store, basin, point, states[point.Id]))
            .ToList();
        var target = Codec.Signature(
            settings.Influx?.Url,
            settings.Influx?.Bucket,
            basin.Settings.Points.Select(point => point.Id),
            parts.Select(part => part.Part)
        );
        var plants = Codec.Signature(
            basin.Calendar.Zone.Id,
            sites
                .Where(site => site.Point is SiteSettings { IsCandidate: false })
                .Select(site => new { site.Point.Id, site.State.Plant })
        );

        // Pages that some attempt was sending when it died or was overtaken may hold anything.
        var inFlight = snapshot.Documents.In<PageKey[]>(Names.InFlight);
        var before =
            ProjectionState.Of(snapshot) is { } state
            && state.Target == target
            && !inFlight.Values.Any(keys => keys.Length == 0)
                ? state
                : null;
        var doubtful = inFlight.Values.SelectMany(keys => keys).ToHashSet();
        var hours = sites.Select(site => site.State.History).Aggregate(before?.Hours ?? default, (a, b) => a.Hull(b));
        var changed =
            before?.Plants == plants ? hours.Intersect(HourRange.All with { Start = backlog.From - 25 }) : hours;
        var chunks = new[] { changed, before?.Owed ?? default }
            .SelectMany(SeriesChunks.Pieces)
            .Select(piece => SeriesChunks.ChunkStart(piece.Start))
            .Distinct()
            .OrderDescending()
            .ToList();
        var count = Math.Max(SiteChunksPerStep / Math.Max(sites.Count, 1), 2);
        var owed = chunks.Count > count ? new HourRange(chunks[^1], chunks[count] + SeriesChunks.ChunkHours) : default;

        var alerts = Alert.All(snapshot).ToLookup(alert => alert.Subject.Id);
        var past = chunks
            .Take(count)
            .Union(doubtful.Select(key => key.Chunk).OfType<int>().Select(index => new Hour(index)));
        var pages = sites
            .SelectMany(site => Schema.Live(site, status, alerts[site.Point.Id]))
            .Concat(parts.Select(Schema.Health))
            .Concat(past.SelectMany(chunk => sites.SelectMany(site => Schema.Past(site, chunk))));
        var attempt = new Transmission(_influx.Value, Store, basin.Id);
        if (before is null)
        {
            attempt.StartAfresh(
                [.. sites.Select(site => ("site", site.Point.Id)), .. parts.Select(part => ("part", part.Part))],
                hours
            );
        }
        attempt.Send(pages, key =>
            before is not null
            && !doubtful.Contains(key)
            && snapshot.Projections.Get(key.Name, key.Chunk ?? 0) is { } sent
                ? Codec.FromBytes<Receipt>(sent)
                : null
        );
        return session =>
        {
            inFlight.Keys.ToList().ForEach(id => session.Documents.Delete($"{Names.InFlight}/{id}"));
            attempt.Save(session);
            session.Documents.Put(
                Names.Projection,
                new ProjectionState(target, plants, Codec.Signature(parts.Select(Coarse)), hours, owed)
            );
            if (!owed.IsEmpty)
            {
                session.Work.Request(Name, Hour.Latest);
            }
        };
    }

    /// <summary>Without the minute of each pull, which alone is no reason to write.</summary>
    private static PartStatus Coarse(PartStatus part) =>
        part with
        {
            LastSuccess = part.LastSuccess is { } time ? Hour.Containing(time).Start : null,
        };

    private List<PartStatus> PartsOf(Basin basin, Session session) =>
        [.. status.SourcesOf(basin, session), .. status.StagesOf(session).Where(part => part.Part != Name)];
}

internal sealed class ProjectorConsumer(Projector projector)
    : IConsumer<AvailabilityUpdated>,
        IConsumer<ProjectionFellBehind>
{
    public Task Consume(ConsumeContext<AvailabilityUpdated> context) => Step(context, context.Message.BasinId);

    public Task Consume(ConsumeContext<ProjectionFellBehind> context) => Step(context, context.Message.BasinId);

    private async Task Step(ConsumeContext context, string basinId)
    {
        if (await projector.CatchUp(basinId, context.CancellationToken) is { } revision)
        {
            await context.Publish(new ProjectionFellBehind(basinId, revision));
        }
    }
}
