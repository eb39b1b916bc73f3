using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Projection;

/// <summary>Decides which batches of a basin one step of the projector compares with InfluxDB.</summary>
internal sealed class ProjectionPlan
{
    /// <summary>Bounds one step's backfill, so that no basin's fresh forecast waits long behind it.</summary>
    private const int SiteChunksPerStep = 60;

    /// <summary>The hourly update can touch two chunks, and it must always fit into one step.</summary>
    private const int LeastChunksPerStep = 2;

    private readonly Session _snapshot;
    private readonly List<StationView> _sites;
    private readonly List<PartStatus> _parts;
    private readonly string? _staleReason;
    private readonly List<string> _markNames;
    private readonly HashSet<PointBatchKey> _uncertainBatches;
    private readonly List<Hour> _chunks;

    /// <param name="snapshot">The store.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="sites">Its stations that have results.</param>
    /// <param name="parts">The status of its sources and stages.</param>
    /// <param name="staleReason">Why its results are not fresh; null if they are.</param>
    /// <param name="changedFrom">No history before this hour has changed since the last step.</param>
    public ProjectionPlan(
        Session snapshot,
        Basin basin,
        List<StationView> sites,
        List<PartStatus> parts,
        string? staleReason,
        Hour changedFrom
    )
    {
        _snapshot = snapshot;
        _sites = sites;
        _parts = parts;
        _staleReason = staleReason;

        // An attempt marks its batches as in flight before it sends them. If it died or was overtaken, the mark is
        // still there, and it is uncertain what InfluxDB holds for them. An empty mark stands for every batch.
        var marks = snapshot.Documents.ReadFolder<PointBatchKey[]>(StoreKeys.InFlight);
        _markNames = [.. marks.Keys];
        _uncertainBatches = [.. marks.Values.SelectMany(keys => keys)];
        var isAllUncertain = marks.Values.Any(keys => keys.Length == 0);

        var target = TargetSignature(basin, parts);
        var stored = ProjectionState.Of(snapshot);
        var before = stored?.TargetSignature == target && !isAllUncertain ? stored : null;
        StartsAfresh = before is null;

        var plants = PlantsSignature(basin, sites);
        var history = sites.Aggregate(before?.Hours ?? default, (hull, site) => hull.Hull(site.State.History));

        // A changed hour also changes the energy of its day, whose point stands at the day's start.
        var sinceChange = history with
        {
            Start = Hour.Max(history.Start, changedFrom - LocalCalendar.LongestDayHours),
        };
        var changed = before?.PlantsSignature == plants ? sinceChange : history;

        var due = ChunksNewestFirst(changed, before?.Backfill ?? default);
        var count = Math.Max(SiteChunksPerStep / Math.Max(sites.Count, 1), LeastChunksPerStep);
        _chunks = [.. due.Take(count)];
        var backfill = due.Count > count ? new HourRange(due[^1], due[count] + SeriesChunks.ChunkHours) : default;
        StateAfter = new ProjectionState(target, plants, HealthSignature(parts, staleReason), history, backfill);
    }

    /// <summary>Whether nothing that was sent before can be built on.</summary>
    public bool StartsAfresh { get; }

    public ProjectionState StateAfter { get; }

    public IEnumerable<SeriesTag> Series => [.. _sites.Select(SeriesTag.OfSite), .. _parts.Select(SeriesTag.OfPart)];

    /// <summary>Times of success are cut to the hour, so that a pull alone causes no write to InfluxDB.</summary>
    public static string HealthSignature(List<PartStatus> parts, string? staleReason) =>
        DocumentJson.Signature(
            staleReason,
            parts.Select(part =>
                part with
                {
                    LastSuccess = part.LastSuccess is { } time ? Hour.Containing(time).Start : null,
                }
            )
        );

    /// <summary>What is live comes first, then the status, then history from the newest chunk back.</summary>
    public IEnumerable<PointBatch> Batches()
    {
        var alerts = Alert.All(_snapshot).ToLookup(alert => alert.Subject.Id);
        var uncertainChunks = _uncertainBatches.Select(key => key.Chunk).OfType<int>().Select(index => new Hour(index));
        var live = _sites.SelectMany(site =>
            InfluxSchema.Live(site, alerts[site.Point.Id], SeasonOutlook.Of(_snapshot, site.Point.Id), _staleReason)
        );
        var past = _chunks
            .Union(uncertainChunks)
            .SelectMany(chunk => _sites.SelectMany(site => InfluxSchema.Past(site, chunk)));
        return live.Concat(_parts.Select(InfluxSchema.Health)).Concat(past);
    }

    /// <summary>The points last sent for a batch, or null if it is uncertain what InfluxDB holds.</summary>
    public SentPoint[]? LastSent(PointBatchKey key)
    {
        if (StartsAfresh || _uncertainBatches.Contains(key))
        {
            return null;
        }
        return _snapshot.Projections.Get(key.Name, key.Chunk ?? 0) is { } body
            ? Codec.FromBytes<SentPoint>(body)
            : null;
    }

    /// <summary>Records the step, and clears the in-flight marks that unfinished attempts left.</summary>
    public void Save(Session session)
    {
        foreach (var name in _markNames)
        {
            session.Documents.Delete($"{StoreKeys.InFlight}/{name}");
        }
        session.Documents.Put(StoreKeys.Projection, StateAfter);
    }

    private static List<Hour> ChunksNewestFirst(params HourRange[] ranges) =>
        [
            .. ranges
                .SelectMany(SeriesChunks.SplitByChunk)
                .Select(piece => SeriesChunks.ChunkStart(piece.Start))
                .Distinct()
                .OrderDescending(),
        ];

    private static string TargetSignature(Basin basin, List<PartStatus> parts) =>
        DocumentJson.Signature(
            basin.Configuration.Influx?.Url,
            basin.Configuration.Influx?.Bucket,
            basin.Settings.Points.Select(point => point.Id),
            parts.Select(part => part.Part)
        );

    private static string PlantsSignature(Basin basin, List<StationView> sites)
    {
        var builtPlants = sites
            .Where(site => site.Point is SiteSettings { IsCandidate: false })
            .Select(site => new
            {
                site.Point.Id,
                site.State.Plant,
                Prices = site.Point is SiteSettings { Meter: not null } metered ? PriceSignature(basin, metered) : null,
            });
        return DocumentJson.Signature(basin.Calendar.Zone.Id, builtPlants);
    }

    /// <summary>A tariff has no readings whose change would show.</summary>
    private static string PriceSignature(Basin basin, SiteSettings site) =>
        basin.Configuration.PricesOf(site) is { } prices
            ? DocumentJson.Signature(prices.Tariff, prices.PremiumEurMwh)
            : "";
}
