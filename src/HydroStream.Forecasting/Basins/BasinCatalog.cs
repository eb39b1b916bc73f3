using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Feeds.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting.Basins;

/// <summary>The basins that are ready, and what is wrong with the rest.</summary>
internal sealed record PreparedBasins(List<Basin> Ready, List<InputException> Problems);

/// <summary>The configured basins whose terrain has been processed.</summary>
internal sealed class BasinCatalog(
    LiveSettings liveSettings,
    Store store,
    [ForecastClock] TimeProvider clock,
    ILogger<BasinCatalog> logger
)
{
    private const int CacheLifetimeMs = 5000;

    private readonly ConcurrentDictionary<string, CachedBasin> _basins = new();
    private readonly ConcurrentDictionary<string, Footprint> _footprints = new();

    private readonly ConcurrentDictionary<string, string> _digestById = new();

    /// <summary>
    /// The settings under which this process last prepared each basin. They stand until it has prepared the basin
    /// again, so that no source is read for a terrain that an edit has outdated.
    /// </summary>
    private readonly ConcurrentDictionary<string, Settings> _preparedUnder = new();

    /// <summary>Whether this process takes up edits to the configuration.</summary>
    public bool FollowsEdits => liveSettings.FollowsFile;

    public IEnumerable<Basin> All => liveSettings.Current.Basins.Select(basin => Find(basin.Id)).OfType<Basin>();

    /// <summary>Null for a basin that is not configured, or whose terrain is not processed as configured.</summary>
    /// <param name="id">The basin's id.</param>
    /// <param name="exact">Whether to make sure now that no other process has replaced the terrain.</param>
    public Basin? Find(string id, bool exact = false)
    {
        var settings = _preparedUnder.GetValueOrDefault(id) ?? liveSettings.Current;
        var isKnown = _basins.TryGetValue(id, out var known) && ReferenceEquals(known.Basin.Configuration, settings);
        if (isKnown && !exact && Environment.TickCount64 - known.CheckedMs < CacheLifetimeMs)
        {
            return known.Basin;
        }
        var found = store.Read(id, session =>
            isKnown && IsCurrent(session, known.Basin) ? known.Basin : Load(session, settings)
        );
        return found is null ? null : Remember(found);
    }

    public Basin? FindByDigest(string digest)
    {
        var ids = liveSettings.Current.Basins.Select(basin => basin.Id);
        var id = ids.FirstOrDefault(id => _digestById.GetOrAdd(id, _ => DocumentJson.Signature(id)) == digest);
        return id is null ? null : Find(id);
    }

    public BasinGeometry GeometryOf(Basin basin) =>
        store.Read(basin.Id, session => session.Documents.Get<BasinGeometry>(StoreKeys.Footprint))
        ?? throw new InvalidOperationException($"Basin {basin.Id} has no stored geometry.");

    public Footprint FootprintOf(Basin basin) =>
        _footprints.GetOrAdd($"{basin.Id}/{basin.Catchment.Signature}", _ =>
            GeometryOf(basin).ToFootprint(basin.Catchment.Tree)
        );

    /// <summary>Processes each terrain that is new or changed. One basin's bad terrain stops no other.</summary>
    public PreparedBasins Prepare() => Prepare(_ => true);

    /// <summary>Prepares the basins that have not been prepared under the settings in force.</summary>
    public PreparedBasins PrepareOutdated() =>
        Prepare(basin => !ReferenceEquals(_preparedUnder.GetValueOrDefault(basin.Id), liveSettings.Current));

    private PreparedBasins Prepare(Func<BasinSettings, bool> isWanted)
    {
        var settings = liveSettings.Current;
        foreach (var removedId in _preparedUnder.Keys.Except(settings.Basins.Select(basin => basin.Id)))
        {
            _preparedUnder.TryRemove(removedId, out _);
            _basins.TryRemove(removedId, out _);
        }

        var ready = new List<Basin>();
        var problems = new List<InputException>();
        foreach (var basin in settings.Basins.Where(isWanted))
        {
            try
            {
                ready.Add(Remember(new Basin(settings, basin, Prepare(settings, basin))));
                _preparedUnder[basin.Id] = settings;
            }
            catch (InputException error)
            {
                store.Write(basin.Id, session =>
                    Health.RecordFailure(session, StageNames.Terrain, error, clock.GetUtcNow())
                );
                problems.Add(error);
            }
        }
        return new PreparedBasins(ready, problems);
    }

    private static bool IsCurrent(Session session, Basin? cached) =>
        cached is not null && session.Documents.Get<string>(StoreKeys.CatchmentVersion) == cached.Catchment.Signature;

    private Basin Remember(Basin basin)
    {
        _basins[basin.Id] = new CachedBasin(basin, Environment.TickCount64);
        return basin;
    }

    private static Basin? Load(Session session, Settings settings)
    {
        var basin = settings.Basins.FirstOrDefault(candidate => candidate.Id == session.Basin);
        if (basin is null || session.Documents.Get<Catchment>(StoreKeys.Catchment) is not { } catchment)
        {
            return null;
        }
        var storedIds = catchment.Stations.Select(station => station.Id).ToHashSet();
        var hasEveryPoint = basin.Outlets.All(point => storedIds.Contains(point.Id));
        return hasEveryPoint ? new Basin(settings, basin, catchment) : null;
    }

    private Catchment Prepare(Settings settings, BasinSettings basin)
    {
        var catchment = store.Read(basin.Id, session => session.Documents.Get<Catchment>(StoreKeys.Catchment));
        if (catchment is null || catchment.Signature != CatchmentBuilder.Signature(basin))
        {
            (catchment, var geometry) = CatchmentBuilder.Build(basin, step => logger.Progress(basin.Id, step));
            store.Write(basin.Id, session => Replace(session, catchment, geometry));
            foreach (var station in catchment.Stations.Where(station => station.MovedM is not null))
            {
                logger.Progress(
                    basin.Id,
                    $"{station.Id} moved {station.MovedM:0} m to the river, where it drains {station.AreaKm2:0.0} km²"
                );
            }
        }
        var areaKm2ById = catchment.Stations.ToDictionary(station => station.Id, station => station.AreaKm2);
        foreach (var site in basin.Sites)
        {
            KnownMeans.CheckAgainstArea(site, areaKm2ById[site.Id]);
        }
        foreach (var warning in catchment.Warnings)
        {
            logger.Warning(basin.Id, warning);
        }
        store.Write(basin.Id, session =>
        {
            var health = new Health
            {
                SucceededAt = clock.GetUtcNow(),
                Warnings = catchment.Warnings,
                SettingsSignature = ResultSettings.Signature(settings, basin, catchment),
            };
            health.Save(session, StageNames.Terrain);
            FitSignature.SignUnsignedSets(new ParameterLog(session), new Basin(settings, basin, catchment));

            // Any other setting may have changed too; the stages find out which.
            session.Work.Request(StageNames.Flow, Hour.Latest);
        });
        return catchment;
    }

    private static void Replace(Session session, Catchment catchment, BasinGeometry geometry)
    {
        if (
            session.Documents.Get<BasinGeometry>(StoreKeys.Footprint) is { } old
            && !old.Samples.SequenceEqual(geometry.Samples)
        )
        {
            WeatherRemapping.MoveToNewUnits(
                session,
                old.ToFootprint().UnitCentres(),
                geometry.ToFootprint().UnitCentres()
            );
        }
        session.Documents.Put(StoreKeys.Catchment, catchment);
        session.Documents.Put(StoreKeys.CatchmentVersion, catchment.Signature);
        session.Documents.Put(StoreKeys.Footprint, geometry);
    }

    private readonly record struct CachedBasin(Basin Basin, long CheckedMs);
}
