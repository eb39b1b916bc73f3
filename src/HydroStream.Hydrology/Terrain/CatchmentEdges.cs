namespace HydroStream.Hydrology.Terrain;

/// <summary>Finds where a catchment may go on beyond the land that was routed.</summary>
internal static class CatchmentEdges
{
    /// <summary>Forest or a bridge in a surface model can dam a valley by about this much.</summary>
    private const double FalseDamM = 15;

    /// <summary>The catchment's cells that lie on the grid's edge or beside a cell without data.</summary>
    public static List<int> Touched(Drainage drainage, List<int> catchment) =>
        catchment.FindAll(cell => drainage.OwnAreaKm2(cell) > 0 && drainage.Flow.BordersNoData(cell));

    /// <summary>
    /// The outlets by which land beside the catchment leaves the grid with hardly any fall. A lake or a flat valley
    /// that the grid's edge cuts drains over that edge, although on a larger grid it may feed the catchment.
    /// </summary>
    public static HashSet<int> DoubtfulOutlets(Drainage drainage, float[] filledM, List<int> catchment)
    {
        // A path that meets one that was followed before ends as that one did. The river's own way out is no doubt.
        var isSeen = new bool[drainage.Grid.Length];
        foreach (var cell in catchment.Concat(drainage.PathFrom(catchment[0])))
        {
            isSeen[cell] = true;
        }
        var neighbours = catchment
            .SelectMany(cell => drainage.Grid.Offsets.Select(offset => cell + offset))
            .Where(cell => !isSeen[cell] && !float.IsNaN(filledM[cell]))
            .OrderBy(cell => filledM[cell])
            .ToList();

        var outlets = new HashSet<int>();
        foreach (var neighbour in neighbours)
        {
            foreach (var cell in drainage.PathFrom(neighbour))
            {
                if (isSeen[cell] || filledM[neighbour] - filledM[cell] > FalseDamM)
                {
                    break;
                }
                isSeen[cell] = true;
                if (drainage.Flow.Downstream(cell) < 0)
                {
                    outlets.Add(cell);
                }
            }
        }
        return outlets;
    }
}
