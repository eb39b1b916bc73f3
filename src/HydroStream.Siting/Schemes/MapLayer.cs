using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace HydroStream.Siting.Schemes;

/// <summary>A user's points, lines or polygons, in metres, indexed for the two questions that siting asks.</summary>
internal sealed class MapLayer : IItemDistance<Envelope, MapLayer.Item>
{
    private readonly STRtree<Item> _tree = new();

    public MapLayer(IEnumerable<Geometry> shapes)
    {
        Items = [.. shapes.Select((shape, i) => new Item(i, shape))];
        Items.ForEach(item => _tree.Insert(item.Shape.EnvelopeInternal, item));
        _tree.Build();
    }

    public List<Item> Items { get; }

    public bool IsWithin(Geometry shape, double distanceM)
    {
        var reach = shape.EnvelopeInternal.Copy();
        reach.ExpandBy(distanceM);
        return _tree
            .Query(reach)
            .Any(item => distanceM > 0 ? item.DistanceM(shape) <= distanceM : item.Prepared.Intersects(shape));
    }

    /// <summary>The layer must not be empty.</summary>
    public (int Index, double DistanceM) Nearest(Coordinate place)
    {
        var probe = new Item(-1, new Point(place));
        var nearest = _tree.NearestNeighbour(probe.Shape.EnvelopeInternal, probe, this);
        return (nearest.Index, nearest.DistanceM(probe.Shape));
    }

    public double Distance(IBoundable<Envelope, Item> item1, IBoundable<Envelope, Item> item2) =>
        item1.Item.DistanceM(item2.Item.Shape);

    internal sealed record Item(int Index, Geometry Shape)
    {
        public IPreparedGeometry Prepared => field ??= PreparedGeometryFactory.Prepare(Shape);

        private IndexedFacetDistance Edges => field ??= new(Shape);

        public double DistanceM(Geometry other) =>
            Shape.Dimension == Dimension.Surface && Prepared.Intersects(other) ? 0 : Edges.Distance(other);
    }
}
