using HydroStream.Hydrology.Duration;

namespace HydroStream.Siting.Regional;

/// <summary>The duration curve for one area, and whether that area lies in the range that was fitted.</summary>
internal readonly record struct AreaCurve(double AreaKm2, FlowCurve Curve, bool IsFitted);

/// <summary>A region's result in a form that needs none of its gauges: a table of curves for rising areas.</summary>
internal sealed record RegionalCurves(IReadOnlyList<AreaCurve> Rows)
{
    /// <summary>Flow per km² is interpolated by the logarithm of area, and held constant beyond the table.</summary>
    public FlowCurve At(double areaKm2)
    {
        var below = RowBelow(areaKm2);
        var above = RowAbove(areaKm2);
        var fraction = below == above ? 0 : Math.Log(areaKm2 / below.AreaKm2) / Math.Log(above.AreaKm2 / below.AreaKm2);
        return FlowCurve.Tabulate(FlowCurve.Percents, pct =>
            areaKm2 * double.Lerp(below.Curve.At(pct) / below.AreaKm2, above.Curve.At(pct) / above.AreaKm2, fraction)
        );
    }

    public bool IsFitted(double areaKm2)
    {
        var isInTable = areaKm2 >= Rows[0].AreaKm2 && areaKm2 <= Rows[^1].AreaKm2;
        return isInTable && RowBelow(areaKm2).IsFitted && RowAbove(areaKm2).IsFitted;
    }

    private AreaCurve RowBelow(double areaKm2) => Rows.LastOrDefault(row => row.AreaKm2 <= areaKm2, Rows[0]);

    private AreaCurve RowAbove(double areaKm2) => Rows.FirstOrDefault(row => row.AreaKm2 >= areaKm2, Rows[^1]);
}
