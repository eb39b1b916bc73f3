using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;
using HydroStream.Planning.Html;
using HydroStream.Siting.Regional;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Regional;

internal static class RegionalReport
{
    public static HtmlReport Of(RegionalStudy study)
    {
        var (region, curve, errorPct) = (study.Region, study.Curve, study.MeanErrorPct(study.Recommended));
        var rains = region.Gauges.Select(gauge => gauge.RainMm).ToList();
        var report = new HtmlReport($"A duration curve for {Figure(study.AreaKm2)} km²")
            .Text(
                $"Recommended: {study.Recommended.Snake()}{(double.IsNaN(errorPct) ? "" : $", whose error at a gauge left out is {errorPct:0.#} % on average")}."
            )
            .Text(
                $"By {study.Method.Snake()}, the mean flow is {Figure(curve.MeanM3s)} m³/s, Q30 {Figure(curve.At(30))}, Q50 {Figure(curve.At(50))} and Q95 {Figure(curve.At(95))}."
            )
            .Notes(
                study.AreaKm2 < study.LeastKm2 || study.AreaKm2 > study.MostKm2
                    ? $"{Figure(study.AreaKm2)} km² is outside the fitted range of {Figure(study.LeastKm2)} to {Figure(study.MostKm2)} km², so the error may be far larger."
                    : null,
                study.Settings.RainMm < rains.Min() || study.Settings.RainMm > rains.Max()
                    ? $"That rain is outside the fitted range of {rains.Min():0} to {rains.Max():0} mm."
                    : null,
                study.Settings.RainMm is null == double.IsFinite(region.MeanOnAreaAndRain.R2)
                    ? "Rain is not used for the site: that needs both --rain-mm and four gauges or more with rain_mm."
                    : null,
                region.Gauges.Count < 5
                    ? $"With {region.Gauges.Count} gauge{(region.Gauges.Count > 1 ? "s" : "")}, the comparison of methods means little."
                    : null
            );

        report
            .Heading("The methods, with each gauge left out in turn")
            .Text("ER is the error of a whole curve in percent; high flows weigh most in it. Flows are the site's.")
            .Table(
                Table
                    .Of(study.ErrorsPct.Keys)
                    .Text("method", method => method.Snake())
                    .Number("mean_er_pct", method => study.MeanErrorPct(method))
                    .Number("gauges_served", method => study.ErrorsPct[method].Count(double.IsFinite))
                    .Number("q30_m3s", method => study.CurveBy(method)?.At(30))
                    .Number("q95_m3s", method => study.CurveBy(method)?.At(95))
            );
        var methods = new Plot("The site's curve by each method", "Exceeded, % of the time", "Flow, m³/s")
        {
            Width = 970,
            Height = 380,
            LogY = true,
        };
        foreach (var method in study.ErrorsPct.Keys)
        {
            if (study.CurveBy(method) is { } other)
            {
                methods.Add(
                    method.Snake().Replace("dimensionless_", "dim. "),
                    method == study.Method ? Mark.Line : Mark.Dashes,
                    FlowCurve.Percents.Select(pct => (pct, other.At(pct))),
                    method == study.Method ? 3 : 1.3
                );
            }
        }
        report
            .Plot(methods)
            .Heading("The gauges")
            .Table(
                Table
                    .Of(region.Gauges.Index())
                    .Text("gauge", g => g.Item.Id)
                    .Number("area_km2", g => g.Item.AreaKm2)
                    .Number("years", g => g.Item.Years)
                    .Number("mean_m3s", g => g.Item.MeanM3s)
                    .Number("rain_mm", g => g.Item.RainMm)
                    .Number("er_pct", g => study.ErrorsPct[study.Method][g.Index])
            );
        report.Heading("The fits");
        foreach (var line in Fits(region).Where(line => !line.Contains("NaN", StringComparison.Ordinal)))
        {
            report.Text(line);
        }
        return report.Text(
            $"series.csv is the record of {study.Series().Source}, moved to the site through the two curves."
        );
    }

    private static IEnumerable<string> Fits(Region region)
    {
        var (law, rain, coefficient) = (region.MeanOnArea, region.MeanOnAreaAndRain, region.CoefficientOnRain);
        yield return $"Mean flow = {Math.Exp(law.Intercept):G4}·A^{law.Slope:0.0000} m³/s, or {Math.Exp(law.Intercept) * 365 * Region.McmPerM3sDay:G4}·A^{law.Slope:0.0000} million m³ a year (R² {law.R2:0.00}).";
        yield return $"ln mean flow = {rain.Intercept:G5} {Term(rain.Slope)}·ln A {Term(rain.Coefficients[^1])}·ln rain (R² {rain.R2:0.00}).";
        yield return $"For `prospect --rain-mm`: --runoff-coefficient {coefficient.Intercept:G6},{coefficient.Slope:G4},"
            + $"{region.Gauges.Min(gauge => gauge.RainM3s):G3},{region.Gauges.Max(gauge => gauge.RainM3s):G3} (R² {coefficient.R2:0.00}).";
        foreach (
            var (form, dimensionless) in new[]
            {
                (CurveForm.Logarithmic, false),
                (CurveForm.Exponential, false),
                (CurveForm.Logarithmic, true),
                (CurveForm.Exponential, true),
            }
        )
        {
            var (first, second) = region.RegressCoefficients(form, dimensionless);
            yield return $"{(dimensionless ? "Q / mean" : "Q")} = {new CurveFit(form, []).Formula}, with c1 = {first.Intercept:G4} {Term(first.Slope)}·A and c2 = {second.Intercept:G4} {Term(second.Slope)}·A.";
        }
    }

    private static string Term(double value) => $"{(value < 0 ? '−' : '+')} {Math.Abs(value):G5}";
}
