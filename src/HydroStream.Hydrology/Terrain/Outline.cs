namespace HydroStream.Hydrology.Terrain;

/// <summary>The north-west corner of the cell in a given column and row.</summary>
internal readonly record struct GridCorner(int Column, int Row);

/// <summary>Traces the boundary of a set of cells as polygons.</summary>
internal static class Outline
{
    /// <summary>The rings of cell corners around a set of cells, without their holes.</summary>
    public static List<List<GridCorner>> Trace(CellGrid grid, IReadOnlySet<int> cells)
    {
        var untraced = BoundaryEdges(grid, cells);
        var starts = untraced.OrderBy(edge => (edge.Column, edge.Row, edge.East, edge.South)).ToList();
        var rings = new List<List<GridCorner>>();
        foreach (var start in starts)
        {
            if (!untraced.Contains(start))
            {
                continue;
            }
            var ring = TraceRing(start, untraced);
            if (IsClockwise(ring))
            {
                rings.Add(ring.ConvertAll(edge => new GridCorner(edge.Column, edge.Row)));
            }
        }
        return rings;
    }

    /// <summary>The cell sides that face outward, each directed so that the set lies on its right.</summary>
    private static HashSet<Edge> BoundaryEdges(CellGrid grid, IReadOnlySet<int> cells)
    {
        var edges = new HashSet<Edge>();
        foreach (var cell in cells)
        {
            var column = grid.Column(cell);
            var row = grid.Row(cell);

            // The walk goes clockwise round the cell, starting with its north side.
            var side = new Edge(column, row, East: 1, South: 0);
            for (var turn = 0; turn < 4; turn++)
            {
                var cellOnLeft = grid.Cell(column + side.South, row - side.East);
                if (!cells.Contains(cellOnLeft))
                {
                    edges.Add(side);
                }
                side = side.TurnRight();
            }
        }
        return edges;
    }

    /// <summary>Follows edges until they lead back to the start, and removes them from the untraced ones.</summary>
    private static List<Edge> TraceRing(Edge start, HashSet<Edge> untraced)
    {
        var ring = new List<Edge>();
        var edge = start;
        while (untraced.Contains(edge))
        {
            untraced.Remove(edge);
            ring.Add(edge);

            // Trying the left turn first keeps cells that touch at a corner in one ring.
            Edge[] choices = [edge.TurnLeft(), edge.GoStraight(), edge.TurnRight()];
            edge = choices.FirstOrDefault(next => untraced.Contains(next) || next == start);
        }
        return ring;
    }

    /// <summary>Uses the sign of the shoelace formula. An outer ring runs clockwise, and a hole's does not.</summary>
    private static bool IsClockwise(List<Edge> ring) =>
        ring.Sum(edge => (long)edge.Column * edge.South - (long)edge.Row * edge.East) > 0;

    /// <summary>A side of a cell: the corner at which it starts, and one step east or south (-1, 0 or 1).</summary>
    private readonly record struct Edge(int Column, int Row, int East, int South)
    {
        public Edge GoStraight() => new(Column + East, Row + South, East, South);

        public Edge TurnLeft() => GoStraight() with { East = South, South = -East };

        public Edge TurnRight() => GoStraight() with { East = -South, South = East };
    }
}
