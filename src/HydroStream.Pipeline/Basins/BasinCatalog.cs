using System.Collections.Concurrent;
using HydroStream.Feeds.Weather;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Flow;
using HydroStream.Storage;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Basins;

/// <summary>The configured basins whose terrain has been processed.</summary>
internal sealed class BasinCatalog(Settings settings, Store store, Clock clock, ILogger<BasinCatalog> logger)
{
    public const string TerrainPart = "terrain";

    private const int TrustedMs = 5000;

    private readonly ConcurrentDictionary<string, (Basin Basin, long CheckedMs)> _basins = new();
    private readonly ConcurrentDictionary<string, Footprint> _footprints = new();

    private readonly Lazy<Dictionary<string, string>> _idByDigest = new(() =>
        settings.Basins.ToDictionary(basin => Codec.Signature(basin.Id), basin => basin.Id)
    );

    public IEnumerable<Basin> All => settings.Basins.Select(basin => Find(basin.Id)).OfType<Basin>();

    /// <summary>Null for a basin that is not configured, or whose terrain is not processed as configured.</summary>
    /// <param name="id">The basin's id.</param>
    /// <param name="exact">Whether to make sure now that no other process has replaced the terrain.</param>
    public Basin? Find(string id, bool exact = false)
    {
        if (_basins.TryGetValue(id, out var known) && !exact && Environment.TickCount64 - known.CheckedMs < TrustedMs)
        {
            return known.Basin;
        }
        var found = store.Read(id, session =>
            known.Basin is { } cached
            && session.Documents.Get<string>(Names.CatchmentVersion) == cached.Catchment.Signature
                ? cached
                : Load(session)
        );
        return found is null ? null : Remember(found);
    }

    public Basin? FindByDigest(string digest) => _idByDigest.Value.TryGetValue(digest, out var id) ? Find(id) : null;

    public Geometry GeometryOf(Basin basin) =>
        store.Read(basin.Id, session => session.Documents.Get<Geometry>(Names.Footprint))
        ?? throw new InvalidOperationException($"Basin {basin.Id} has no stored geometry.");

    public Footprint FootprintOf(Basin basin) =>
        _footprints.GetOrAdd($"{basin.Id}/{basin.Catchment.Signature}", _ =>
            GeometryOf(basin).ToFootprint(basin.Catchment.Tree)
        );

    /// <summary>Processes each terrain that is new or changed. One basin's bad terrain stops no other.</summary>
    /// <returns>The basins that are ready, and what is wrong with the rest.</returns>
    public (List<Basin> Ready, List<InputException> Problems) Prepare()
    {
        var (ready, problems) = (new List<Basin>(), new List<InputException>());
        foreach (var basin in settings.Basins)
        {
            try
            {
                ready.Add(Remember(new(settings, basin, Prepare(basin))));
            }
            catch (InputException error)
            {
                store.Write(basin.Id, session => Health.Fail(session, TerrainPart, error, clock.Now));
                problems.Add(error);
            }
        }
        return (ready, problems);
    }

    private Basin Remember(Basin basin) => (_basins[basin.Id] = (basin, Environment.TickCount64)).Basin;

    private Basin? Load(Session session) =>
        settings.Basins.FirstOrDefault(basin => basin.Id == session.Basin) is { } basin
        && session.Documents.Get<Catchment>(Names.Catchment) is { } catchment
        && !basin.Points.Select(point => point.Id).Except(catchment.Stations.Select(station => station.Id)).Any()
            ? new(settings, basin, catchment)
            : null;

    private Catchment Prepare(BasinSettings basin)
    {
        var catchment = store.Read(basin.Id, session => session.Documents.Get<Catchment>(Names.Catchment));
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
        catchment.Warnings.ToList().ForEach(warning => logger.Warning(basin.Id, warning));
        store.Write(basin.Id, session =>
        {
            new Health { SucceededAt = clock.Now, Warnings = catchment.Warnings }.Save(session, TerrainPart);
            // Any other setting may have changed too; the stages find out which.
            session.Work.Request(FlowWorker.StageName, Hour.Latest);
        });
        return catchment;
    }

    private static void Replace(Session session, Catchment catchment, Geometry geometry)
    {
        if (session.Documents.Get<Geometry>(Names.Footprint) is { } old && !old.Samples.SequenceEqual(geometry.Samples))
        {
            Ingest.WeatherArchive.MoveToNewUnits(
                session,
                old.ToFootprint().UnitCentres(),
                geometry.ToFootprint().UnitCentres()
            );
        }
        session.Documents.Put(Names.Catchment, catchment);
        session.Documents.Put(Names.CatchmentVersion, catchment.Signature);
        session.Documents.Put(Names.Footprint, geometry);
    }
}
