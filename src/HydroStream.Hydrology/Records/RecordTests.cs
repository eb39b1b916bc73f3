using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Records;

/// <summary>Grubbs and Beck's limits for outliers among annual values, at 10 %. A zero has no logarithm, and lies below them.</summary>
internal sealed record GrubbsBeck(double K, double Lower, double Upper)
{
    public static GrubbsBeck Of(IReadOnlyCollection<double> values)
    {
        var logs = values.Where(value => value > 0).Select(value => Math.Log(value)).ToList();
        var k = MathNet.Numerics.Polynomial.Evaluate(
            Math.Pow(logs.Count, 0.25),
            -3.62201,
            6.28446,
            -2.49835,
            0.491436,
            -0.037911
        );
        return new(
            k,
            Math.Exp(logs.Mean() - k * logs.StandardDeviation()),
            Math.Exp(logs.Mean() + k * logs.StandardDeviation())
        );
    }

    public bool Rejects(double value) => value < Lower * (1 - 1e-12) || value > Upper * (1 + 1e-12);
}

/// <summary>Whether the first values of a record come from the same population as the rest.</summary>
internal sealed record MannWhitney(int FirstCount, double U, double Z)
{
    /// <param name="values">In order of time.</param>
    /// <param name="firstCount">Default: one short of half, as Tsegaye splits his.</param>
    public static MannWhitney Of(IReadOnlyList<double> values, int? firstCount = null)
    {
        var p = firstCount ?? values.Count / 2 - 1;
        var (pq, v) = (p * (double)(values.Count - p), values.Ranks()[..p].Sum() - p * (p + 1) / 2.0);
        return new(p, Math.Min(v, pq - v), (Math.Min(v, pq - v) - pq / 2) / Math.Sqrt(pq * (values.Count + 1) / 12));
    }

    public bool IsHomogeneous(double significance) => Math.Abs(Z) < Normal.InvCDF(0, 1, 1 - significance / 2);
}

/// <summary>Spearman's rank test for a trend.</summary>
internal sealed record Spearman(double SumOfSquares, double R, double T, double CriticalT)
{
    public bool HasTrend => Math.Abs(T) > CriticalT;

    public static Spearman Of(IReadOnlyList<double> values, double significance)
    {
        var (n, sum) = ((double)values.Count, values.Ranks().Select((rank, i) => Math.Pow(rank - (i + 1), 2)).Sum());

        // The usual formula in d² is this correlation only where no values tie.
        var r = MathNet.Numerics.Statistics.Correlation.Spearman(values, values.Select((_, i) => (double)i));
        return new(
            sum,
            r,
            r * Math.Sqrt((n - 2) / Math.Max(1 - r * r, 1e-12)),
            StudentT.InvCDF(0, 1, n - 2, 1 - significance / 2)
        );
    }
}

/// <summary>A station's running total against its neighbours'.</summary>
/// <param name="Points">Theirs, then its own.</param>
/// <param name="Line">Through all points.</param>
/// <param name="BendAt">The first year after the clearest change of slope; -1 if the record is too short to tell.</param>
/// <param name="SlopeRatio">The slope after that over the slope before.</param>
/// <param name="BendT">Student's t of the change in the yearly ratios.</param>
internal sealed record DoubleMass(
    IReadOnlyList<(double X, double Y)> Points,
    Regression Line,
    int BendAt,
    double SlopeRatio,
    double BendT
)
{
    /// <summary>A change that lasts fewer years is weather.</summary>
    private const int LeastYears = 5;

    public static DoubleMass Of(IReadOnlyList<(double Neighbours, double Own)> years)
    {
        var points = Enumerable
            .Range(1, years.Count)
            .Select(count => (years.Take(count).Sum(year => year.Neighbours), years.Take(count).Sum(year => year.Own)))
            .ToList();
        double[] ratios = [.. years.Select(year => year.Own / year.Neighbours)];
        var bends =
            from at in Enumerable.Range(LeastYears, Math.Max(years.Count - 2 * LeastYears + 1, 0))
            let before = ratios[..at]
            let after = ratios[at..]
            let variance = (before.Variance() * (at - 1) + after.Variance() * (after.Length - 1)) / (years.Count - 2)
            select (
                At: at,
                Ratio: after.Mean() / before.Mean(),
                T: Math.Abs(after.Mean() - before.Mean())
                    / Math.Sqrt(variance * (1.0 / at + 1.0 / after.Length) + 1e-18)
            );
        var bend = bends.DefaultIfEmpty((At: -1, Ratio: 1, T: 0)).MaxBy(one => one.T);
        return new(points, Regression.Line(points), bend.At, bend.Ratio, bend.T);
    }

    /// <summary>The study judges by eye. Here a bend is over a tenth, and beyond chance even though every year was tried.</summary>
    public bool Bends(double significance) =>
        BendAt >= 0
        && Math.Abs(SlopeRatio - 1) > 0.1
        && BendT > StudentT.InvCDF(0, 1, Points.Count - 2, 1 - significance / 2 / (Points.Count - 2 * LeastYears + 1));
}
