namespace HydroStream.Hydrology.Terrain;

/// <summary>The river cell to which a position was moved.</summary>
/// <param name="Cell">The river cell.</param>
/// <param name="MovedM">The distance from the given position to that cell's centre.</param>
/// <param name="OtherStreamKm2">The area of another stream close by, which the user may have meant.</param>
internal sealed record Snap(int Cell, double MovedM, double? OtherStreamKm2 = null);

/// <summary>Moves a surveyed position onto the river as the terrain model draws it.</summary>
internal static class Snapping
{
    private const double RadiusWithAreaM = 1000;
    private const double RadiusWithAreaDiagonals = 1.5;
    private const double RadiusWithoutAreaM = 500;
    private const double CloseByM = 150;

    /// <summary>
    /// Moving the whole search radius costs as much as this relative error in area. It is small enough that a match
    /// within 2 % at any distance beats one that is 8 % off.
    /// </summary>
    private const double DistanceCost = 0.05;

    /// <summary>Two cells whose areas are within this ratio count as lying on one stream.</summary>
    private const double SameStreamRatio = 1.25;

    private const double MinStreamKm2 = 1;
    private const double MinStreamCells = 5;

    /// <summary>A channel does not count as a stream when a river close by drains this many times its area.</summary>
    private const double NegligibleRatio = 20;

    /// <summary>A river close by is reported when it drains over this many times the chosen stream's area.</summary>
    private const double LargerRiverRatio = 3;

    /// <summary>Snaps a position given in fractional cells. Returns null when no cell near it yields water.</summary>
    public static Snap? ToRiver(Drainage drainage, double column, double row, double? publishedKm2)
    {
        var areaKm2 = drainage.AreaKm2;
        var diagonalM = drainage.Grid.DiagonalM((int)row);
        var radiusM = publishedKm2 is null
            ? Math.Max(RadiusWithoutAreaM, diagonalM)
            : Math.Max(RadiusWithAreaM, RadiusWithAreaDiagonals * diagonalM);
        var candidates = drainage.Grid.CellsWithin(column, row, radiusM).Where(near => areaKm2[near.Cell] > 0).ToList();
        if (candidates.Count == 0)
        {
            return null;
        }
        return publishedKm2 is null
            ? ToOwnStream(drainage, candidates, (int)row)
            : ToMatchingArea(areaKm2, candidates, publishedKm2.Value, radiusM);
    }

    private static Snap ToMatchingArea(double[] areaKm2, List<NearbyCell> candidates, double wantedKm2, double radiusM)
    {
        double Cost(NearbyCell near)
        {
            var areaError = Math.Abs(Math.Log(areaKm2[near.Cell] / wantedKm2));
            return areaError + DistanceCost * near.DistanceM / radiusM;
        }

        var best = candidates.MinBy(Cost);
        return new Snap(best.Cell, best.DistanceM);
    }

    private static Snap ToOwnStream(Drainage drainage, List<NearbyCell> candidates, int row)
    {
        var areaKm2 = drainage.AreaKm2;
        var closeByM = Math.Max(CloseByM, drainage.Grid.DiagonalM(row));
        var largestKm2 = candidates.Max(near => areaKm2[near.Cell]);
        var largestCloseByKm2 = candidates.Max(near => near.DistanceM <= closeByM ? areaKm2[near.Cell] : 0);

        var streamKm2 = Math.Max(MinStreamKm2, MinStreamCells * drainage.Grid.RowAreaKm2(row));
        streamKm2 = Math.Max(streamKm2, largestCloseByKm2 / NegligibleRatio);

        // Where there is no such stream, the threshold is lowered so that the largest channels qualify.
        var thresholdKm2 = Math.Min(streamKm2, largestKm2 / 2);
        var nearest = candidates.Where(near => areaKm2[near.Cell] >= thresholdKm2).MinBy(near => near.DistanceM);

        // The nearest stream may lie beyond a ridge. A position within a cell of it is taken to be on it.
        var own = FirstStreamDownhill(drainage, candidates, thresholdKm2) ?? nearest;
        var areDifferent = Math.Abs(Math.Log(areaKm2[own.Cell] / areaKm2[nearest.Cell])) > Math.Log(SameStreamRatio);
        if (areDifferent && nearest.DistanceM > drainage.Grid.DiagonalM(row))
        {
            return new Snap(own.Cell, own.DistanceM, areaKm2[nearest.Cell]);
        }

        var hasLargerRiver = largestCloseByKm2 > LargerRiverRatio * areaKm2[nearest.Cell];
        return new Snap(nearest.Cell, nearest.DistanceM, hasLargerRiver ? largestCloseByKm2 : null);
    }

    /// <summary>
    /// Follows the water from the position. Returns null if it leaves the search radius before it meets a stream.
    /// </summary>
    private static NearbyCell? FirstStreamDownhill(Drainage drainage, List<NearbyCell> candidates, double streamKm2)
    {
        var byCell = candidates.ToDictionary(near => near.Cell);
        var path = drainage.PathFrom(candidates.MinBy(near => near.DistanceM).Cell).TakeWhile(byCell.ContainsKey);
        return path.Where(cell => drainage.AreaKm2[cell] >= streamKm2)
            .Select(NearbyCell? (cell) => byCell[cell])
            .FirstOrDefault();
    }
}
