using HydroStream.Configuration;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Planning.Html;

namespace HydroStream.Planning.Records;

/// <summary>The charts in the report of the `record` command.</summary>
internal static class RecordPlots
{
    public static Plot Months(MonthlyRecord record, string unit)
    {
        var measured = new List<PlotPoint>();
        var filled = new List<PlotPoint>();
        foreach (var (index, month) in record.Months)
        {
            var point = new PlotPoint((double)index / UnitFactors.MonthsPerYear, month.Value);
            if (month.Filling == Filling.Measured)
            {
                measured.Add(point);
            }
            else
            {
                measured.Add(PlotPoint.Gap);
                filled.Add(point);
            }
        }
        return new Plot("By month", xLabel: "", unit) { Width = Plot.FullWidth, FormatX = year => $"{year:0.##}" }
            .Add("measured", Mark.Line, measured, size: 1.1)
            .Add("filled", Mark.Dots, filled);
    }

    public static Plot Years(RecordStudy study, OutlierScreening screening)
    {
        var firstYear = study.Years.Keys.First();
        var lastYear = study.Years.Keys.Last();
        PlotPoint[] HorizontalLine(double y) => [new(firstYear, y), new(lastYear, y), PlotPoint.Gap];

        var (kept, limits) = screening;
        var outliers = study.Years.Where(year => !kept.ContainsKey(year.Key));
        return new Plot("By year", xLabel: "", study.Station.Unit) { FormatX = year => $"{year:0.#}" }
            .Add("year", Mark.Dots, kept.Select(year => new PlotPoint(year.Key, year.Value)))
            .Add("outlier", Mark.Dots, outliers.Select(year => new PlotPoint(year.Key, year.Value)), size: 2.5)
            .Add("limits", Mark.Dashes, HorizontalLine(limits.Lower).Concat(HorizontalLine(limits.Upper)));
    }

    public static Plot DoubleMassCurve(DoubleMass curve) =>
        new Plot("Double mass", "Neighbours' running total", "The station's")
            .Add("years", Mark.Dots, curve.Points.Select(point => new PlotPoint(point.X, point.Y)))
            .Add("straight", Mark.Dashes, curve.Points.Select(point => new PlotPoint(point.X, curve.Line.At(point.X))));

    public static Plot DurationCurve(FlowCurve curve, List<CurveFit> fits, List<double> values, string unit)
    {
        var lowestPositive = values.Where(value => value > 0).DefaultIfEmpty(1).Min();
        var plot = new Plot("Duration curve", DurationPlot.ExceedanceLabel, unit)
        {
            Width = Plot.FullWidth,
            Height = DurationPlot.Height,
            LogY = true,
            LowestY = Math.Log10(lowestPositive / 2),
        };
        plot.Add("record", Mark.Dots, DurationPlot.Points(curve.At));
        foreach (var fit in fits)
        {
            plot.Add(fit.Form.ToSnakeCase(), Mark.Line, DurationPlot.Points(fit.At), size: 1.2);
        }
        return plot;
    }
}
