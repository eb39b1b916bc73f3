using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>A move of all that is stored under one id to another.</summary>
internal sealed record Renaming(StoredItem From, StoredItem To)
{
    /// <summary>Finds what two typed ids mean.</summary>
    /// <exception cref="InputException">They name no move that makes sense.</exception>
    public static Renaming Plan(Inventory inventory, string oldId, string newId, string? basinId)
    {
        var from = inventory.FindPreferringOrphan(oldId, basinId);
        var candidates = inventory.Configured.Where(item => CanTakeDataOf(item, from)).ToList();
        var to = candidates.Find(item => item.Id == newId) ?? candidates.Find(item => item.QualifiedId == newId);
        var isOldConfigured = inventory.Configured.Contains(from);
        if (to is null && !isOldConfigured)
        {
            var nearest = Spelling.Nearest(newId, candidates.Select(item => item.Id));
            throw new InputException(
                $"The configuration has neither {from} nor a {from.KindName} '{newId}' that could take its data. "
                    + (candidates.Count > 0 ? $"Did you mean '{nearest}'?" : "Add that first.")
            );
        }
        to ??= WithId(from, newId);
        if (to == from)
        {
            throw new InputException($"The data of {from} are under that id already.");
        }
        if (isOldConfigured && inventory.Configured.Contains(to))
        {
            throw new InputException(
                $"The configuration has both {from} and {to}, so their data must stay apart. "
                    + "Choose an id that is free, or take the old one out of the configuration first."
            );
        }
        return new Renaming(from, to);
    }

    /// <summary>Moves everything in one transaction, and has the results worked out again.</summary>
    /// <param name="store">The store.</param>
    /// <param name="settings">The configuration.</param>
    /// <param name="prefersNew">Whether the new id's values stand where the two differ, instead of a refusal.</param>
    public void Apply(Store store, Settings settings, bool prefersNew) =>
        store.Write(From.BasinId, To.BasinId, (from, to) =>
        {
            if (From.Kind == ItemKind.Basin)
            {
                MoveBasin(from, to, settings, prefersNew);
            }
            else
            {
                RequireSameKind(from);
                MoveItem(from, to, settings, prefersNew);
            }
            if (From.IsStation && from == to)
            {
                RenameInCatchment(to);
            }
            Results.Redo(from);
            Results.Redo(to);
            return true;
        });

    /// <summary>Weather is worked out for one basin's land, so it cannot go to another.</summary>
    private static bool CanTakeDataOf(StoredItem item, StoredItem from) =>
        from.Kind switch
        {
            ItemKind.Site or ItemKind.Gauge => item.IsStation,
            ItemKind.Weather => item.Kind == ItemKind.Weather && item.BasinId == from.BasinId,
            _ => item.Kind == from.Kind,
        };

    private static StoredItem WithId(StoredItem item, string typedId)
    {
        var id = typedId.StartsWith(item.Prefix, StringComparison.Ordinal) ? typedId[item.Prefix.Length..] : typedId;
        if (!UniqueIds.IsWellFormed(id))
        {
            throw new InputException($"The new id must be one line of 1 to {UniqueIds.MaxLength} characters.");
        }
        return item.Kind == ItemKind.Basin ? StoredItem.OfBasin(id) : item with { Id = id };
    }

    private void RequireSameKind(Session from)
    {
        if (From.IsStation && BasinContents.RecordedKind(from, From.Id) is { } kind && kind != To.Kind)
        {
            throw new InputException(
                $"The data of {From} cannot go to {To}, since a site's are power and a gauge's are flow. "
                    + $"Name a {From.KindName}."
            );
        }
    }

    private void MoveItem(Session from, Session to, Settings settings, bool prefersNew)
    {
        var merge = new DataMerge(from, From, to, To, prefersNew);
        if (From.Kind == ItemKind.Weather)
        {
            merge.MoveWeather(isRevised: IsRevisedByLaterPulls(settings));
        }
        else
        {
            merge.MoveReadings();
            new ParameterLog(from).RenameGauge(From.Id, To.Id);
        }
        SourceRecords.Move(from, From.Part, to, To.Part);
        var alerts = new AlertMove(from, to, settings);
        alerts.Move(From.Part, To.Part, isAboutSource: true);
        if (From.IsStation)
        {
            merge.MoveForecasts();
            Results.Move(from, From.Id, to, To.Id);
            alerts.Move(From.Id, To.Id, isAboutSource: false);
        }
    }

    private bool IsRevisedByLaterPulls(Settings settings) =>
        settings
            .Basins.Where(basin => basin.Id == To.BasinId)
            .SelectMany(basin => basin.Sources.Where(source => basin.SourceId(source) == To.Id))
            .Any(source => source.IsForecast || source.Path is null);

    private static void MoveBasin(Session from, Session to, Settings settings, bool prefersNew)
    {
        var hasOtherUnits = RemapWeather(from, to);
        var newItems = BasinContents.Of(to, settings);
        if (newItems.Count > 0)
        {
            foreach (var item in BasinContents.Of(from, settings).Where(item => item.Kind != ItemKind.Meter))
            {
                // Weather that was taken from the nearest old unit is bound to differ from what the files give.
                var isApproximate = hasOtherUnits && item.Kind == ItemKind.Weather;
                new Renaming(item, item with { BasinId = to.Basin }).MoveItem(
                    from,
                    to,
                    settings,
                    prefersNew || isApproximate
                );
            }

            // A source that never had data may still have alerts.
            foreach (var subject in Alert.All(from).Select(alert => alert.Subject).Distinct().ToList())
            {
                new AlertMove(from, to, settings).Move(subject.Id, subject.Id, subject.Kind == AlertKind.StaleSource);
            }
        }
        else
        {
            // The new id has no data for its ledgers and trackers to describe, so the old id's take their place.
            foreach (var name in from.DocumentRows.Names().Where(name => !IsTerrainOrParameters(name)))
            {
                to.Documents.Delete(name);
            }
        }
        new ParameterLog(to).Prepend(new ParameterLog(from));

        // What InfluxDB was sent under the old id says nothing of the new one.
        from.Projections.DeleteFolder("page");
        from.Documents.DeleteFolder(StoreKeys.InFlight);
        foreach (var table in from.Tables)
        {
            table.Names().ForEach(name => table.Move(name, to.Basin, name));
        }
    }

    private static bool IsTerrainOrParameters(string name) =>
        StoreKeys.Terrain.Contains(name) || ParameterLog.Holds(name);

    /// <returns>Whether the two ids' terrains differ.</returns>
    private static bool RemapWeather(Session from, Session to)
    {
        var old = from.Documents.Get<BasinGeometry>(StoreKeys.Footprint);
        var present = to.Documents.Get<BasinGeometry>(StoreKeys.Footprint);
        if (old is null || present is null || old.Samples.SequenceEqual(present.Samples))
        {
            return false;
        }
        WeatherRemapping.MoveToNewUnits(from, old.ToFootprint().UnitCentres(), present.ToFootprint().UnitCentres());
        return true;
    }

    /// <summary>
    /// A service that still has the old id then leaves the basin alone, instead of starting that id afresh and raising
    /// its alerts again. The changed signature has the terrain processed again under either id.
    /// </summary>
    private void RenameInCatchment(Session session)
    {
        var catchment = session.Documents.Get<Catchment>(StoreKeys.Catchment);
        if (catchment is null || catchment.Stations.Any(station => station.Id == To.Id))
        {
            return;
        }
        var stations = catchment.Stations.Select(station =>
            station.Id == From.Id ? station with { Id = To.Id } : station
        );
        var signature = DocumentJson.Signature(catchment.Signature, To.Id);
        session.Documents.Put(StoreKeys.Catchment, catchment with { Signature = signature, Stations = [.. stations] });
        session.Documents.Put(StoreKeys.CatchmentVersion, signature);
    }
}
