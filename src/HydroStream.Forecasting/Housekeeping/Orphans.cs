using HydroStream.Configuration;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>Finds stored data whose id the configuration no longer has.</summary>
internal static class Orphans
{
    /// <summary>One warning for each basin, site, gauge, meter or weather source, with the two cures.</summary>
    public static List<string> Warnings(Store store, Settings settings)
    {
        var inventory = new Inventory(store, settings);
        var orphans = inventory
            .Stored.Where(item => !inventory.Configured.Contains(item))
            .Where(item => !settings.UnselectedBasinIds.Contains(item.BasinId))
            .ToList();

        // What lies within an orphan is renamed or forgotten with it, so it needs no warning of its own.
        bool IsWithinOrphan(StoredItem item) =>
            (item.Kind != ItemKind.Basin && orphans.Contains(StoredItem.OfBasin(item.BasinId)))
            || (item.Kind == ItemKind.Meter && orphans.Contains(item with { Kind = ItemKind.Site }));
        return [.. orphans.Where(item => !IsWithinOrphan(item)).Select(item => Describe(item, inventory, settings))];
    }

    /// <summary>The basins that were renamed or forgotten, and are not configured.</summary>
    public static List<string> EmptiedBasinIds(Store store, Settings settings)
    {
        var inventory = new Inventory(store, settings);
        var idsInUse = inventory.Stored.Concat(inventory.Configured).Select(item => item.BasinId);
        return [.. store.BasinIds().Except(idsInUse).Except(settings.UnselectedBasinIds)];
    }

    private static string Describe(StoredItem orphan, Inventory inventory, Settings settings)
    {
        var arguments = $"{Inventory.ForShell(settings.Location.File)} {inventory.ArgumentsFor(orphan)}";
        var moved = inventory.Configured.FirstOrDefault(item =>
            orphan.IsStation && item.IsStation && item.Id == orphan.Id
        );
        var rename = moved is null
            ? $"If it has a new id, `hydrostream rename {arguments} NEW_ID` moves them there."
            : $"`hydrostream rename {arguments} {Inventory.ForShell(moved.Id)}` moves them to basin {moved.BasinId}.";
        return $"The configuration no longer has {orphan}, whose data are still stored. {rename} "
            + $"`hydrostream forget {arguments}` deletes them.";
    }
}
