using NetTopologySuite.Geometries;

namespace HydroStream.Siting.Schemes;

/// <summary>The lines and substations that schemes may join, and what each can still take.</summary>
internal sealed class PowerGrid
{
    private readonly IReadOnlyList<Coordinate> _places;
    private readonly MapLayer _layer;
    private readonly double[] _spareKw;
    private readonly Connection[] _nearest;

    /// <param name="features">With no limit where none is given.</param>
    /// <param name="places">Each river node's position in metres.</param>
    /// <param name="assumedKm">The distance when there are no features.</param>
    public PowerGrid(
        IReadOnlyList<(Geometry Shape, double? SpareKw)> features,
        IReadOnlyList<Coordinate> places,
        double assumedKm
    )
    {
        (_places, _layer, _spareKw) = (
            places,
            new(features.Select(feature => feature.Shape)),
            [.. features.Select(feature => feature.SpareKw ?? double.PositiveInfinity)]
        );
        _nearest =
        [
            .. places.Select(place =>
                features.Count > 0 && _layer.Nearest(place) is var (index, distanceM)
                    ? new Connection(index, distanceM / 1000)
                    : new(-1, assumedKm)
            ),
        ];
    }

    public Connection Nearest(int node) => _nearest[node];

    public Connection? NearestWithRoom(int node, double powerKw) =>
        _layer
            .Items.Where(item => _spareKw[item.Index] >= powerKw)
            .Select(item => (Connection?)new Connection(item.Index, item.DistanceM(new Point(_places[node])) / 1000))
            .MinBy(connection => connection?.DistanceKm);

    public bool TryTake(Connection connection, double powerKw)
    {
        var fits = connection.Feature < 0 || _spareKw[connection.Feature] >= powerKw;
        if (fits && connection.Feature >= 0)
        {
            _spareKw[connection.Feature] -= powerKw;
        }
        return fits;
    }
}
