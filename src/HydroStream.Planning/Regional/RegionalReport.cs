using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;
using HydroStream.Planning.Html;
using HydroStream.Siting.Regional;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Regional;

/// <summary>The report of the `regional` command.</summary>
internal static class RegionalReport
{
    private const int MinGaugesToCompare = 5;
    private const int DaysPerYear = 365;

    public static HtmlReport Of(RegionalStudy study)
    {
        var curve = study.Curve;
        var errorPct = study.MeanErrorPct(study.Recommended);
        var errorClause = double.IsNaN(errorPct)
            ? ""
            : $", whose error at a gauge left out is {errorPct:0.#} % on average";
        var report = new HtmlReport($"A duration curve for {Figure(study.AreaKm2)} km²")
            .Text($"Recommended: {study.Recommended.ToSnakeCase()}{errorClause}.")
            .Text(
                $"By {study.Method.ToSnakeCase()}, the mean flow is {Figure(curve.MeanM3s)} m³/s, "
                    + $"Q30 {Figure(curve.At(30))}, Q50 {Figure(curve.At(50))} and Q95 {Figure(curve.At(95))}."
            )
            .Notes(Warnings(study))
            .Heading("The methods, with each gauge left out in turn")
            .Text("ER is the error of a whole curve in percent; high flows weigh most in it. Flows are the site's.")
            .Table(MethodsTable(study))
            .Plot(MethodsPlot(study))
            .Heading("The gauges")
            .Table(GaugesTable(study))
            .Heading("The fits");

        // A fit that the gauges do not support has NaN among its coefficients.
        foreach (var equation in Equations(study.Region).Where(text => !text.Contains("NaN", StringComparison.Ordinal)))
        {
            report.Text(equation);
        }
        var sourceId = study.TransferRecord().SourceId;
        return report.Text($"series.csv is the record of {sourceId}, moved to the site through the two curves.");
    }

    private static IEnumerable<string> Warnings(RegionalStudy study)
    {
        var gauges = study.Region.Gauges;
        if (study.AreaKm2 < study.MinAreaKm2 || study.AreaKm2 > study.MaxAreaKm2)
        {
            yield return $"{Figure(study.AreaKm2)} km² is outside the fitted range of "
                + $"{Figure(study.MinAreaKm2)} to {Figure(study.MaxAreaKm2)} km², so the error may be far larger.";
        }
        var minRainMm = gauges.Min(gauge => gauge.RainMm);
        var maxRainMm = gauges.Max(gauge => gauge.RainMm);
        if (study.Settings.RainMm < minRainMm || study.Settings.RainMm > maxRainMm)
        {
            yield return $"That rain is outside the fitted range of {minRainMm:0} to {maxRainMm:0} mm.";
        }
        var siteHasRain = study.Settings.RainMm is not null;
        var regionHasRainFit = double.IsFinite(study.Region.MeanOnAreaAndRain.R2);
        if (siteHasRain != regionHasRainFit)
        {
            yield return "Rain is not used for the site: that needs both --rain-mm "
                + "and four gauges or more with rain_mm.";
        }
        if (gauges.Count < MinGaugesToCompare)
        {
            var noun = gauges.Count > 1 ? "gauges" : "gauge";
            yield return $"With {gauges.Count} {noun}, the comparison of methods means little.";
        }
    }

    private static Table<RegionalMethod> MethodsTable(RegionalStudy study) =>
        Table
            .Of(study.ErrorsPct.Keys)
            .Text("method", method => method.ToSnakeCase())
            .Number("mean_er_pct", method => study.MeanErrorPct(method))
            .Number("gauges_served", method => study.ErrorsPct[method].Count(double.IsFinite))
            .Number("q30_m3s", method => study.CurveBy(method)?.At(30))
            .Number("q95_m3s", method => study.CurveBy(method)?.At(95));

    private static Plot MethodsPlot(RegionalStudy study)
    {
        var plot = new Plot("The site's curve by each method", DurationPlot.ExceedanceLabel, "Flow, m³/s")
        {
            Width = FullWidth,
            Height = DurationPlot.Height,
            LogY = true,
        };
        foreach (var method in study.ErrorsPct.Keys)
        {
            if (study.CurveBy(method) is { } curve)
            {
                var name = method.ToSnakeCase().Replace("dimensionless_", "dim. ");
                var isChosen = method == study.Method;
                var mark = isChosen ? Mark.Line : Mark.Dashes;
                plot.Add(name, mark, DurationPlot.Points(curve.At), size: isChosen ? 3 : 1.3);
            }
        }
        return plot;
    }

    private static Table<int> GaugesTable(RegionalStudy study)
    {
        var gauges = study.Region.Gauges;
        return Table
            .Of(Enumerable.Range(0, gauges.Count))
            .Text("gauge", i => gauges[i].Id)
            .Number("area_km2", i => gauges[i].AreaKm2)
            .Number("years", i => gauges[i].Years)
            .Number("mean_m3s", i => gauges[i].MeanM3s)
            .Number("rain_mm", i => gauges[i].RainMm)
            .Number("er_pct", i => study.ErrorsPct[study.Method][i]);
    }

    private static IEnumerable<string> Equations(Region region)
    {
        var onArea = region.MeanOnArea;
        var factorM3s = Math.Exp(onArea.Intercept);
        var factorMcmPerYear = factorM3s * DaysPerYear * Region.McmPerM3sDay;
        yield return $"Mean flow = {factorM3s:G4}·A^{onArea.Slope:0.0000} m³/s, "
            + $"or {factorMcmPerYear:G4}·A^{onArea.Slope:0.0000} million m³ a year (R² {onArea.R2:0.00}).";

        var withRain = region.MeanOnAreaAndRain;
        yield return $"ln mean flow = {withRain.Intercept:G5} {Signed(withRain.Slope)}·ln A "
            + $"{Signed(withRain.Coefficients[^1])}·ln rain (R² {withRain.R2:0.00}).";

        var runoff = region.CoefficientOnRain;
        var minRainM3s = region.Gauges.Min(gauge => gauge.RainM3s);
        var maxRainM3s = region.Gauges.Max(gauge => gauge.RainM3s);
        yield return $"For `prospect --rain-mm`: --runoff-coefficient {runoff.Intercept:G6},{runoff.Slope:G4},"
            + $"{minRainM3s:G3},{maxRainM3s:G3} (R² {runoff.R2:0.00}).";

        yield return CurveEquation(region, CurveForm.Logarithmic, dimensionless: false);
        yield return CurveEquation(region, CurveForm.Exponential, dimensionless: false);
        yield return CurveEquation(region, CurveForm.Logarithmic, dimensionless: true);
        yield return CurveEquation(region, CurveForm.Exponential, dimensionless: true);
    }

    private static string CurveEquation(Region region, CurveForm form, bool dimensionless)
    {
        var (first, second) = region.RegressCoefficients(form, dimensionless);
        var variable = dimensionless ? "Q / mean" : "Q";
        var formula = new CurveFit(form, Coefficients: []).Formula;
        return $"{variable} = {formula}, with c1 = {first.Intercept:G4} {Signed(first.Slope)}·A "
            + $"and c2 = {second.Intercept:G4} {Signed(second.Slope)}·A.";
    }

    private static string Signed(double value) => $"{(value < 0 ? '−' : '+')} {Math.Abs(value):G5}";
}
