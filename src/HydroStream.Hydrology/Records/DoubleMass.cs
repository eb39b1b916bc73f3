using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Records;

/// <summary>One year's value at a station, with the mean of its neighbours' values.</summary>
internal readonly record struct DoubleMassYear(double Neighbours, double Own);

/// <summary>A double-mass curve, which plots a station's running total against its neighbours'.</summary>
/// <param name="Points">The running totals, with the neighbours' as X and the station's as Y.</param>
/// <param name="Line">The straight line fitted to all points.</param>
/// <param name="BendAt">The first year after the clearest change of slope; -1 if the record is too short.</param>
/// <param name="SlopeRatio">The slope after that change over the slope before it.</param>
/// <param name="BendT">Student's t of the change in the yearly ratios.</param>
internal sealed record DoubleMass(
    IReadOnlyList<RegressionPoint> Points,
    Regression Line,
    int BendAt,
    double SlopeRatio,
    double BendT
)
{
    /// <summary>A change that lasts fewer years is put down to the weather.</summary>
    private const int MinYearsEachSide = 5;

    private const double MinSlopeChange = 0.1;

    /// <summary>Keeps t finite when the ratios do not vary at all.</summary>
    private const double VarianceFloor = 1e-18;

    public static DoubleMass Of(IReadOnlyList<DoubleMassYear> years)
    {
        var points = new List<RegressionPoint>();
        var neighboursTotal = 0.0;
        var ownTotal = 0.0;
        foreach (var year in years)
        {
            neighboursTotal += year.Neighbours;
            ownTotal += year.Own;
            points.Add(new RegressionPoint(neighboursTotal, ownTotal));
        }

        double[] ratios = [.. years.Select(year => year.Own / year.Neighbours)];
        var clearest = Enumerable
            .Range(MinYearsEachSide, CandidateCount(years.Count))
            .Select(at => TestBend(ratios, at))
            .DefaultIfEmpty(new Bend(At: -1, SlopeRatio: 1, T: 0))
            .MaxBy(bend => bend.T);
        return new DoubleMass(points, Regression.Line(points), clearest.At, clearest.SlopeRatio, clearest.T);
    }

    /// <summary>
    /// Tsegaye's study judges a bend by eye. Here the slope must change by over a tenth, and the change must be
    /// significant after a Bonferroni correction for the number of years that were tried.
    /// </summary>
    public bool HasBend(double significance)
    {
        var isLarge = BendAt >= 0 && Math.Abs(SlopeRatio - 1) > MinSlopeChange;
        if (!isLarge)
        {
            return false;
        }
        var tailProbability = significance / 2 / CandidateCount(Points.Count);
        return BendT > StudentT.InvCDF(location: 0, scale: 1, freedom: Points.Count - 2, 1 - tailProbability);
    }

    private static int CandidateCount(int yearCount) => Math.Max(yearCount - 2 * MinYearsEachSide + 1, 0);

    /// <summary>A two-sample t test of the ratios before a year against those from that year on.</summary>
    private static Bend TestBend(double[] ratios, int at)
    {
        var before = ratios[..at];
        var after = ratios[at..];
        var squaredDeviations = before.Variance() * (before.Length - 1) + after.Variance() * (after.Length - 1);
        var pooledVariance = squaredDeviations / (ratios.Length - 2);
        var standardError = Math.Sqrt(pooledVariance * (1.0 / before.Length + 1.0 / after.Length) + VarianceFloor);
        var t = Math.Abs(after.Mean() - before.Mean()) / standardError;
        return new Bend(at, after.Mean() / before.Mean(), t);
    }

    private readonly record struct Bend(int At, double SlopeRatio, double T);
}
