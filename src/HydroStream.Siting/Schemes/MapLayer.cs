using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace HydroStream.Siting.Schemes;

/// <summary>The shape of a layer that is nearest to some place, by its index in the layer.</summary>
internal readonly record struct NearestShape(int Index, double DistanceM);

/// <summary>A user's points, lines or polygons, in metres, indexed to find those near a place.</summary>
internal sealed class MapLayer : IItemDistance<Envelope, MapLayer.Item>
{
    private readonly STRtree<Item> _tree = new();

    public MapLayer(IEnumerable<Geometry> shapes)
    {
        Items = [.. shapes.Select((shape, index) => new Item(index, shape))];
        foreach (var item in Items)
        {
            _tree.Insert(item.Shape.EnvelopeInternal, item);
        }
        _tree.Build();
    }

    public List<Item> Items { get; }

    /// <summary>Whether any of the layer lies within a distance of a shape, or touches it if that is 0.</summary>
    public bool IsWithin(Geometry shape, double distanceM)
    {
        var searchBox = shape.EnvelopeInternal.Copy();
        searchBox.ExpandBy(distanceM);
        var candidates = _tree.Query(searchBox);
        return distanceM > 0
            ? candidates.Any(item => item.DistanceM(shape) <= distanceM)
            : candidates.Any(item => item.Prepared.Intersects(shape));
    }

    /// <summary>The layer must not be empty.</summary>
    public NearestShape Nearest(Coordinate place)
    {
        var point = new Point(place);
        var nearest = _tree.NearestNeighbour(point.EnvelopeInternal, new Item(Index: -1, point), this);
        return new NearestShape(nearest.Index, nearest.DistanceM(point));
    }

    public double Distance(IBoundable<Envelope, Item> item1, IBoundable<Envelope, Item> item2) =>
        item1.Item.DistanceM(item2.Item.Shape);

    /// <summary>One shape of the layer. Its own indexes are built when they are first needed.</summary>
    internal sealed record Item(int Index, Geometry Shape)
    {
        public IPreparedGeometry Prepared => field ??= PreparedGeometryFactory.Prepare(Shape);

        private IndexedFacetDistance Edges => field ??= new(Shape);

        public double DistanceM(Geometry other)
        {
            // The distance to the edges would not be 0 for a shape that lies wholly inside a polygon.
            var overlapsPolygon = Shape.Dimension == Dimension.Surface && Prepared.Intersects(other);
            return overlapsPolygon ? 0 : Edges.Distance(other);
        }
    }
}
