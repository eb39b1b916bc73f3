using System.Numerics;
using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>D8: each cell drains to the steepest of its eight neighbours.</summary>
internal static class SteepestDescent
{
    /// <summary>Directions over a DEM whose depressions were filled with the same terminal cells.</summary>
    public static FlowGrid Route(CellGrid grid, float[] filledM, IReadOnlyCollection<int> terminals)
    {
        var directions = Directions(grid, filledM, terminals, leaveAtBorder: false);
        Flats.Resolve(grid, filledM, directions);
        return new FlowGrid(grid, directions);
    }

    /// <summary>
    /// Each cell's direction. A cell with no lower neighbour is <see cref="Flats.Unresolved"/>, or an outlet if it
    /// borders no-data.
    /// </summary>
    /// <param name="grid">The layout of the cells.</param>
    /// <param name="elevationM">The elevations, with depressions filled or not.</param>
    /// <param name="terminals">Cells that are outlets whatever their neighbours.</param>
    /// <param name="leaveAtBorder">Whether every cell that borders no-data is an outlet.</param>
    public static byte[] Directions(
        CellGrid grid,
        float[] elevationM,
        IReadOnlyCollection<int> terminals,
        bool leaveAtBorder
    )
    {
        var directions = LargeArray.Filled(grid.Length, FlowGrid.NoData);
        Parallel.For(0, grid.Height, row => RouteRow(grid, elevationM, directions, row, leaveAtBorder));
        foreach (var cell in terminals)
        {
            directions[cell] = FlowGrid.Outlet;
        }

        return directions;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RouteRow(CellGrid grid, float[] elevationM, byte[] directions, int row, bool leaveAtBorder)
    {
        Span<float> inverseStepM = stackalloc float[CellGrid.DirectionCount];
        for (var direction = 0; direction < CellGrid.DirectionCount; direction++)
        {
            inverseStepM[direction] = (float)(1 / grid.StepM(row, direction));
        }

        var offsets = grid.Offsets;
        var rowStart = grid.Cell(0, row);
        var rowEnd = rowStart + grid.Width;
        Span<int> chosen = stackalloc int[Vector<int>.Count];
        for (var cell = rowStart; cell < rowEnd; cell += chosen.Length)
        {
            ChooseDirections(elevationM, cell, offsets, inverseStepM, leaveAtBorder).CopyTo(chosen);
            var target = directions.AsSpan(cell, Math.Min(chosen.Length, rowEnd - cell));
            for (var i = 0; i < target.Length; i++)
            {
                target[i] = (byte)chosen[i];
            }
        }
    }

    /// <summary>The directions of one vector of consecutive cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> ChooseDirections(
        float[] elevationM,
        int firstCell,
        int[] offsets,
        ReadOnlySpan<float> inverseStepM,
        bool leaveAtBorder
    )
    {
        var ownM = Load(elevationM, firstCell);
        var steepestSlope = Vector<float>.Zero;
        var steepestDirection = new Vector<int>(Flats.Unresolved);
        var bordersNoData = Vector<int>.Zero;
        for (var direction = 0; direction < CellGrid.DirectionCount; direction++)
        {
            var slope = (ownM - Load(elevationM, firstCell + offsets[direction])) * inverseStepM[direction];
            var isSteeper = Vector.GreaterThan(slope, steepestSlope);
            steepestSlope = Vector.ConditionalSelect(isSteeper, slope, steepestSlope);
            steepestDirection = Vector.ConditionalSelect(isSteeper, new Vector<int>(direction), steepestDirection);
            bordersNoData |= ~IsNumber(slope);
        }

        var hasNoLowerNeighbour = Vector.Equals(steepestSlope, Vector<float>.Zero);
        var isOutlet = leaveAtBorder ? bordersNoData : bordersNoData & hasNoLowerNeighbour;
        var chosen = Vector.ConditionalSelect(isOutlet, new Vector<int>(FlowGrid.Outlet), steepestDirection);
        return Vector.ConditionalSelect(IsNumber(ownM), chosen, new Vector<int>(FlowGrid.NoData));
    }

    /// <summary>NaN is the only value that does not equal itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> IsNumber(Vector<float> values) => Vector.Equals(values, values);

    /// <summary>Pads with zeros where the last cells of the grid do not fill a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(float[] values, int first) =>
        first + Vector<float>.Count <= values.Length ? new Vector<float>(values, first) : LoadPadded(values, first);

    private static Vector<float> LoadPadded(float[] values, int first)
    {
        var padded = new float[Vector<float>.Count];
        values.AsSpan(first).CopyTo(padded);
        return new Vector<float>(padded);
    }
}
