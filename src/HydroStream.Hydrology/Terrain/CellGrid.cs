namespace HydroStream.Hydrology.Terrain;

/// <summary>The size of a row's cells on the ground. In a grid laid out in degrees, it differs between rows.</summary>
internal readonly record struct CellSize(double WidthM, double HeightM);

/// <summary>A cell with the distance of its centre from some position.</summary>
internal readonly record struct NearbyCell(int Cell, double DistanceM);

/// <summary>
/// The layout shared by all arrays of one terrain. A ring of no-data cells surrounds the grid, so every real cell has
/// eight neighbours and no loop needs a bounds test. Directions run clockwise from east, 0 to 7.
/// </summary>
internal sealed class CellGrid
{
    public const int DirectionCount = 8;
    public const int SouthEast = 1;
    public const int West = 4;

    private const double M2PerKm2 = 1e6;

    // These give the step to the neighbour in each direction. Rows are counted southwards.
    private static readonly int[] ColumnSteps = [1, 1, 0, -1, -1, -1, 0, 1];
    private static readonly int[] RowSteps = [0, 1, 1, 1, 0, -1, -1, -1];

    private readonly CellSize[] _rows;

    public CellGrid(int width, CellSize[] rows)
    {
        Width = width;
        _rows = rows;
        Offsets = [.. RowSteps.Zip(ColumnSteps, (rowStep, columnStep) => rowStep * Stride + columnStep)];
    }

    public int Width { get; }

    public int Height => _rows.Length;

    /// <summary>The length of a row in an array, ring included.</summary>
    public int Stride => Width + 2;

    /// <summary>The length of an array over this grid, ring included.</summary>
    public int Length => Stride * (Height + 2);

    /// <summary>The first cell inside the ring.</summary>
    public int FirstCell => Cell(0, 0);

    /// <summary>The cell after the last one inside the ring.</summary>
    public int EndCell => Cell(Width, Height - 1);

    /// <summary>What to add to a cell to reach its neighbour in each direction.</summary>
    public int[] Offsets { get; }

    public static int Opposite(int direction) => (direction + DirectionCount / 2) & (DirectionCount - 1);

    public int Cell(int column, int row) => (row + 1) * Stride + column + 1;

    public int Column(int cell) => cell % Stride - 1;

    public int Row(int cell) => cell / Stride - 1;

    public CellSize Size(int row) => _rows[row];

    public double RowAreaKm2(int row) => _rows[row].WidthM * _rows[row].HeightM / M2PerKm2;

    public double DistanceM(int row, double columns, double rows) =>
        double.Hypot(columns * _rows[row].WidthM, rows * _rows[row].HeightM);

    public double StepM(int row, int direction) => DistanceM(row, ColumnSteps[direction], RowSteps[direction]);

    public double DiagonalM(int row) => StepM(row, SouthEast);

    /// <summary>The real cells whose centres lie within a distance of a position, given in fractional cells.</summary>
    public IEnumerable<NearbyCell> CellsWithin(double column, double row, double radiusM)
    {
        var centreRow = Math.Clamp((int)row, 0, Height - 1);
        var radiusColumns = (int)(radiusM / _rows[centreRow].WidthM) + 1;
        var radiusRows = (int)(radiusM / _rows[centreRow].HeightM) + 1;
        var firstRow = Math.Max(centreRow - radiusRows, 0);
        var lastRow = Math.Min(centreRow + radiusRows, Height - 1);
        var firstColumn = Math.Max((int)column - radiusColumns, 0);
        var lastColumn = Math.Min((int)column + radiusColumns, Width - 1);
        for (var nearRow = firstRow; nearRow <= lastRow; nearRow++)
        {
            for (var nearColumn = firstColumn; nearColumn <= lastColumn; nearColumn++)
            {
                var distanceM = DistanceM(centreRow, nearColumn + 0.5 - column, nearRow + 0.5 - row);
                if (distanceM <= radiusM)
                {
                    yield return new NearbyCell(Cell(nearColumn, nearRow), distanceM);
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
    public List<int> FloodFill(IEnumerable<int> seeds, Func<int, bool> belongs)
    {
        var region = seeds.ToList();
        var seen = new System.Collections.BitArray(region.Count > 0 ? Length : 0);
        foreach (var seed in region)
        {
            seen[seed] = true;
        }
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
