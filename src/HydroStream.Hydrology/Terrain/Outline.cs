namespace HydroStream.Hydrology.Terrain;

internal static class Outline
{
    /// <summary>The rings of cell corners around a set of cells, without their holes.</summary>
    public static List<List<(int Column, int Row)>> Around(CellGrid grid, IReadOnlySet<int> cells)
    {
        // Each side that faces outward, pointing so that the land is on its right.
        var sides = new HashSet<(int Column, int Row, int East, int South)>();
        foreach (var (column, row) in cells.Select(cell => (grid.Column(cell), grid.Row(cell))))
        {
            foreach (
                var (x, y, east, south) in (ReadOnlySpan<(int, int, int, int)>)
                    [(0, 0, 1, 0), (1, 0, 0, 1), (1, 1, -1, 0), (0, 1, 0, -1)]
            )
            {
                if (!cells.Contains(grid.Cell(column + south, row - east)))
                {
                    sides.Add((column + x, row + y, east, south));
                }
            }
        }

        var rings = new List<List<(int Column, int Row)>>();
        foreach (var first in sides.Order().ToList().Where(sides.Contains))
        {
            var (ring, twiceArea) = (new List<(int Column, int Row)>(), 0L);
            for (var side = first; sides.Remove(side); )
            {
                ring.Add((side.Column, side.Row));
                twiceArea += (long)side.Column * side.South - (long)side.Row * side.East;

                // Left turns first, which keeps cells that touch by a corner in one ring.
                var (x, y, east, south) = (side.Column + side.East, side.Row + side.South, side.East, side.South);
                side = new[] { (x, y, south, -east), (x, y, east, south), (x, y, -south, east) }.FirstOrDefault(next =>
                    sides.Contains(next) || next == first
                );
            }
            rings.AddRange(twiceArea > 0 ? [ring] : []);
        }
        return rings;
    }
}
