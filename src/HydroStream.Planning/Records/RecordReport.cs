using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Planning.Html;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Records;

internal static class RecordReport
{
    public static HtmlReport Of(string name, RecordStudy study)
    {
        var (readings, unit) = (study.Own.Readings, study.Own.Quantity == Quantity.Flow ? "m³/s" : "mm");
        var values = Values(study);
        var report = new HtmlReport($"The record {name}")
            .Notes(study.Notes.Distinct())
            .Text(
                $"{values.Count:#,0} values of {study.Own.Quantity.DisplayName()} from {readings[0].Start:yyyy-MM-dd} to {readings[^1].End:yyyy-MM-dd}: "
                    + $"least {Figure(values.Min())}, mean {Figure(values.Average())}, most {Figure(values.Max())} {unit}."
            );
        Gaps(report, study, unit);
        Tests(report, study, unit);
        Neighbours(report, study);
        Curve(report, study, values, unit);
        return report;
    }

    public static IEnumerable<(string Name, Table Table)> Tables(RecordStudy study)
    {
        var column = study.Own.Quantity.ColumnName();
        yield return ("duration.csv", Duration(FlowCurve.Ranked(Values(study)), column));
        yield return (
            "months.csv",
            Table
                .Of(study.Filled?.Months ?? [])
                .Text("month", m => $"{m.Key / 12}-{m.Key % 12 + 1:00}")
                .Number(column, m => m.Value.Value)
                .Text("origin", m => m.Value.Filling.Snake())
        );
        yield return (
            "years.csv",
            Table.Of(study.Years).Exact("year", year => year.Key).Number(column, year => year.Value)
        );
    }

    public static Table Duration(FlowCurve curve, string column = "flow_m3s") =>
        Table.Of(FlowCurve.Percents).Number("exceedance_pct", pct => pct).Number(column, pct => curve.At(pct));

    private static List<double> Values(RecordStudy study) =>
        [.. study.Own.Readings.Select(reading => reading.Value).Where(double.IsFinite)];

    private static void Gaps(HtmlReport report, RecordStudy study, string unit)
    {
        if (study.Filled is not { } filled)
        {
            return;
        }
        var readings = study.Own.Readings.Where(reading => !double.IsNaN(reading.Value)).ToList();
        var step = readings
            .Zip(readings.Skip(1), (a, b) => b.Start - a.Start)
            .DefaultIfEmpty()
            .Order()
            .ElementAt((readings.Count - 1) / 2);
        var gaps = readings
            .Zip(readings.Skip(1), (a, b) => (From: a.End, Days: (b.Start - a.End).TotalDays))
            .Where(gap => gap.Days > (readings[0].End > readings[0].Start ? 0 : 1.5 * step.TotalDays))
            .ToList();
        int Count(Filling how) => filled.Months.Values.Count(month => month.Filling == how);
        report
            .Heading("Gaps")
            .Text(
                gaps.Count == 0
                    ? "There are no gaps."
                    : $"There are {gaps.Count} gaps, of {Figure(gaps.Sum(gap => gap.Days))} days in all; the longest is {Figure(gaps.Max(gap => gap.Days))} days from {gaps.MaxBy(gap => gap.Days).From:yyyy-MM-dd}."
            );
        if (filled.MissingShare > 0)
        {
            report
                .Text(
                    $"{filled.MissingShare * 100:0.#} % of the months lack data. {Count(Filling.OwnMean)} were filled with the station's own mean for the month, "
                        + $"{Count(Filling.InverseDistance)} from neighbours by inverse squared distance, and {Count(Filling.Missing)} could not be filled."
                )
                .Notes(
                    filled.MissingShare > study.Settings.OwnMeanShare && Count(Filling.OwnMean) > 0
                        ? "That is too many for the station's own means, which hide wet and dry years. Give a --neighbour."
                        : null
                );
        }
        report.Plot(
            new Plot("By month", "", unit) { Width = 970, FormatX = year => $"{year:0.##}" }
                .Add(
                    "measured",
                    Mark.Line,
                    filled.Months.Select(month =>
                        (month.Key / 12.0, month.Value.Filling == Filling.Measured ? month.Value.Value : double.NaN)
                    ),
                    1.1
                )
                .Add(
                    "filled",
                    Mark.Dots,
                    filled
                        .Months.Where(month => month.Value.Filling != Filling.Measured)
                        .Select(month => (month.Key / 12.0, month.Value.Value))
                )
        );
    }

    private static void Tests(HtmlReport report, RecordStudy study, string unit)
    {
        report.Heading("Tests of the years");
        if (study.Years.Count(year => year.Value > 0) < RecordStudy.LeastYears)
        {
            report.Text(
                $"There are {study.Years.Count} whole years, and the tests need {RecordStudy.LeastYears} that are not dry. No verdict can be given."
            );
            return;
        }
        var ((kept, limits), level) = (study.WithoutOutliers(), study.Settings.Significance);
        var outliers = study.Years.Where(year => !kept.ContainsKey(year.Key)).ToList();
        report.Text(
            outliers.Count == 0
                ? $"Grubbs-Beck: no outlier. All {kept.Count} years lie from {Figure(limits.Lower)} to {Figure(limits.Upper)} {unit}."
                : $"Grubbs-Beck: outlier{(outliers.Count > 1 ? "s" : "")} in {string.Join(", ", outliers.Select(year => $"{year.Key} ({Figure(year.Value)} {unit})"))}, left out of the tests below. "
                    + $"Check that against the source. The other {kept.Count} years lie from {Figure(limits.Lower)} to {Figure(limits.Upper)}."
        );
        var shift = MannWhitney.Of(
            [.. kept.Values],
            study.Settings.FirstYears < kept.Count ? study.Settings.FirstYears : null
        );
        report.Text(
            $"Mann-Whitney: {(shift.IsHomogeneous(level) ? "homogeneous" : "not homogeneous")}. The first {shift.FirstCount} years are "
                + $"{(shift.IsHomogeneous(level) ? "like the rest" : "unlike the rest, so the gauge or the catchment may have changed")} (U {shift.U}, z {shift.Z:0.00})."
        );
        var trend = Spearman.Of([.. kept.Values], level);
        report.Text(
            $"Spearman: {(!trend.HasTrend ? "no trend" : $"a {(trend.R > 0 ? "rising" : "falling")} trend, so the mean of the past may mislead")} "
                + $"(r {trend.R:0.000}, t {trend.T:0.00} against {trend.CriticalT:0.00})."
        );
        var (first, last) = (study.Years.Keys.First(), study.Years.Keys.Last());
        report.Plot(
            new Plot("By year", "", unit) { FormatX = year => $"{year:0.#}" }
                .Add("year", Mark.Dots, kept.Select(year => ((double)year.Key, year.Value)))
                .Add("outlier", Mark.Dots, outliers.Select(year => ((double)year.Key, year.Value)), 2.5)
                .Add(
                    "limits",
                    Mark.Dashes,
                    [
                        (first, limits.Lower),
                        (last, limits.Lower),
                        (double.NaN, 0),
                        (first, limits.Upper),
                        (last, limits.Upper),
                    ]
                )
        );
    }

    private static void Neighbours(HtmlReport report, RecordStudy study)
    {
        var shared = study
            .Years.Keys.Where(year =>
                study.NeighbourYears.Count > 0
                && study.NeighbourYears.TrueForAll(other => other.GetValueOrDefault(year) > 0)
            )
            .ToList();
        if (shared.Count < 3)
        {
            report.Text($"Double mass: no verdict. It needs a --neighbour that shares {RecordStudy.LeastYears} years.");
            return;
        }
        var mass = DoubleMass.Of(
            shared.ConvertAll(year => new DoubleMassYear(
                study.NeighbourYears.Average(other => other[year]),
                study.Years[year]
            ))
        );
        var verdict =
            mass.BendAt < 0 ? "too few shared years to see a bend"
            : mass.HasBend(study.Settings.Significance)
                ? $"inconsistent. From {shared[mass.BendAt]} on the station reads {mass.SlopeRatio:0.00} times what it did beside its neighbours"
            : "consistent with its neighbours";
        report
            .Text($"Double mass: {verdict} (slope {mass.Line.Slope:0.0000}, R² {mass.Line.R2:0.0000}).")
            .Plot(
                new Plot("Double mass", "Neighbours' running total", "The station's")
                    .Add("years", Mark.Dots, mass.Points.Select(point => (point.X, point.Y)))
                    .Add("straight", Mark.Dashes, mass.Points.Select(point => (point.X, mass.Line.At(point.X))))
            );
        if (
            RecordExtension.Of(study.Years, study.NeighbourYears, study.Settings.ExtensionR2) is
            { Years.Count: > 0 } extension
        )
        {
            report
                .Heading("Years from the neighbours")
                .Text(
                    extension.UsesRegression
                        ? $"By regression on them, with R² {extension.Fit.R2:0.000}."
                        : "The neighbours explain too little, so these are the station's mean."
                )
                .Table(
                    Table
                        .Of(extension.Years)
                        .Text("year", year => $"{year.Key}")
                        .Number(study.Own.Quantity.ColumnName(), year => year.Value)
                );
        }
    }

    private static void Curve(HtmlReport report, RecordStudy study, List<double> values, string unit)
    {
        var (curve, binned) = (
            FlowCurve.Ranked(values),
            study.Settings.BinsM3s.Count > 0 ? FlowCurve.Binned(values, study.Settings.BinsM3s) : null
        );
        var fits = Enum.GetValues<CurveForm>()
            .Select(form => CurveFit.Of(form, curve))
            .Where(fit => double.IsFinite(fit.R2))
            .ToList();
        var points = Table
            .Of([5, 10, 20, 30, 35, 50, 70, 90, 95])
            .Number("exceedance_pct", pct => pct)
            .Number(study.Own.Quantity.ColumnName(), pct => curve.At(pct));
        report
            .Heading("Duration curve")
            .Text("Of all values at their own step, with none filled or left out.")
            .Table(binned is null ? points : points.Number("by_classes", pct => binned.At(pct)));
        var plot = new Plot("Duration curve", "Exceeded, % of the time", unit)
        {
            Width = 970,
            Height = 380,
            LogY = true,
            LowestY = Math.Log10(values.Where(value => value > 0).DefaultIfEmpty(1).Min() / 2),
        }.Add("record", Mark.Dots, FlowCurve.Percents.Select(pct => (pct, curve.At(pct))));
        fits.ForEach(fit =>
            plot.Add(fit.Form.Snake(), Mark.Line, FlowCurve.Percents.Select(pct => (pct, fit.At(pct))), 1.2)
        );
        if (fits.MaxBy(fit => fit.R2) is { } best)
        {
            report
                .Text(
                    $"Of the five forms, the {best.Form.Snake()} fits best. D is the exceedance in percent, and ER the error in percent."
                )
                .Table(
                    Table
                        .Of(fits)
                        .Text("form", fit => fit.Form.Snake())
                        .Text("formula", fit => fit.Formula)
                        .Text("coefficients", fit => string.Join(", ", fit.Coefficients.Select(c => $"{c:G6}")))
                        .Number("r2", fit => fit.R2)
                        .Number("er_pct", fit => fit.ErrorPct(curve))
                );
        }
        report.Plot(plot);
    }
}
