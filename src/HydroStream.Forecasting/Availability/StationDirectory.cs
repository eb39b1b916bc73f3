using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>Finds sites and gauges for those who read them.</summary>
internal sealed class StationDirectory(Settings settings, Store store, BasinCatalog basins)
{
    private readonly Dictionary<string, (string Basin, IPoint Point)> _byId = settings
        .Basins.SelectMany(basin => basin.Points.Select(point => (basin.Id, point)))
        .ToDictionary(pair => pair.point.Id);

    public bool Has(string id) => _byId.ContainsKey(id);

    public IEnumerable<StationView> All() =>
        basins.All.SelectMany(basin => store.Read(basin.Id, session => StationView.AllOf(store, basin, session)));

    public StationView Get(string id)
    {
        var (owner, point) = _byId.GetValueOrDefault(id);
        if (owner is null)
        {
            var nearest = Spelling.Nearest(Feeds.Tables.Sheet.Excerpt(id), _byId.Keys);
            throw new NotFoundException(
                $"There is no site or gauge '{Feeds.Tables.Sheet.Excerpt(id)}'. Did you mean '{nearest}'?"
            );
        }
        return
            basins.Find(owner) is { } basin
            && store.Read(basin.Id, session => StationState.Of(session, id)) is { } state
            ? new(store, basin, point, state)
            : throw new NotFoundException(
                $"'{id}' has no results yet. `hydrostream run` or `serve` makes them, or says what is in the way."
            );
    }
}
