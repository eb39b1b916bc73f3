using HydroStream.Hydrology.Terrain;

namespace HydroStream.Siting.Rivers;

/// <summary>Paengwangthong's (2012) scores of one DEM's streams against a reference's, on the same grid.</summary>
/// <param name="Reference">The number of the reference's stream cells.</param>
/// <param name="Extracted">The number of the tested DEM's stream cells.</param>
/// <param name="Coincident">The number of cells that are streams in both.</param>
/// <param name="Matched">How many extracted cells are within one cell of a reference stream, diagonals too.</param>
/// <param name="RmseM">The root mean square error of elevation over the coincident cells.</param>
internal sealed record StreamMatch(int Reference, int Extracted, int Coincident, int Matched, double RmseM = double.NaN)
{
    public double ExactPct => 100.0 * Coincident / Reference;

    /// <summary>This is capped at 100, because the extracted stream may wind more than the reference.</summary>
    public double MatchingPct => Math.Min(100.0 * Matched / Reference, 100);

    public double OmissionPct => 100 - MatchingPct;

    public double CommissionPct => 100 - 100.0 * Matched / Extracted;

    public static StreamMatch Compare(CellGrid grid, RiverNetwork tested, RiverNetwork reference)
    {
        var referenceM = reference.Nodes.ToDictionary(node => node.Cell, node => node.ElevationM);
        var errorsM = tested
            .Nodes.Where(node => referenceM.ContainsKey(node.Cell))
            .Select(node => node.ElevationM - referenceM[node.Cell])
            .ToList();
        var matched = tested.Nodes.Count(node =>
            grid.Offsets.Append(0).Any(offset => referenceM.ContainsKey(node.Cell + offset))
        );
        var rmseM = Math.Sqrt(errorsM.Sum(error => error * error) / errorsM.Count);
        return new StreamMatch(reference.Count, tested.Count, errorsM.Count, matched, rmseM);
    }
}
