namespace HydroStream.Demo;

/// <summary>The DEM cells at which the demo's gauges and plants stand.</summary>
internal sealed record StationCells(
    int Mouth,
    int Bridge,
    int OldMill,
    int Gorge,
    int Sawmill,
    int HighAlp,
    int SideBrook
)
{
    public static StationCells Choose(Valley valley)
    {
        // Each cell keeps away from those chosen before it, so the order matters.
        var taken = new List<int>();
        return new StationCells(
            Mouth: Take(valley, taken, areaShare: 1),
            Bridge: Take(valley, taken, areaShare: 0.3),
            OldMill: Take(valley, taken, areaShare: 0.85),
            Gorge: Take(valley, taken, areaShare: 0.4),
            Sawmill: Take(valley, taken, areaShare: 0.16),
            HighAlp: Take(valley, taken, areaShare: 0.07),
            SideBrook: Take(valley, taken, areaShare: 0.11)
        );
    }

    private static int Take(Valley valley, List<int> taken, double areaShare)
    {
        var cell = valley.RiverCell(areaShare * valley.Drainage.AreaKm2[valley.MouthCell], taken);
        taken.Add(cell);
        return cell;
    }
}
