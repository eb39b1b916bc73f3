using NetTopologySuite.Geometries;

namespace HydroStream.Siting.Schemes;

/// <summary>A line or substation, with the power that it can still take; null for no limit.</summary>
internal readonly record struct GridFeature(Geometry Shape, double? SpareKw);

/// <summary>The lines and substations that schemes may join, and the capacity that each has left.</summary>
internal sealed class PowerGrid
{
    private readonly IReadOnlyList<Coordinate> _places;
    private readonly MapLayer _layer;
    private readonly double[] _spareKw;
    private readonly GridConnection[] _nearestByNode;

    /// <param name="features">The user's lines and substations, in metres.</param>
    /// <param name="places">Each river node's position in metres.</param>
    /// <param name="assumedKm">The distance to the grid when there are no features.</param>
    public PowerGrid(IReadOnlyList<GridFeature> features, IReadOnlyList<Coordinate> places, double assumedKm)
    {
        _places = places;
        _layer = new MapLayer(features.Select(feature => feature.Shape));
        _spareKw = [.. features.Select(feature => feature.SpareKw ?? double.PositiveInfinity)];
        var assumed = new GridConnection(GridConnection.AssumedFeature, assumedKm);
        _nearestByNode = [.. places.Select(place => features.Count > 0 ? ConnectToNearest(place) : assumed)];
    }

    public GridConnection Nearest(int node) => _nearestByNode[node];

    /// <summary>Returns null if no feature has that much capacity left.</summary>
    public GridConnection? NearestWithCapacity(int node, double powerKw)
    {
        var place = new Point(_places[node]);
        var connections = _layer
            .Items.Where(item => _spareKw[item.Index] >= powerKw)
            .Select(item => new GridConnection(item.Index, item.DistanceM(place) / UnitFactors.MetresPerKm))
            .ToList();
        return connections.Count > 0 ? connections.MinBy(connection => connection.DistanceKm) : null;
    }

    /// <summary>Uses up some of a feature's spare capacity, if it has enough.</summary>
    public bool TryReserve(GridConnection connection, double powerKw)
    {
        if (connection.Feature == GridConnection.AssumedFeature)
        {
            return true;
        }
        var hasCapacity = _spareKw[connection.Feature] >= powerKw;
        if (hasCapacity)
        {
            _spareKw[connection.Feature] -= powerKw;
        }
        return hasCapacity;
    }

    private GridConnection ConnectToNearest(Coordinate place)
    {
        var nearest = _layer.Nearest(place);
        return new GridConnection(nearest.Index, nearest.DistanceM / UnitFactors.MetresPerKm);
    }
}
