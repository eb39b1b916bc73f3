using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;

namespace HydroStream.Siting.Regional;

internal enum RegionalMethod
{
    AreaRatio,
    MonthlyRatios,
    Logarithmic,
    Exponential,
    DimensionlessLogarithmic,
    DimensionlessExponential,
    HughesSmakhtin,
}

/// <summary>The constants of the regional methods.</summary>
internal record RegionalRules
{
    [
        Description("The least ratio of the site's area to a gauge's at which the area ratio holds. Default: 0.5."),
        Range(0.0, 1)
    ]
    public double LeastAreaRatio { get; init; } = 0.5;

    [Description("The largest such ratio. Default: 1.5."), Range(1.0, 1000)]
    public double MostAreaRatio { get; init; } = 1.5;

    [
        Description(
            "A gauge gives the monthly ratios if it has more years than this; failing that, the longest does. Default: 40."
        ),
        Range(0.0, 1000)
    ]
    public double LongRecordYears { get; init; } = 40;

    [Description(
        "The gauge that gives the area ratio, the monthly ratios and the series. Default: the nearest in area."
    )]
    public string? Source { get; init; }
}

/// <summary>A gauge as the regional methods see it.</summary>
/// <param name="Id">Its name.</param>
/// <param name="AreaKm2">Its catchment.</param>
/// <param name="RainMm">That catchment's mean annual rain, if known.</param>
/// <param name="MeanM3s">Its mean flow.</param>
/// <param name="Curve">Its duration curve.</param>
internal sealed record RegionalGauge(string Id, double AreaKm2, double? RainMm, double MeanM3s, FlowCurve Curve)
{
    public double Years { get; init; }

    /// <summary>All the rain that falls on the catchment; NaN if unknown.</summary>
    public double RainM3s => RunoffCoefficient.AsFlowM3s(AreaKm2 * RainMm ?? double.NaN);

    /// <summary>From January.</summary>
    public double[] MonthMeansM3s { get; init; } = [];

    public CurveFit Logarithmic { get; init; } = CurveFit.Of(CurveForm.Logarithmic, Curve);

    public CurveFit Exponential { get; init; } = CurveFit.Of(CurveForm.Exponential, Curve);
}

/// <summary>Duration curves for ungauged places, from a region's gauges.</summary>
internal sealed class Region(IReadOnlyList<RegionalGauge> gauges, RegionalRules rules)
{
    public const double McmPerM3sDay = 0.0864;

    private static readonly int[] MonthDays = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

    public IReadOnlyList<RegionalGauge> Gauges => gauges;

    /// <summary>ln of the mean flow on ln of the area.</summary>
    public Regression MeanOnArea =>
        field ??= Regression.Line(
            gauges.Select(gauge => new RegressionPoint(Math.Log(gauge.AreaKm2), Math.Log(gauge.MeanM3s)))
        );

    /// <summary>ln of the mean flow on ln of the area and of the rain; NaN unless four gauges or more all have their rain.</summary>
    public Regression MeanOnAreaAndRain =>
        field ??= Regression.Of(
            gauges.Count < 4
                ? []
                :
                [
                    .. gauges.Select(gauge => new RegressionCase(
                        [Math.Log(gauge.AreaKm2), Math.Log(gauge.RainMm ?? double.NaN)],
                        Math.Log(gauge.MeanM3s)
                    )),
                ]
        );

    /// <summary>The runoff coefficient on the rain that falls, as a flow.</summary>
    public Regression CoefficientOnRain =>
        Regression.Line(gauges.Select(gauge => new RegressionPoint(gauge.RainM3s, gauge.MeanM3s / gauge.RainM3s)));

    /// <summary>Each month's share of a year's volume.</summary>
    public static double[] MonthRatios(double[] meansM3s)
    {
        double[] volumes = [.. meansM3s.Zip(MonthDays, (flow, days) => flow * days)];
        return Array.ConvertAll(volumes, volume => volume / volumes.Sum());
    }

    public static double[] MonthlyFlowsM3s(double annualMcm, double[] ratios) =>
        [.. ratios.Zip(MonthDays, (ratio, days) => annualMcm * ratio / (days * McmPerM3sDay))];

    /// <summary>A curve's two coefficients, each regressed on area.</summary>
    public (Regression First, Regression Second) Lines(CurveForm form, bool dimensionless)
    {
        Regression Line(int i) =>
            Regression.Line(
                gauges.Select(gauge => new RegressionPoint(
                    gauge.AreaKm2,
                    (form == CurveForm.Logarithmic ? gauge.Logarithmic : gauge.Exponential).Coefficients[i]
                        / (dimensionless && (i == 0 || form == CurveForm.Logarithmic) ? gauge.MeanM3s : 1)
                ))
            );
        return (Line(0), Line(1));
    }

    /// <summary>Rojanamon's regional curve, before it is held above zero.</summary>
    public static double Regressed(
        CurveForm form,
        (Regression First, Regression Second) lines,
        double areaKm2,
        double exceedancePct
    ) => new CurveFit(form, [lines.First.At(areaKm2), lines.Second.At(areaKm2)]).At(exceedancePct);

    public RegionalGauge Nearest(double areaKm2, Func<RegionalGauge, bool>? preferred = null) =>
        gauges.FirstOrDefault(gauge => gauge.Id == rules.Source)
        ?? gauges.Where(preferred ?? (_ => true)).MinBy(gauge => Math.Abs(Math.Log(areaKm2 / gauge.AreaKm2)))
        ?? gauges.OrderByDescending(gauge => gauge.Years).First();

    /// <summary>Null where the method does not apply, or gives no falling curve.</summary>
    public FlowCurve? Curve(RegionalMethod method, double areaKm2, double? rainMm)
    {
        var meanM3s = Math.Exp(MeanOnArea.At(Math.Log(areaKm2)));
        bool InLimits(RegionalGauge gauge) =>
            areaKm2 / gauge.AreaKm2 >= rules.LeastAreaRatio && areaKm2 / gauge.AreaKm2 <= rules.MostAreaRatio;
        FlowCurve OnArea(CurveForm form, bool dimensionless)
        {
            var lines = Lines(form, dimensionless);
            return FlowCurve.Tabulate(FlowCurve.Percents, pct =>
                Math.Max(Regressed(form, lines, areaKm2, pct), 0) * (dimensionless ? meanM3s : 1)
            );
        }
        var curve = method switch
        {
            RegionalMethod.AreaRatio => Nearest(areaKm2, InLimits) is var gauge && InLimits(gauge)
                ? gauge.Curve.Times(areaKm2 / gauge.AreaKm2)
                : null,
            RegionalMethod.MonthlyRatios => MonthRatios(
                Nearest(areaKm2, gauge => gauge.Years > rules.LongRecordYears).MonthMeansM3s
            )
                is { Length: 12 } ratios
            && double.IsFinite(ratios.Sum() + meanM3s)
                ? FlowCurve.OfMonths(MonthlyFlowsM3s(meanM3s * 365 * McmPerM3sDay, ratios))
                : null,
            RegionalMethod.Logarithmic or RegionalMethod.DimensionlessLogarithmic => OnArea(
                CurveForm.Logarithmic,
                method != RegionalMethod.Logarithmic
            ),
            RegionalMethod.Exponential or RegionalMethod.DimensionlessExponential => OnArea(
                CurveForm.Exponential,
                method != RegionalMethod.Exponential
            ),
            _ => FlowCurve
                .Tabulate(Transfer.Points, pct => gauges.Average(gauge => gauge.Curve.At(pct) / gauge.MeanM3s))
                .Times(SiteMeanM3s(areaKm2, rainMm)),
        };
        return curve is not null && curve.At(1) > 0 && curve.At(1) >= curve.At(100) ? curve : null;
    }

    /// <summary>Each gauge's ER when it is predicted from the others; NaN where the method gives nothing.</summary>
    public double[] LeftOutErrorsPct(RegionalMethod method) =>
        [
            .. gauges.Select(gauge =>
                gauges.Count < 2
                    ? double.NaN
                    : new Region([.. gauges.Where(other => !ReferenceEquals(other, gauge))], rules)
                        .Curve(method, gauge.AreaKm2, gauge.RainMm)
                        ?.ErrorPct(gauge.Curve)
                        ?? double.NaN
            ),
        ];

    /// <summary>From area and rain where both are known, else from area; with gauges too few for that, in proportion to it.</summary>
    private double SiteMeanM3s(double areaKm2, double? rainMm) =>
        new[]
        {
            rainMm is { } mm && double.IsFinite(MeanOnAreaAndRain.R2)
                ? Math.Exp(MeanOnAreaAndRain.At(Math.Log(areaKm2), Math.Log(mm)))
                : double.NaN,
            gauges.Count > 2 ? Math.Exp(MeanOnArea.At(Math.Log(areaKm2))) : double.NaN,
            areaKm2 * gauges.Average(gauge => gauge.MeanM3s / gauge.AreaKm2),
        }.First(double.IsFinite);
}
