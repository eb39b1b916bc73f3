using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>Finds sites and gauges for those who read them.</summary>
internal sealed class StationDirectory(Settings settings, Store store, BasinCatalog basins)
{
    private readonly Dictionary<string, Entry> _byId = settings
        .Basins.SelectMany(basin => basin.Points.Select(point => new Entry(basin.Id, point)))
        .ToDictionary(entry => entry.Point.Id);

    public bool Has(string id) => _byId.ContainsKey(id);

    public IEnumerable<StationView> All() =>
        basins.All.SelectMany(basin => store.Read(basin.Id, session => StationView.AllOf(store, basin, session)));

    public StationView Get(string id)
    {
        if (!_byId.TryGetValue(id, out var entry))
        {
            var excerpt = Feeds.Tables.Sheet.Excerpt(id);
            var nearest = Spelling.Nearest(excerpt, _byId.Keys);
            throw new NotFoundException($"There is no site or gauge '{excerpt}'. Did you mean '{nearest}'?");
        }
        var basin = basins.Find(entry.BasinId);
        var state = basin is null ? null : store.Read(basin.Id, session => StationState.Of(session, id));
        if (basin is null || state is null)
        {
            throw new NotFoundException(
                $"'{id}' has no results yet. `hydrostream run` or `serve` makes them, or says what is in the way."
            );
        }
        return new StationView(store, basin, entry.Point, state);
    }

    private sealed record Entry(string BasinId, IPoint Point);
}
