namespace HydroStream.Feeds.Weather;

/// <summary>A grid of any projection, known only by the position of each of its cells, row by row.</summary>
internal sealed class CurvilinearGrid(double[] latsDeg, double[] lonsDeg, int width)
{
    /// <summary>A point in a cell is at most half a diagonal from its centre; the rest allows for distortion.</summary>
    private const double ReachInDiagonals = 0.55;

    /// <summary>A grid of one cell has no diagonal to measure, and reaches this far.</summary>
    private const double MinReachKm = 0.1;

    /// <summary>Finds the cell nearest to each point, or null for a point beyond the grid.</summary>
    public CellIndex?[] Locate(GeoPoint[] points)
    {
        // Only the first point needs a search of the whole grid, because the others lie close to it.
        var startCell = Enumerable
            .Range(0, latsDeg.Length)
            .Where(HasPosition)
            .DefaultIfEmpty()
            .MinBy(cell => DistanceKm(points[0], cell));
        return Array.ConvertAll(points, point => Locate(point, startCell));
    }

    private CellIndex? Locate(GeoPoint point, int startCell)
    {
        var cell = WalkToNearest(point, startCell);
        var reachKm = Math.Max(ReachInDiagonals * DiagonalKm(cell), MinReachKm);
        return DistanceKm(point, cell) <= reachKm ? new CellIndex(cell % width, cell / width) : null;
    }

    /// <summary>A grid is smooth, so stepping to ever nearer neighbours ends at the nearest cell.</summary>
    private int WalkToNearest(GeoPoint point, int startCell)
    {
        var cell = startCell;
        while (true)
        {
            var nearest = Neighbourhood(cell).MinBy(neighbour => DistanceKm(point, neighbour));
            var isNearer = DistanceKm(point, nearest) < DistanceKm(point, cell);
            if (!isNearer)
            {
                return cell;
            }
            cell = nearest;
        }
    }

    /// <summary>The distance to the farthest neighbour, leaving out those on the opposite edge of the grid.</summary>
    private double DiagonalKm(int cell) =>
        Neighbourhood(cell)
            .Where(neighbour => Math.Abs(neighbour % width - cell % width) <= 1)
            .Max(neighbour => DistanceKm(Position(cell), neighbour));

    /// <summary>
    /// Lists a cell and those around it. Columns wrap round for the sake of global grids; on any other grid the far
    /// side is too distant to matter.
    /// </summary>
    private IEnumerable<int> Neighbourhood(int cell)
    {
        var height = latsDeg.Length / width;
        var (centreRow, centreColumn) = Math.DivRem(cell, width);
        var firstRow = Math.Max(centreRow - 1, 0);
        var lastRow = Math.Min(centreRow + 1, height - 1);
        for (var row = firstRow; row <= lastRow; row++)
        {
            for (var column = centreColumn - 1; column <= centreColumn + 1; column++)
            {
                yield return row * width + (column + width) % width;
            }
        }
    }

    private bool HasPosition(int cell) => !double.IsNaN(latsDeg[cell] + lonsDeg[cell]);

    private GeoPoint Position(int cell) => new(latsDeg[cell], lonsDeg[cell]);

    private double DistanceKm(GeoPoint point, int cell) => point.DistanceKm(Position(cell));
}
