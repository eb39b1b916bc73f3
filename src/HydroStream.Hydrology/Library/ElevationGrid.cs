using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology;

/// <summary>Drainage of a digital elevation model with square cells.</summary>
public static class ElevationGrid
{
    /// <summary>The area that drains through each cell by D8, its own included, after depressions are filled and flats resolved.</summary>
    /// <param name="elevationM">Row after row, with NaN for no data. Water leaves at the edge and beside such cells.</param>
    /// <param name="width">The cells in a row.</param>
    /// <param name="cellM">The side of a cell.</param>
    /// <returns>In km², laid out as the elevations; NaN where they are.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The elevations are not whole rows, or the size is not above zero.</exception>
    public static double[] DrainedAreaKm2(ReadOnlySpan<float> elevationM, int width, double cellM)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfZero(elevationM.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(elevationM.Length % width, 0);
        var grid = new CellGrid(
            width,
            [.. Enumerable.Repeat(new CellSize(Check.Positive(cellM), cellM), elevationM.Length / width)]
        );
        var ringedM = LargeArray.Filled(grid.Length, float.NaN);
        for (var row = 0; row < grid.Height; row++)
        {
            elevationM.Slice(row * width, width).CopyTo(ringedM.AsSpan(grid.Cell(0, row)));
        }
        ringedM.AsSpan().Replace(float.PositiveInfinity, float.NaN);
        ringedM.AsSpan().Replace(float.NegativeInfinity, float.NaN);

        var areaKm2 = SteepestDescent.Route(grid, Depressions.Fill(grid, ringedM, []), []).AccumulateKm2();
        return [.. Enumerable.Range(0, elevationM.Length).Select(i => areaKm2[grid.Cell(i % width, i / width)])];
    }
}
