using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Records;

/// <summary>
/// Grubbs and Beck's limits for outliers among annual values, at the 10 % level. A zero has no logarithm, so it is left
/// out of the fit and lies below the lower limit.
/// </summary>
/// <param name="K">The distance of the limits from the mean logarithm, in standard deviations.</param>
/// <param name="Lower">Values below this are outliers.</param>
/// <param name="Upper">Values above this are outliers.</param>
internal sealed record GrubbsBeck(double K, double Lower, double Upper)
{
    private const double RoundingTolerance = 1e-12;

    /// <summary>K is approximated by a polynomial in the fourth root of the sample size.</summary>
    private static readonly double[] KCoefficients = [-3.62201, 6.28446, -2.49835, 0.491436, -0.037911];

    public static GrubbsBeck Of(IReadOnlyCollection<double> values)
    {
        var logs = values.Where(value => value > 0).Select(value => Math.Log(value)).ToList();
        var k = Polynomial.Evaluate(Math.Pow(logs.Count, 0.25), KCoefficients);
        var mean = logs.Mean();
        var margin = k * logs.StandardDeviation();
        return new GrubbsBeck(k, Math.Exp(mean - margin), Math.Exp(mean + margin));
    }

    public bool Rejects(double value) =>
        value < Lower * (1 - RoundingTolerance) || value > Upper * (1 + RoundingTolerance);
}
