using MathNet.Numerics;
using MathNet.Numerics.LinearRegression;

namespace HydroStream.Hydrology.Records;

/// <summary>A case with one predictor, X, and its response, Y.</summary>
internal readonly record struct RegressionPoint(double X, double Y);

/// <summary>A case with several predictors, X, and their response, Y.</summary>
internal readonly record struct RegressionCase(double[] X, double Y);

/// <summary>A linear least-squares fit with an intercept, which is the first coefficient.</summary>
internal sealed record Regression(double[] Coefficients, double R2)
{
    public double Intercept => Coefficients[0];

    public double Slope => Coefficients[1];

    public static Regression Line(IEnumerable<RegressionPoint> points) =>
        Of([.. points.Select(point => new RegressionCase([point.X], point.Y))]);

    /// <summary>Every value of the result is NaN when the cases are too few or too alike to determine it.</summary>
    public static Regression Of(IReadOnlyList<RegressionCase> cases)
    {
        var predictorCount = cases.Count > 0 ? cases[0].X.Length : 1;
        if (!CanFit(cases, predictorCount))
        {
            return new Regression([.. Enumerable.Repeat(double.NaN, predictorCount + 1)], R2: double.NaN);
        }

        double[][] predictors = [.. cases.Select(one => one.X)];
        double[] responses = [.. cases.Select(one => one.Y)];
        var fit = new Regression(MultipleRegression.QR(predictors, responses, intercept: true), R2: double.NaN);
        return fit with { R2 = GoodnessOfFit.CoefficientOfDetermination(predictors.Select(fit.At), responses) };
    }

    public double At(params double[] x) => Intercept + x.Select((value, i) => value * Coefficients[i + 1]).Sum();

    private static bool CanFit(IReadOnlyList<RegressionCase> cases, int predictorCount)
    {
        bool IsFinite(RegressionCase one) => double.IsFinite(one.X.Sum() + one.Y);
        bool Varies(int predictor) => cases.Any(one => one.X[predictor] != cases[0].X[predictor]);

        return cases.Count > predictorCount && cases.All(IsFinite) && Enumerable.Range(0, predictorCount).All(Varies);
    }
}
