namespace HydroStream.Hydrology.Terrain;

/// <summary>A deep depression that was filled, although in limestone or a desert its water may never spill.</summary>
/// <param name="Floor">Its lowest cell.</param>
/// <param name="DepthM">How far it was filled there.</param>
/// <param name="DrainedKm2">The land that drains through it.</param>
internal sealed record Hollow(int Floor, double DepthM, double DrainedKm2)
{
    /// <summary>Forest and bridges in a surface model make shallower dams than this.</summary>
    private const double MinDepthM = 40;

    /// <summary>A gorge that is narrower than the cells makes a deep depression too, but a smaller one.</summary>
    private const double MinSurfaceKm2 = 0.25;

    /// <summary>Finds the hollows that reach into some cells, deepest first.</summary>
    public static List<Hollow> Among(IEnumerable<int> cells, Drainage drainage, float[] elevationM, float[] filledM)
    {
        float DepthAt(int cell) => filledM[cell] - elevationM[cell];

        var hollows = new List<Hollow>();
        var seen = new HashSet<int>();
        foreach (var floor in cells.Where(cell => DepthAt(cell) >= MinDepthM).OrderByDescending(DepthAt))
        {
            if (seen.Contains(floor))
            {
                continue;
            }
            var surface = drainage.Grid.FloodFill([floor], cell => DepthAt(cell) > 0);
            seen.UnionWith(surface);
            if (surface.Sum(drainage.OwnAreaKm2) >= MinSurfaceKm2)
            {
                hollows.Add(new Hollow(floor, DepthAt(floor), surface.Max(cell => drainage.AreaKm2[cell])));
            }
        }
        return hollows;
    }
}
