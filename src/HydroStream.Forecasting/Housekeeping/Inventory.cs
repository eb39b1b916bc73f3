using HydroStream.Configuration;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>What the store holds beside what the configuration has, and which of it a typed id means.</summary>
internal sealed class Inventory(Store store, Settings settings)
{
    public const string HowToQualify = "To say which kind, write basin/ID, site/ID, gauge/ID or weather/ID.";

    public IReadOnlyList<StoredItem> Stored { get; } =
    [.. store.BasinIds().SelectMany(id => ItemsOf(store, settings, id))];

    public IReadOnlySet<StoredItem> Configured { get; } = StoredItem.AllIn(settings).ToHashSet();

    /// <summary>The one stored thing that an id means.</summary>
    /// <exception cref="InputException">It means none, or several.</exception>
    public StoredItem Find(string id, string? basinId) => Single(id, Matches(id, basinId));

    /// <summary>As <see cref="Find"/>, but of several it takes the only one that is no longer configured.</summary>
    public StoredItem FindPreferringOrphan(string id, string? basinId)
    {
        var matches = Matches(id, basinId);
        var orphans = matches.FindAll(item => !Configured.Contains(item));
        return Single(id, orphans.Count > 0 ? orphans : matches);
    }

    /// <summary>The arguments that name a thing and no other on the command line.</summary>
    public string ArgumentsFor(StoredItem item)
    {
        var isInSeveralBasins = Stored.Count(other => other.Id == item.Id && other.Prefix == item.Prefix) > 1;
        var id = ForShell(item.QualifiedId);
        return isInSeveralBasins ? $"{id} --basin {ForShell(item.BasinId)}" : id;
    }

    public static string ForShell(string word)
    {
        var isPlain = word.All(letter => char.IsLetterOrDigit(letter) || "/._-".Contains(letter));
        return isPlain ? word : $"'{word.Replace("'", @"'\''")}'";
    }

    private static List<StoredItem> ItemsOf(Store store, Settings settings, string basinId)
    {
        var items = store.Read(basinId, session => BasinContents.Of(session, settings));
        return items.Count == 0 ? [] : [StoredItem.OfBasin(basinId), .. items];
    }

    /// <summary>A far-off id is never suggested, because the user might then delete the wrong data.</summary>
    private static string Hint(string? near, List<string> stored)
    {
        const int MostListed = 20;
        var rest = stored.Count > MostListed ? $" and {stored.Count - MostListed} more" : "";
        return near is null
            ? $"It holds {string.Join(", ", stored.Take(MostListed))}{rest}."
            : $"Did you mean '{near}'?";
    }

    private List<StoredItem> Matches(string id, string? basinId)
    {
        if (Stored.Count == 0)
        {
            throw new InputException($"The store holds no data at all, so none of '{id}'.");
        }
        var candidates = Stored.Where(item => basinId is null || item.BasinId == basinId).ToList();
        if (basinId is not null && candidates.Count == 0)
        {
            List<string> basinIds = [.. Stored.Select(item => item.BasinId).Distinct()];
            var hint = Hint(Spelling.Near(basinId, basinIds), basinIds);
            throw new InputException($"The store holds no basin '{basinId}'. {hint}");
        }

        // A meter has its site's id, and that id alone means the whole site.
        var matches = candidates.FindAll(item => item.QualifiedId == id);
        if (matches.Count == 0)
        {
            matches = candidates.FindAll(item => item.Id == id && item.Kind != ItemKind.Meter);
        }
        if (matches.Count == 0)
        {
            var near = Spelling.Near(id, candidates.SelectMany(item => new[] { item.Id, item.QualifiedId }));
            var hint = Hint(near, [.. candidates.Select(item => item.QualifiedId).Distinct()]);
            throw new InputException($"The store holds no data of '{id}'. {hint}");
        }
        return matches;
    }

    private StoredItem Single(string id, List<StoredItem> matches)
    {
        if (matches is [var only])
        {
            return only;
        }
        var choices = matches.Select(item => $"`{ArgumentsFor(item)}`");
        throw new InputException($"'{id}' could mean several things. Write {string.Join(" or ", choices)}.");
    }
}
