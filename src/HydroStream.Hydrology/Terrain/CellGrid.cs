namespace HydroStream.Hydrology.Terrain;

/// <summary>The size of a row's cells on the ground. It changes from row to row in a grid laid out in degrees.</summary>
internal readonly record struct CellSize(double WidthM, double HeightM);

/// <summary>
/// The layout shared by all arrays of one terrain. A ring of no-data cells surrounds the grid, so every real cell has
/// eight neighbours and no loop needs a bounds test. Directions run clockwise from east, 0 to 7.
/// </summary>
internal sealed class CellGrid
{
    private static readonly (int Column, int Row)[] Steps =
    [
        (1, 0),
        (1, 1),
        (0, 1),
        (-1, 1),
        (-1, 0),
        (-1, -1),
        (0, -1),
        (1, -1),
    ];

    private readonly CellSize[] _rows;

    public CellGrid(int width, CellSize[] rows)
    {
        (Width, _rows) = (width, rows);
        Offsets = [.. Steps.Select(step => step.Row * Stride + step.Column)];
    }

    public int Width { get; }

    public int Height => _rows.Length;

    public int Stride => Width + 2;

    /// <summary>The length of an array over this grid, ring included.</summary>
    public int Length => Stride * (Height + 2);

    /// <summary>What to add to a cell to reach its neighbour in each direction.</summary>
    public int[] Offsets { get; }

    public static int Opposite(int direction) => (direction + 4) & 7;

    public int Cell(int column, int row) => (row + 1) * Stride + column + 1;

    public int Column(int cell) => cell % Stride - 1;

    public int Row(int cell) => cell / Stride - 1;

    public CellSize Size(int row) => _rows[row];

    public double RowAreaKm2(int row) => _rows[row].WidthM * _rows[row].HeightM / 1e6;

    public double DistanceM(int row, double columns, double rows) =>
        double.Hypot(columns * _rows[row].WidthM, rows * _rows[row].HeightM);

    public double StepM(int row, int direction) => DistanceM(row, Steps[direction].Column, Steps[direction].Row);

    /// <summary>The real cells whose centres lie within a distance of a position, given in fractional cells.</summary>
    public IEnumerable<(int Cell, double DistanceM)> Around(double column, double row, double radiusM)
    {
        var home = Math.Clamp((int)row, 0, Height - 1);
        var columns = (int)(radiusM / _rows[home].WidthM) + 1;
        var rows = (int)(radiusM / _rows[home].HeightM) + 1;
        for (var r = Math.Max(home - rows, 0); r <= Math.Min(home + rows, Height - 1); r++)
        {
            for (var c = Math.Max((int)column - columns, 0); c <= Math.Min((int)column + columns, Width - 1); c++)
            {
                var distanceM = DistanceM(home, c + 0.5 - column, r + 0.5 - row);
                if (distanceM <= radiusM)
                {
                    yield return (Cell(c, r), distanceM);
                }
            }
        }
    }

    /// <summary>Whether a cell lies on the grid's edge or beside a cell without data.</summary>
    public bool BordersNoData(float[] values, int cell)
    {
        foreach (var offset in Offsets)
        {
            if (float.IsNaN(values[cell + offset]))
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>The seeds and all cells joined to them through cells that <paramref name="belongs"/> accepts.</summary>
    public List<int> Spread(IEnumerable<int> seeds, Func<int, bool> belongs)
    {
        var region = seeds.ToList();
        var seen = new System.Collections.BitArray(region.Count > 0 ? Length : 0);
        region.ForEach(cell => seen[cell] = true);
        for (var i = 0; i < region.Count; i++)
        {
            foreach (var offset in Offsets)
            {
                var neighbour = region[i] + offset;
                if (!seen[neighbour] && belongs(neighbour))
                {
                    seen[neighbour] = true;
                    region.Add(neighbour);
                }
            }
        }
        return region;
    }
}
