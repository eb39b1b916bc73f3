using HydroStream.Forecasting.Verification;
using HydroStream.Planning.Html;
using HydroStream.Reports;

namespace HydroStream.Commands;

/// <summary>Writes a hindcast's HTML report.</summary>
internal static class HindcastReport
{
    private const double NominalCoverage = 0.8;

    public static string Of(List<GaugeHindcast> results)
    {
        var report = new HtmlReport("Hindcast").Text(
            "Forecasts were issued over a past period, each from the readings known at its time. "
                + "Skill is 1 − MAE / MAE of persistence, so 0 is no better than "
                + "\"as now\" and 1 is perfect. Coverage is the share of readings from p10 to p90, "
                + "and should be 0.8. Low flow is flow below the gauge's Q95."
        );
        foreach (var result in results)
        {
            var scores = result.Verification.Scores.ToList();

            var table = SkillReports.Scores(scores.OrderBy(score => score.LeadHours));
            report
                .Heading($"{result.Verification.Station.Id}{(result.LeftOut ? ", as if ungauged" : "")}")
                .Notes(Caveats(result))
                .Plot(Hydrograph(result))
                .Plot(SkillPlot(result))
                .Plot(CoveragePlot(result))
                .Table(table.Only("method lead_hours nse kge mae_m3s skill crps_m3s coverage energy_error"))
                .Heading("Low flow")
                .Table(table.Only("method lead_hours low_hits low_misses low_false_alarms"));
        }
        return report.ToString();
    }

    public static IEnumerable<string> Caveats(GaugeHindcast result)
    {
        if (result.PerfectIssues > 0)
        {
            var issues = result.PerfectIssues + result.ArchivedIssues;
            yield return $"{result.Basin}: {result.PerfectIssues} of {issues} forecasts had perfect weather, "
                + "for lack of archived runs. Real forecasts add the weather's own error.";
        }
        if (result.Fitted is not { } fitted)
        {
            yield return $"{result.Basin}: the model is not calibrated.";
        }
        else if (!result.LeftOut && result.Points.Exists(point => point.Observed.Hours.Overlaps(fitted)))
        {
            yield return $"{result.Basin}: the parameters were fitted from {fitted}, which overlaps this period, "
                + "so the scores flatter them.";
        }
    }

    private static Plot SkillPlot(GaugeHindcast result)
    {
        var plot = new Plot("Skill over persistence; below −1 drawn at −1", "Lead, hours", "Skill") { LowestY = -1 };
        var methods = result
            .Verification.Scores.Where(score => score.LeadHours > 0)
            .GroupBy(score => score.Method)
            .OrderBy(method => method.Key != Hindcast.OwnMethod);
        foreach (var method in methods)
        {
            var mark = method.Key == Hindcast.OwnMethod ? Mark.Line : Mark.Dashes;
            plot.Add(
                method.Key,
                mark,
                method.Select(score => new PlotPoint(score.LeadHours, score.Card.SkillOverPersistence))
            );
        }
        return plot;
    }

    private static Plot CoveragePlot(GaugeHindcast result)
    {
        var ours = result
            .Verification.Scores.Where(score => score is { Method: Hindcast.OwnMethod, LeadHours: > 0 })
            .ToList();
        return new Plot("Readings inside the band", "Lead, hours", "Share")
            .Add("p10 to p90", Mark.Line, ours.Select(score => new PlotPoint(score.LeadHours, score.Card.Coverage)))
            .Add("aim", Mark.Dashes, ours.Select(score => new PlotPoint(score.LeadHours, NominalCoverage)));
    }

    private static Plot Hydrograph(GaugeHindcast result)
    {
        var lastYear = result.Points.FindAll(point =>
            result.Points[^1].Observed.Hours.End - point.Observed.Hours.End < Hour.PerYear
        );
        var banded = lastYear
            .Where(point => point.DayAhead is not null)
            .Select(point => (X: (double)point.Observed.Hours.Start.Index, Band: point.DayAhead.GetValueOrDefault()))
            .ToList();
        return new Plot("The last year of the period", "", "Flow, m³/s")
        {
            Width = Plot.FullWidth,
            Height = 340,
            LogY = true,
            FormatX = x => $"{new Hour((int)x).Start:yyyy-MM-dd}",
        }
            .Add(
                "a day ahead, p10 to p90",
                Mark.Area,
                [
                    .. banded.Select(point => new PlotPoint(point.X, point.Band.P90)),
                    .. Enumerable.Reverse(banded).Select(point => new PlotPoint(point.X, point.Band.P10)),
                ]
            )
            .Add(
                "measured",
                Mark.Dots,
                lastYear.Select(point => new PlotPoint(point.Observed.Hours.Start.Index, point.Observed.FlowM3s)),
                size: 0.8
            )
            .Add(
                "model alone",
                Mark.Line,
                lastYear.Select(point => new PlotPoint(point.Observed.Hours.Start.Index, point.ModelM3s)),
                size: 1
            );
    }
}
