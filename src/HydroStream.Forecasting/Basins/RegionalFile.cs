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
        var (area, exceedance, flow, fitted) = (
            table.RequireColumn("area_km2"),
            table.RequireColumn("exceedance_pct"),
            table.RequireColumn("flow_m3s"),
            table.FindColumn("fitted")
        );
        return new([
            .. table
                .Rows.GroupBy(row => table.RequiredNumber(row, area))
                .OrderBy(rows => rows.Key)
                .Select(rows =>
                {
                    var points = rows.Select(row =>
                            (Pct: table.RequiredNumber(row, exceedance), M3s: table.RequiredNumber(row, flow))
                        )
                        .OrderBy(point => point.Pct)
                        .ToList();
                    return
                        rows.Key > 0
                        && points is [{ Pct: >= 0 }, .., { Pct: <= 100, M3s: >= 0 }]
                        && points
                            .Zip(points.Skip(1))
                            .All(pair => pair.First.Pct < pair.Second.Pct && pair.First.M3s >= pair.Second.M3s)
                        ? new AreaCurve(
                            rows.Key,
                            new FlowCurve(
                                [.. points.Select(point => point.Pct)],
                                [.. points.Select(point => point.M3s)]
                            ),
                            fitted < 0 || rows.First()[fitted] != "no"
                        )
                        : throw table.Error(
                            rows.First(),
                            "each area needs two or more points whose flow falls as exceedance rises from 0 to 100. `hydrostream regional` writes such a file."
                        );
                }),
        ]);
    }
}
