using MathNet.Numerics;

namespace HydroStream.Hydrology.Duration;

/// <summary>The formulas that can be fitted to a flow-duration curve.</summary>
internal enum CurveForm
{
    Logarithmic,
    Quadratic,
    Cubic,
    Power,
    Exponential,
}

/// <summary>
/// A flow-duration curve fitted with one of Rojanamon's five formulas for flow Q against exceedance D. The power and
/// exponential forms are fitted on ln Q, and their R² is that of ln Q too.
/// </summary>
internal sealed record CurveFit(CurveForm Form, double[] Coefficients, double R2 = double.NaN)
{
    private const int MinPoints = 4;

    public string Formula =>
        Form switch
        {
            CurveForm.Logarithmic => "c1 + c2·ln D",
            CurveForm.Quadratic => "c1 + c2·D + c3·D²",
            CurveForm.Cubic => "c1 + c2·D + c3·D² + c4·D³",
            CurveForm.Power => "c1·D^c2",
            _ => "c1·exp(c2·D)",
        };

    /// <summary>A flow of zero has no logarithm, so such points are left out of the forms that need one.</summary>
    public static CurveFit Of(CurveForm form, FlowCurve curve)
    {
        var usesLogExceedance = form is CurveForm.Logarithmic or CurveForm.Power;
        var usesLogFlow = form is CurveForm.Power or CurveForm.Exponential;
        var percents = Array.FindAll(FlowCurve.Percents, pct => !usesLogFlow || curve.At(pct) > 0);
        if (percents.Length < MinPoints)
        {
            return new CurveFit(form, [double.NaN, double.NaN]);
        }

        var x = Array.ConvertAll(percents, pct => usesLogExceedance ? Math.Log(pct) : pct);
        var y = Array.ConvertAll(percents, pct => usesLogFlow ? Math.Log(curve.At(pct)) : curve.At(pct));
        var degree = form switch
        {
            CurveForm.Quadratic => 2,
            CurveForm.Cubic => 3,
            _ => 1,
        };
        var polynomial = Fit.Polynomial(x, y, degree);
        var fitted = x.Select(value => Polynomial.Evaluate(value, polynomial));
        var r2 = GoodnessOfFit.CoefficientOfDetermination(fitted, y);

        var coefficients = usesLogFlow ? [Math.Exp(polynomial[0]), polynomial[1]] : polynomial;
        return new CurveFit(form, coefficients, r2);
    }

    /// <summary>The flow that the formula gives, which may be below zero.</summary>
    public double At(double exceedancePct) =>
        Form switch
        {
            CurveForm.Logarithmic => Coefficients[0] + Coefficients[1] * Math.Log(exceedancePct),
            CurveForm.Power => Coefficients[0] * Math.Pow(exceedancePct, Coefficients[1]),
            CurveForm.Exponential => Coefficients[0] * Math.Exp(Coefficients[1] * exceedancePct),
            _ => Polynomial.Evaluate(exceedancePct, Coefficients),
        };

    public double ErrorPct(FlowCurve measured) => FlowCurve.Tabulate(FlowCurve.Percents, At).ErrorPct(measured);
}
