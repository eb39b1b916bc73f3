using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Records;

/// <summary>Spearman's rank test for a trend.</summary>
/// <param name="SumOfSquares">The sum of d², where d is a value's rank less its position in time.</param>
/// <param name="R">The rank correlation with time.</param>
/// <param name="T">Student's t of that correlation.</param>
/// <param name="CriticalT">The two-sided critical value of t.</param>
internal sealed record Spearman(double SumOfSquares, double R, double T, double CriticalT)
{
    /// <summary>Keeps t finite when the correlation is perfect.</summary>
    private const double MinUnexplainedShare = 1e-12;

    public bool HasTrend => Math.Abs(T) > CriticalT;

    public static Spearman Of(IReadOnlyList<double> values, double significance)
    {
        var sumOfSquares = values.Ranks().Select((rank, index) => Math.Pow(rank - (index + 1), 2)).Sum();

        // The usual formula in d² equals this correlation only when no values tie.
        var times = values.Select((_, index) => (double)index);
        var r = MathNet.Numerics.Statistics.Correlation.Spearman(values, times);

        double freedom = values.Count - 2;
        var t = r * Math.Sqrt(freedom / Math.Max(1 - r * r, MinUnexplainedShare));
        var criticalT = StudentT.InvCDF(location: 0, scale: 1, freedom, 1 - significance / 2);
        return new Spearman(sumOfSquares, r, t, criticalT);
    }
}
