using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Records;

/// <summary>The Mann-Whitney test of whether a record's first values and the rest share one population.</summary>
/// <param name="FirstCount">The size of the first group.</param>
/// <param name="U">The smaller of the two groups' U statistics.</param>
/// <param name="Z">U as a standard normal score.</param>
internal sealed record MannWhitney(int FirstCount, double U, double Z)
{
    /// <param name="values">The record, in order of time.</param>
    /// <param name="firstCount">The first group's size. The default is one short of half, as Tsegaye has it.</param>
    public static MannWhitney Of(IReadOnlyList<double> values, int? firstCount = null)
    {
        var firstSize = firstCount ?? values.Count / 2 - 1;
        var pairCount = firstSize * (double)(values.Count - firstSize);
        var firstRankSum = values.Ranks()[..firstSize].Sum();
        var firstU = firstRankSum - firstSize * (firstSize + 1) / 2.0;
        var u = Math.Min(firstU, pairCount - firstU);

        var expectedU = pairCount / 2;
        var deviationOfU = Math.Sqrt(pairCount * (values.Count + 1) / 12);
        return new MannWhitney(firstSize, u, (u - expectedU) / deviationOfU);
    }

    public bool IsHomogeneous(double significance) =>
        Math.Abs(Z) < Normal.InvCDF(mean: 0, stddev: 1, 1 - significance / 2);
}
