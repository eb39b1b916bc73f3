using MathNet.Numerics;
using MathNet.Numerics.LinearRegression;

namespace HydroStream.Hydrology.Records;

/// <summary>Least squares with an intercept, which is the first coefficient.</summary>
internal sealed record Regression(double[] Coefficients, double R2)
{
    public double Intercept => Coefficients[0];

    public double Slope => Coefficients[1];

    public static Regression Line(IEnumerable<(double X, double Y)> points) =>
        Of([.. points.Select(point => (new[] { point.X }, point.Y))]);

    /// <summary>NaN throughout where the cases are too few or too alike to settle it.</summary>
    public static Regression Of(IReadOnlyList<(double[] X, double Y)> cases)
    {
        var width = cases.Count > 0 ? cases[0].X.Length : 1;
        if (
            cases.Count <= width
            || cases.Any(one => !double.IsFinite(one.X.Sum() + one.Y))
            || Enumerable.Range(0, width).Any(i => cases.All(one => one.X[i] == cases[0].X[i]))
        )
        {
            return new([.. Enumerable.Repeat(double.NaN, width + 1)], double.NaN);
        }
        var fit = new Regression(
            MultipleRegression.QR(
                [.. cases.Select(one => one.X)],
                cases.Select(one => one.Y).ToArray(),
                intercept: true
            ),
            0
        );
        return fit with
        {
            R2 = GoodnessOfFit.CoefficientOfDetermination(
                cases.Select(one => fit.At(one.X)),
                cases.Select(one => one.Y)
            ),
        };
    }

    public double At(params double[] x) => Intercept + x.Select((value, i) => value * Coefficients[i + 1]).Sum();
}
