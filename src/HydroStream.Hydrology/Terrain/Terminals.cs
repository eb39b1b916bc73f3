using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>Finds the cells where water ends its way inside the grid: the sea, and the floors of closed basins.</summary>
internal static class Terminals
{
    private const double SinkSearchM = 500;

    /// <summary>
    /// The cells at or below <paramref name="seaLevelM"/> that reach the grid's edge. Without a level, those at exactly
    /// zero, which is how most DEMs draw the sea and which leaves land below sea level as land.
    /// </summary>
    public static List<int> Sea(CellGrid grid, float[] elevationM, double? seaLevelM)
    {
        var (lowestM, highestM) = seaLevelM is { } level ? (double.NegativeInfinity, level) : (0, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool IsWater(int cell) => elevationM[cell] >= lowestM && elevationM[cell] <= highestM;

        var shore = new List<int>();
        for (var cell = 0; cell < elevationM.Length; cell++)
        {
            if (IsWater(cell) && grid.BordersNoData(elevationM, cell))
            {
                shore.Add(cell);
            }
        }
        return grid.Spread(shore, IsWater);
    }

    /// <summary>The lowest cell of the deepest depression near a mark; null when there is no depression.</summary>
    public static int? SinkNear(CellGrid grid, float[] elevationM, float[] filledM, double column, double row)
    {
        float DepthM(int cell) => filledM[cell] - elevationM[cell];

        var radiusM = Math.Max(SinkSearchM, grid.StepM(0, direction: 1));
        var flooded = grid.Around(column, row, radiusM)
            .Select(near => near.Cell)
            .Where(cell => DepthM(cell) > 0)
            .ToList();
        return flooded.Count == 0 ? null : grid.Spread([flooded.MaxBy(DepthM)], cell => DepthM(cell) > 0).MaxBy(DepthM);
    }
}
