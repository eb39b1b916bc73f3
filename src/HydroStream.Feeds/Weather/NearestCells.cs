namespace HydroStream.Feeds.Weather;

/// <summary>Places points on a grid of any projection, given only the position of each of its cells.</summary>
internal static class NearestCells
{
    /// <summary>For each point the nearest cell, or null when the point lies beyond the grid.</summary>
    public static (int Column, int Row)?[] Find(double[] latsDeg, double[] lonsDeg, int width, GeoPoint[] points)
    {
        GeoPoint Cell(int index) => new(latsDeg[index], lonsDeg[index]);

        var height = latsDeg.Length / width;
        var origin = points[0];
        var home = Enumerable
            .Range(0, latsDeg.Length)
            .Where(i => !double.IsNaN(latsDeg[i] + lonsDeg[i]))
            .DefaultIfEmpty()
            .MinBy(i => origin.DistanceKm(Cell(i)));
        return Array.ConvertAll(points, point =>
        {
            // A grid is smooth, so stepping to the nearest neighbour from a cell close by ends at the nearest cell.
            int[] around;
            var cell = home;
            while (
                (around = [.. Around(cell, width, height)]).MinBy(i => point.DistanceKm(Cell(i))) is var nearer
                && point.DistanceKm(Cell(nearer)) < point.DistanceKm(Cell(cell))
            )
            {
                cell = nearer;
            }
            var diagonalKm = around
                .Where(i => Math.Abs(i % width - cell % width) <= 1)
                .Max(i => Cell(cell).DistanceKm(Cell(i)));
            return point.DistanceKm(Cell(cell)) <= Math.Max(0.55 * diagonalKm, 0.1)
                ? (cell % width, cell / width)
                : ((int, int)?)null;
        });
    }

    // Columns wrap, for a global grid; on any other the far side is too distant to matter.
    private static IEnumerable<int> Around(int cell, int width, int height) =>
        from row in Enumerable.Range(cell / width - 1, 3)
        where row >= 0 && row < height
        from column in Enumerable.Range(cell % width - 1, 3)
        select row * width + (column + width) % width;
}
