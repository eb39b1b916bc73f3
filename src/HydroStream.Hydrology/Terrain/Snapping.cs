namespace HydroStream.Hydrology.Terrain;

/// <summary>Where a point meets the river.</summary>
/// <param name="Cell">The river cell.</param>
/// <param name="MovedM">The distance from the given position to that cell's centre.</param>
/// <param name="LargerRiverKm2">A much larger river close by, which the user may have meant.</param>
internal sealed record Snap(int Cell, double MovedM, double? LargerRiverKm2 = null);

/// <summary>Moves a surveyed position onto the river as the terrain draws it.</summary>
internal static class Snapping
{
    private const double GuidedSearchM = 1000;
    private const double BlindSearchM = 500;
    private const double CloseByM = 150;

    /// <summary>Moving the whole search distance costs as much as this relative error in area.</summary>
    private const double DistanceCost = 0.1;

    /// <summary>Null when no cell near the position, given in fractional cells, yields water.</summary>
    public static Snap? ToRiver(Drainage drainage, double column, double row, double? publishedKm2)
    {
        var (grid, areaKm2) = (drainage.Grid, drainage.AreaKm2);
        var diagonalM = grid.StepM((int)row, direction: 1);
        var radiusM = publishedKm2 is null
            ? Math.Max(BlindSearchM, diagonalM)
            : Math.Max(GuidedSearchM, 1.5 * diagonalM);
        var near = grid.Around(column, row, radiusM).Where(candidate => areaKm2[candidate.Cell] > 0).ToList();
        if (near.Count == 0)
        {
            return null;
        }
        if (publishedKm2 is { } published)
        {
            var match = near.MinBy(c =>
                Math.Abs(Math.Log(areaKm2[c.Cell] / published)) + DistanceCost * c.DistanceM / radiusM
            );
            return new(match.Cell, match.DistanceM);
        }

        // The nearest stream, where a trickle beside a river does not count as one.
        var largestKm2 = near.Max(c => areaKm2[c.Cell]);
        var closeKm2 = near.Max(c => c.DistanceM <= Math.Max(CloseByM, diagonalM) ? areaKm2[c.Cell] : 0);
        var streamKm2 = Math.Max(Math.Max(1, 5 * grid.RowAreaKm2((int)row)), closeKm2 / 20);
        var nearest = near.Where(c => areaKm2[c.Cell] >= Math.Min(streamKm2, largestKm2 / 2)).MinBy(c => c.DistanceM);
        return new(nearest.Cell, nearest.DistanceM, closeKm2 > 3 * areaKm2[nearest.Cell] ? closeKm2 : null);
    }
}
