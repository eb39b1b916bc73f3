using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;

namespace HydroStream.Siting.Regional;

/// <summary>The regressions on area of the two coefficients of a fitted duration curve.</summary>
internal readonly record struct CoefficientLines(Regression First, Regression Second);

/// <summary>Estimates duration curves for ungauged places from a region's gauges.</summary>
internal sealed class Region(IReadOnlyList<RegionalGauge> gauges, RegionalRules rules)
{
    /// <summary>The millions of cubic metres that 1 m³/s carries in a day.</summary>
    public const double McmPerM3sDay = 0.0864;

    private const int DaysPerYear = 365;
    private const int MinGaugesForArea = 3;
    private const int MinGaugesForAreaAndRain = 4;

    private static readonly int[] MonthDays = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

    public IReadOnlyList<RegionalGauge> Gauges => gauges;

    /// <summary>The regression of ln mean flow on ln area.</summary>
    public Regression MeanOnArea =>
        field ??= Regression.Line(
            gauges.Select(gauge => new RegressionPoint(Math.Log(gauge.AreaKm2), Math.Log(gauge.MeanM3s)))
        );

    /// <summary>
    /// The regression of ln mean flow on ln area and ln rain. It is NaN unless there are four gauges or more, and all
    /// have their rain.
    /// </summary>
    public Regression MeanOnAreaAndRain => field ??= RegressMeanOnAreaAndRain();

    /// <summary>The regression of the runoff coefficient on the catchment's rain, taken as a flow.</summary>
    public Regression CoefficientOnRain =>
        Regression.Line(gauges.Select(gauge => new RegressionPoint(gauge.RainM3s, gauge.MeanM3s / gauge.RainM3s)));

    /// <summary>Gives each month's share of a year's volume.</summary>
    public static double[] MonthRatios(double[] meansM3s)
    {
        double[] volumes = [.. meansM3s.Zip(MonthDays, (flowM3s, days) => flowM3s * days)];
        var total = volumes.Sum();
        return Array.ConvertAll(volumes, volume => volume / total);
    }

    public static double[] MonthlyFlowsM3s(double annualMcm, double[] ratios) =>
        [.. ratios.Zip(MonthDays, (ratio, days) => annualMcm * ratio / (days * McmPerM3sDay))];

    /// <summary>Gives the flow on Rojanamon's regional curve, which may be negative.</summary>
    public static double RegressedFlow(CurveForm form, CoefficientLines lines, double areaKm2, double exceedancePct) =>
        new CurveFit(form, [lines.First.At(areaKm2), lines.Second.At(areaKm2)]).At(exceedancePct);

    /// <summary>Regresses each of the two coefficients of the gauges' fitted curves on area.</summary>
    public CoefficientLines RegressCoefficients(CurveForm form, bool dimensionless)
    {
        // The second coefficient of an exponential curve is its rate of decay, which does not scale with flow.
        var isLogarithmic = form == CurveForm.Logarithmic;
        return new CoefficientLines(
            Regress(index: 0, perMeanFlow: dimensionless),
            Regress(index: 1, perMeanFlow: dimensionless && isLogarithmic)
        );

        Regression Regress(int index, bool perMeanFlow) =>
            Regression.Line(
                gauges.Select(gauge => new RegressionPoint(gauge.AreaKm2, Coefficient(gauge, index, perMeanFlow)))
            );

        double Coefficient(RegionalGauge gauge, int index, bool perMeanFlow)
        {
            var fit = isLogarithmic ? gauge.Logarithmic : gauge.Exponential;
            return perMeanFlow ? fit.Coefficients[index] / gauge.MeanM3s : fit.Coefficients[index];
        }
    }

    /// <summary>
    /// Picks the gauge that the user named, or else the preferred gauge that is nearest in area, or else the one with
    /// the longest record.
    /// </summary>
    public RegionalGauge ChooseSourceGauge(double areaKm2, Func<RegionalGauge, bool>? isPreferred = null)
    {
        var preferred = isPreferred is null ? gauges : gauges.Where(isPreferred);
        return gauges.FirstOrDefault(gauge => gauge.Id == rules.Source)
            ?? preferred.MinBy(gauge => Math.Abs(Math.Log(areaKm2 / gauge.AreaKm2)))
            ?? gauges.OrderByDescending(gauge => gauge.Years).First();
    }

    /// <summary>Returns null where the method does not apply, or gives no falling curve.</summary>
    public FlowCurve? EstimateCurve(RegionalMethod method, double areaKm2, double? rainMm)
    {
        var curve = method switch
        {
            RegionalMethod.AreaRatio => ByAreaRatio(areaKm2),
            RegionalMethod.MonthlyRatios => ByMonthlyRatios(areaKm2),
            RegionalMethod.Logarithmic => ByRegression(CurveForm.Logarithmic, areaKm2, dimensionless: false),
            RegionalMethod.Exponential => ByRegression(CurveForm.Exponential, areaKm2, dimensionless: false),
            RegionalMethod.DimensionlessLogarithmic => ByRegression(
                CurveForm.Logarithmic,
                areaKm2,
                dimensionless: true
            ),
            RegionalMethod.DimensionlessExponential => ByRegression(
                CurveForm.Exponential,
                areaKm2,
                dimensionless: true
            ),
            _ => ByHughesSmakhtin(areaKm2, rainMm),
        };
        var isUsable = curve is not null && curve.At(1) > 0 && curve.At(1) >= curve.At(100);
        return isUsable ? curve : null;
    }

    /// <summary>Gives each gauge's error (ER) when it is predicted from the others; NaN if it cannot be.</summary>
    public double[] LeaveOneOutErrorsPct(RegionalMethod method) =>
        [.. gauges.Select(gauge => LeftOutErrorPct(gauge, method))];

    private double LeftOutErrorPct(RegionalGauge gauge, RegionalMethod method)
    {
        if (gauges.Count < 2)
        {
            return double.NaN;
        }
        var others = new Region([.. gauges.Where(other => !ReferenceEquals(other, gauge))], rules);
        var predicted = others.EstimateCurve(method, gauge.AreaKm2, gauge.RainMm);
        return predicted?.ErrorPct(gauge.Curve) ?? double.NaN;
    }

    private FlowCurve? ByAreaRatio(double areaKm2)
    {
        var source = ChooseSourceGauge(areaKm2, IsWithinLimits);
        return IsWithinLimits(source) ? source.Curve.ScaledBy(areaKm2 / source.AreaKm2) : null;

        bool IsWithinLimits(RegionalGauge gauge)
        {
            var ratio = areaKm2 / gauge.AreaKm2;
            return ratio >= rules.LeastAreaRatio && ratio <= rules.MostAreaRatio;
        }
    }

    private FlowCurve? ByMonthlyRatios(double areaKm2)
    {
        var source = ChooseSourceGauge(areaKm2, gauge => gauge.Years > rules.LongRecordYears);
        var ratios = MonthRatios(source.MonthMeansM3s);
        var meanM3s = MeanFromAreaM3s(areaKm2);
        var hasEveryMonth = ratios.Length == MonthDays.Length && double.IsFinite(ratios.Sum());
        if (!hasEveryMonth || !double.IsFinite(meanM3s))
        {
            return null;
        }
        var annualMcm = meanM3s * DaysPerYear * McmPerM3sDay;
        return FlowCurve.OfMonths(MonthlyFlowsM3s(annualMcm, ratios));
    }

    private FlowCurve ByRegression(CurveForm form, double areaKm2, bool dimensionless)
    {
        var lines = RegressCoefficients(form, dimensionless);
        var scale = dimensionless ? MeanFromAreaM3s(areaKm2) : 1;
        return FlowCurve.Tabulate(FlowCurve.Percents, pct =>
            Math.Max(RegressedFlow(form, lines, areaKm2, pct), 0) * scale
        );
    }

    private FlowCurve ByHughesSmakhtin(double areaKm2, double? rainMm)
    {
        var meanShape = FlowCurve.Tabulate(DurationCurveTransfer.ExceedancesPct, pct =>
            gauges.Average(gauge => gauge.Curve.At(pct) / gauge.MeanM3s)
        );
        return meanShape.ScaledBy(SiteMeanM3s(areaKm2, rainMm));
    }

    /// <summary>Takes the best estimate of a site's mean flow that the gauges allow.</summary>
    private double SiteMeanM3s(double areaKm2, double? rainMm)
    {
        var fromAreaAndRain =
            rainMm is not null && double.IsFinite(MeanOnAreaAndRain.R2)
                ? Math.Exp(MeanOnAreaAndRain.At(Math.Log(areaKm2), Math.Log(rainMm.Value)))
                : double.NaN;
        var fromArea = gauges.Count >= MinGaugesForArea ? MeanFromAreaM3s(areaKm2) : double.NaN;
        var inProportionToArea = areaKm2 * gauges.Average(gauge => gauge.MeanM3s / gauge.AreaKm2);
        double[] bestFirst = [fromAreaAndRain, fromArea, inProportionToArea];
        return bestFirst.First(double.IsFinite);
    }

    private double MeanFromAreaM3s(double areaKm2) => Math.Exp(MeanOnArea.At(Math.Log(areaKm2)));

    private Regression RegressMeanOnAreaAndRain()
    {
        if (gauges.Count < MinGaugesForAreaAndRain)
        {
            return Regression.Of([]);
        }
        return Regression.Of([
            .. gauges.Select(gauge => new RegressionCase(Predictors(gauge), Math.Log(gauge.MeanM3s))),
        ]);

        static double[] Predictors(RegionalGauge gauge) =>
            [Math.Log(gauge.AreaKm2), Math.Log(gauge.RainMm ?? double.NaN)];
    }
}
