namespace HydroStream.Feeds.Weather;

/// <summary>
/// A grid without rows and columns, such as a triangular or a reduced Gaussian one. It is known only by the centre of
/// each cell, and its cells are numbered as the columns of a single row.
/// </summary>
internal sealed class ScatteredGrid(double[] latsDeg, double[] lonsDeg)
{
    /// <summary>A cell's size is measured by the distance to the farthest of this many nearest neighbours.</summary>
    private const int NeighbourCount = 4;

    /// <summary>The corners of a square lie at 0.71 of that distance, and those of a triangle at 0.58.</summary>
    private const double ReachInNeighbourDistances = 0.85;

    /// <summary>A grid of one cell has no neighbours to measure, and reaches this far.</summary>
    private const double MinReachKm = 0.1;

    /// <summary>Distances are measured on a flat map, so the search around a basin allows for distortion.</summary>
    private const double SearchMargin = 1.5;

    /// <summary>Finds the cell nearest to each point, or null for a point beyond the grid.</summary>
    public CellIndex?[] Locate(GeoPoint[] points)
    {
        var origin = points[0];
        if (NearestCells(origin, count: 1) is not [var firstCell])
        {
            return new CellIndex?[points.Length];
        }

        // Cells are of much the same size across a basin, so one of them gives the reach of all.
        var reachKm = ReachKm(firstCell);
        var searchKm = SearchMargin * (points.Max(point => point.DistanceKm(origin)) + reachKm);
        var nearbyCells = PlacedCells().Where(cell => Centre(cell).DistanceKm(origin) <= searchKm);

        // Each strip of latitude is one reach wide, so a point's cell is in its own strip or in the next on a side.
        var stripDeg = origin.Moved(eastKm: 0, northKm: reachKm).Lat - origin.Lat;
        var cellsByStrip = nearbyCells.ToLookup(cell => StripOf(latsDeg[cell]));
        return Array.ConvertAll(points, point =>
        {
            var strip = StripOf(point.Lat);
            var candidates = cellsByStrip[strip - 1].Concat(cellsByStrip[strip]).Concat(cellsByStrip[strip + 1]);
            return NearestWithin(reachKm, point, candidates);
        });

        int StripOf(double latDeg) => (int)Math.Floor(latDeg / stripDeg);
    }

    private CellIndex? NearestWithin(double reachKm, GeoPoint point, IEnumerable<int> candidates)
    {
        CellIndex? nearest = null;
        var nearestKm = reachKm;
        foreach (var cell in candidates)
        {
            var distanceKm = Centre(cell).DistanceKm(point);
            if (distanceKm < nearestKm)
            {
                nearest = new CellIndex(Column: cell, Row: 0);
                nearestKm = distanceKm;
            }
        }
        return nearest;
    }

    private double ReachKm(int cell)
    {
        // The nearest of all is the cell itself.
        var neighbour = NearestCells(Centre(cell), NeighbourCount + 1)[^1];
        return Math.Max(ReachInNeighbourDistances * Centre(neighbour).DistanceKm(Centre(cell)), MinReachKm);
    }

    private List<int> NearestCells(GeoPoint point, int count) =>
        [.. PlacedCells().OrderBy(cell => point.DistanceKm(Centre(cell))).Take(count)];

    /// <summary>Lists the cells whose coordinates are not missing.</summary>
    private IEnumerable<int> PlacedCells() =>
        Enumerable
            .Range(0, latsDeg.Length)
            .Where(cell => Centre(cell) is { Lat: >= -90 and <= 90, Lon: >= -360 and <= 360 });

    private GeoPoint Centre(int cell) => new(latsDeg[cell], lonsDeg[cell]);
}
