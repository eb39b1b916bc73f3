using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>Finds sites and gauges for those who read them.</summary>
internal sealed class StationDirectory(LiveSettings liveSettings, Store store, BasinCatalog basins)
{
    private volatile StationIndex? _index;

    public bool Has(string id) => BasinIdByStation().ContainsKey(id);

    public IEnumerable<StationView> All() =>
        basins.All.SelectMany(basin => store.Read(basin.Id, session => StationView.AllOf(store, basin, session)));

    public StationView Get(string id)
    {
        var basinIds = BasinIdByStation();
        if (!basinIds.TryGetValue(id, out var basinId))
        {
            var excerpt = Feeds.Tables.Sheet.Excerpt(id);
            var nearest = Spelling.Nearest(excerpt, basinIds.Keys);
            throw new NotFoundException($"There is no site or gauge '{excerpt}'. Did you mean '{nearest}'?");
        }
        var basin = basins.Find(basinId);
        var point = basin?.Settings.Points.FirstOrDefault(candidate => candidate.Id == id);
        var state = basin is null ? null : store.Read(basin.Id, session => StationState.Of(session, id));
        if (basin is null || point is null || state is null)
        {
            throw new NotFoundException(
                $"'{id}' has no results yet. `hydrostream run` or `serve` makes them, or says what is in the way."
            );
        }
        return new StationView(store, basin, point, state);
    }

    private Dictionary<string, string> BasinIdByStation()
    {
        var settings = liveSettings.Current;
        var index = _index;
        if (index is null || !ReferenceEquals(index.Settings, settings))
        {
            var pairs = settings.Basins.SelectMany(basin =>
                basin.Points.Select(point => KeyValuePair.Create(point.Id, basin.Id))
            );
            index = new StationIndex(settings, pairs.ToDictionary());
            _index = index;
        }
        return index.BasinIds;
    }

    private sealed record StationIndex(Settings Settings, Dictionary<string, string> BasinIds);
}
