using HydroStream.Hydrology.Duration;

namespace HydroStream.Siting.Regional;

/// <summary>A region's result in a form that needs none of its gauges: curves for rising areas, and which of them lie in the fitted range.</summary>
internal sealed record RegionalCurves(IReadOnlyList<(double AreaKm2, FlowCurve Curve, bool Fitted)> Rows)
{
    /// <summary>Flow per km² is interpolated by the logarithm of area, and held beyond the table.</summary>
    public FlowCurve At(double areaKm2)
    {
        var (below, above) = Around(areaKm2);
        var along = below == above ? 0 : Math.Log(areaKm2 / below.AreaKm2) / Math.Log(above.AreaKm2 / below.AreaKm2);
        return FlowCurve.Tabulate(FlowCurve.Percents, pct =>
            areaKm2 * double.Lerp(below.Curve.At(pct) / below.AreaKm2, above.Curve.At(pct) / above.AreaKm2, along)
        );
    }

    public bool IsFitted(double areaKm2) =>
        Around(areaKm2) is ({ Fitted: true }, { Fitted: true })
        && areaKm2 >= Rows[0].AreaKm2
        && areaKm2 <= Rows[^1].AreaKm2;

    private (
        (double AreaKm2, FlowCurve Curve, bool Fitted) Below,
        (double AreaKm2, FlowCurve Curve, bool Fitted) Above
    ) Around(double areaKm2) =>
        (
            Rows.LastOrDefault(row => row.AreaKm2 <= areaKm2, Rows[0]),
            Rows.FirstOrDefault(row => row.AreaKm2 >= areaKm2, Rows[^1])
        );
}
