using MathNet.Numerics;

namespace HydroStream.Hydrology.Duration;

internal enum CurveForm
{
    Logarithmic,
    Quadratic,
    Cubic,
    Power,
    Exponential,
}

/// <summary>One of Rojanamon's five forms of flow against exceedance D. Power and exponential are fitted on ln Q, and so is their R².</summary>
internal sealed record CurveFit(CurveForm Form, double[] Coefficients, double R2 = double.NaN)
{
    public string Formula =>
        Form switch
        {
            CurveForm.Logarithmic => "c1 + c2·ln D",
            CurveForm.Quadratic => "c1 + c2·D + c3·D²",
            CurveForm.Cubic => "c1 + c2·D + c3·D² + c4·D³",
            CurveForm.Power => "c1·D^c2",
            _ => "c1·exp(c2·D)",
        };

    /// <summary>Dry percents have no logarithm, and are left out of the forms that need one.</summary>
    public static CurveFit Of(CurveForm form, FlowCurve curve)
    {
        var (logD, logQ) = (
            form is CurveForm.Logarithmic or CurveForm.Power,
            form is CurveForm.Power or CurveForm.Exponential
        );
        var percents = Array.FindAll(FlowCurve.Percents, pct => !logQ || curve.At(pct) > 0);
        if (percents.Length < 4)
        {
            return new(form, [double.NaN, double.NaN]);
        }
        var (x, y) = (
            Array.ConvertAll(percents, pct => logD ? Math.Log(pct) : pct),
            Array.ConvertAll(percents, pct => logQ ? Math.Log(curve.At(pct)) : curve.At(pct))
        );
        var c = Fit.Polynomial(
            x,
            y,
            form switch
            {
                CurveForm.Quadratic => 2,
                CurveForm.Cubic => 3,
                _ => 1,
            }
        );
        return new(
            form,
            logQ ? [Math.Exp(c[0]), c[1]] : c,
            GoodnessOfFit.CoefficientOfDetermination(x.Select(at => Polynomial.Evaluate(at, c)), y)
        );
    }

    /// <summary>As the formula gives it, which may be below zero.</summary>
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
