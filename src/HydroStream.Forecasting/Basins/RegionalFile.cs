using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;
using HydroStream.Siting.Regional;

namespace HydroStream.Forecasting.Basins;

/// <summary>regional.csv: a duration curve for each of a range of areas.</summary>
internal static class RegionalFile
{
    public static Table Of(RegionalCurves curves, string method) =>
        Table
            .Of(curves.Rows.SelectMany(row => FlowCurve.Percents.Select(pct => (Row: row, Pct: pct))))
            .Number("area_km2", one => one.Row.AreaKm2)
            .Number("exceedance_pct", one => one.Pct)
            .Number("flow_m3s", one => one.Row.Curve.At(one.Pct))
            .Text("fitted", one => one.Row.IsFitted ? "yes" : "no")
            .Text("method", _ => method);

    public static RegionalCurves Read(string path)
    {
        var table = PlainTable.Read(path);
        var areaColumn = table.RequireColumn("area_km2");
        var exceedanceColumn = table.RequireColumn("exceedance_pct");
        var flowColumn = table.RequireColumn("flow_m3s");
        var fittedColumn = table.FindColumn("fitted");

        var curves = new List<AreaCurve>();
        foreach (var rows in table.Rows.GroupBy(row => table.RequiredNumber(row, areaColumn)).OrderBy(area => area.Key))
        {
            var points = rows.Select(row => new CurvePoint(
                    table.RequiredNumber(row, exceedanceColumn),
                    table.RequiredNumber(row, flowColumn)
                ))
                .OrderBy(point => point.Pct)
                .ToList();
            var isValid = rows.Key > 0 && IsDurationCurve(points);
            if (!isValid)
            {
                throw table.Error(
                    rows.First(),
                    "each area needs two or more points whose flow falls as exceedance rises from 0 to 100. "
                        + "`hydrostream regional` writes such a file."
                );
            }
            var curve = new FlowCurve([.. points.Select(point => point.Pct)], [.. points.Select(point => point.M3s)]);
            var isFitted = fittedColumn < 0 || rows.First()[fittedColumn] != "no";
            curves.Add(new AreaCurve(rows.Key, curve, isFitted));
        }
        return new RegionalCurves([.. curves]);
    }

    private static bool IsDurationCurve(List<CurvePoint> points)
    {
        var isWithinBounds = points is [{ Pct: >= 0 }, .., { Pct: <= 100, M3s: >= 0 }];
        var neighbours = points.Zip(points.Skip(1));
        return isWithinBounds
            && neighbours.All(pair => pair.First.Pct < pair.Second.Pct && pair.First.M3s >= pair.Second.M3s);
    }

    private readonly record struct CurvePoint(double Pct, double M3s);
}
