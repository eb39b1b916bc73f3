using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology;

/// <summary>Drainage of a digital elevation model with square cells.</summary>
public static class ElevationGrid
{
    /// <summary>
    /// The area that drains through each cell by D8, its own included, after depressions are filled and flats resolved.
    /// </summary>
    /// <param name="elevationM">
    /// The elevations, row after row, with NaN for no data. Water leaves at the edge and beside cells with no data.
    /// </param>
    /// <param name="width">The number of cells in a row.</param>
    /// <param name="cellM">The length of a cell's side.</param>
    /// <returns>The areas in km², laid out like the elevations, with NaN where there is no data.</returns>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The elevations are not whole rows, or the size is not above zero.
    /// </exception>
    public static double[] DrainedAreaKm2(ReadOnlySpan<float> elevationM, int width, double cellM)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfZero(elevationM.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(elevationM.Length % width, 0);
        var cellSize = new CellSize(Check.Positive(cellM), cellM);
        var height = elevationM.Length / width;
        var grid = new CellGrid(width, [.. Enumerable.Repeat(cellSize, height)]);

        var filledM = Depressions.Fill(grid, AddNoDataRing(grid, elevationM), terminals: []);
        var flow = SteepestDescent.Route(grid, filledM, terminals: []);
        return RemoveRing(grid, flow.AccumulateKm2());
    }

    /// <summary>Copies elevations into the grid's layout. Infinite ones become no-data.</summary>
    private static float[] AddNoDataRing(CellGrid grid, ReadOnlySpan<float> elevationM)
    {
        var ringedM = LargeArray.Filled(grid.Length, float.NaN);
        for (var row = 0; row < grid.Height; row++)
        {
            elevationM.Slice(row * grid.Width, grid.Width).CopyTo(ringedM.AsSpan(grid.Cell(0, row)));
        }
        ringedM.AsSpan().Replace(float.PositiveInfinity, float.NaN);
        ringedM.AsSpan().Replace(float.NegativeInfinity, float.NaN);
        return ringedM;
    }

    private static double[] RemoveRing(CellGrid grid, double[] ringed)
    {
        var values = new double[grid.Width * grid.Height];
        for (var row = 0; row < grid.Height; row++)
        {
            ringed.AsSpan(grid.Cell(0, row), grid.Width).CopyTo(values.AsSpan(row * grid.Width));
        }
        return values;
    }
}
