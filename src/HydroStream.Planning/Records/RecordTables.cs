using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;

namespace HydroStream.Planning.Records;

/// <summary>The tables that the `record` command writes.</summary>
internal static class RecordTables
{
    public static Table Duration(RecordStudy study) =>
        Duration(FlowCurve.Ranked(study.Station.FiniteValues()), study.Station.Quantity.ColumnName());

    public static Table Duration(FlowCurve curve, string column = "flow_m3s") =>
        Table.Of(FlowCurve.Percents).Number("exceedance_pct", pct => pct).Number(column, pct => curve.At(pct));

    public static Table Months(RecordStudy study) =>
        Table
            .Of(study.Filled?.Months ?? [])
            .Text("month", month =>
                $"{month.Key / UnitFactors.MonthsPerYear}-{month.Key % UnitFactors.MonthsPerYear + 1:00}"
            )
            .Number(study.Station.Quantity.ColumnName(), month => month.Value.Value)
            .Text("origin", month => month.Value.Filling.ToSnakeCase());

    public static Table Years(RecordStudy study) =>
        Table
            .Of(study.Years)
            .Exact("year", year => year.Key)
            .Number(study.Station.Quantity.ColumnName(), year => year.Value);
}
