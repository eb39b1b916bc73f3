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
        return new(grid, directions);
    }

    /// <summary>A cell with no lower neighbour is <see cref="Flats.Unresolved"/>, or an outlet if it borders no-data.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="elevationM">Filled or not.</param>
    /// <param name="terminals">Further outlets.</param>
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
        Span<float> perStepM = stackalloc float[8];
        for (var direction = 0; direction < 8; direction++)
        {
            perStepM[direction] = (float)(1 / grid.StepM(row, direction));
        }

        var offsets = grid.Offsets;
        Span<int> chosen = stackalloc int[Vector<int>.Count];
        for (int cell = grid.Cell(0, row), end = cell + grid.Width; cell < end; cell += chosen.Length)
        {
            var (ownM, steepest, best, border) = (
                Load(elevationM, cell),
                Vector<float>.Zero,
                new Vector<int>(Flats.Unresolved),
                Vector<int>.Zero
            );
            for (var direction = 0; direction < 8; direction++)
            {
                var slope = (ownM - Load(elevationM, cell + offsets[direction])) * perStepM[direction];
                var steeper = Vector.GreaterThan(slope, steepest);
                (steepest, best) = (
                    Vector.ConditionalSelect(steeper, slope, steepest),
                    Vector.ConditionalSelect(steeper, new(direction), best)
                );
                border |= ~Vector.Equals(slope, slope);
            }

            border &= leaveAtBorder ? border : Vector.Equals(steepest, Vector<float>.Zero);
            Vector
                .ConditionalSelect(
                    Vector.Equals(ownM, ownM),
                    Vector.ConditionalSelect(border, new(FlowGrid.Outlet), best),
                    new(FlowGrid.NoData)
                )
                .CopyTo(chosen);
            var target = directions.AsSpan(cell, Math.Min(chosen.Length, end - cell));
            for (var i = 0; i < target.Length; i++)
            {
                target[i] = (byte)chosen[i];
            }
        }
    }

    /// <summary>The last cells of the grid may not fill a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(float[] values, int first) =>
        first + Vector<float>.Count <= values.Length
            ? new(values, first)
            : new([.. values.AsSpan(first), .. new float[Vector<float>.Count]]);
}
