using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>Finds the cells inside the grid where flow paths end: the sea, and the floors of closed basins.</summary>
internal static class Terminals
{
    private const double SinkSearchM = 500;

    /// <summary>
    /// The cells at or below <paramref name="seaLevelM"/> that connect to the grid's edge. Without a level, only cells
    /// at exactly zero count. That is how most DEMs draw the sea, and it leaves land below sea level as land.
    /// </summary>
    public static List<int> Sea(CellGrid grid, float[] elevationM, double? seaLevelM)
    {
        var lowestM = seaLevelM is null ? 0 : double.NegativeInfinity;
        var highestM = seaLevelM ?? 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool IsWater(int cell) => elevationM[cell] >= lowestM && elevationM[cell] <= highestM;

        var waterAtEdge = new List<int>();
        for (var cell = 0; cell < elevationM.Length; cell++)
        {
            if (IsWater(cell) && grid.BordersNoData(elevationM, cell))
            {
                waterAtEdge.Add(cell);
            }
        }
        return grid.FloodFill(waterAtEdge, IsWater);
    }

    /// <summary>The lowest cell of the deepest depression near a position; null when there is no depression.</summary>
    public static int? SinkNear(CellGrid grid, float[] elevationM, float[] filledM, double column, double row)
    {
        float DepthM(int cell) => filledM[cell] - elevationM[cell];
        bool IsInDepression(int cell) => DepthM(cell) > 0;

        var radiusM = Math.Max(SinkSearchM, grid.DiagonalM(row: 0));
        var candidates = grid.CellsWithin(column, row, radiusM)
            .Select(near => near.Cell)
            .Where(IsInDepression)
            .ToList();
        if (candidates.Count == 0)
        {
            return null;
        }

        var deepestNearby = candidates.MaxBy(DepthM);
        var depression = grid.FloodFill([deepestNearby], IsInDepression);
        return depression.MaxBy(DepthM);
    }
}
