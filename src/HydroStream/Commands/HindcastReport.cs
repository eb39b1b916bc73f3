using HydroStream.Forecasting.Outlook;
using HydroStream.Forecasting.Verification;
using HydroStream.Planning.Html;
using HydroStream.Reports;

namespace HydroStream.Commands;

/// <summary>Writes a hindcast's HTML report.</summary>
internal static class HindcastReport
{
    private const double NominalCoverage = 0.8;

    private static readonly int[] StatedLeadDays = [1, 3, 7];

    public static string Of(List<GaugeHindcast> results, List<ScoredMonth> outlooks)
    {
        var report = new HtmlReport("Hindcast").Text(
            "Forecasts were issued over a past period, each from the readings known at its time. "
                + "Skill is 1 − MAE / MAE of persistence, so 0 is no better than "
                + "\"as now\" and 1 is perfect. Coverage is the share of readings from p10 to p90, "
                + "and should be 0.8. Low flow is flow below the gauge's Q95."
        );
        foreach (var result in results)
        {
            var scores = result.Scores.ToList();

            var table = SkillReports.Scores(scores.OrderBy(score => score.LeadHours));
            report
                .Heading($"{result.Verification.Station.Id}{(result.LeftOut ? ", as if ungauged" : "")}")
                .Notes([.. Caveats(result), .. WeathersShare(result)])
                .Plot(Hydrograph(result))
                .Plot(SkillPlot(result))
                .Plot(CoveragePlot(result))
                .Table(table.Only("method lead_hours nse kge mae_m3s skill crps_m3s coverage energy_error"))
                .Heading("Energy")
                .Text(
                    "The energy of the day that ends at each lead, and the total up to it. Each band comes from the "
                        + "sums of whole traces. An error is a share of the energy that the measured flow gives."
                )
                .Table(
                    SkillReports
                        .Scores(scores.Where(score => score.Card.DayEnergy.Count > 0).OrderBy(score => score.LeadHours))
                        .Only(
                            "method lead_hours day_energy_error day_energy_coverage "
                                + "total_energy_error total_energy_coverage"
                        )
                )
                .Heading("Low flow")
                .Table(table.Only("method lead_hours low_hits low_misses low_false_alarms"));
        }
        OutlookSection.AddTo(report, outlooks);
        return report.ToString();
    }

    public static IEnumerable<string> Caveats(GaugeHindcast result)
    {
        if (result.PerfectIssues > 0)
        {
            var issues = result.PerfectIssues + result.ArchivedIssues;
            yield return $"{result.Basin}: {result.PerfectIssues} of {issues} forecasts had perfect weather, "
                + "for lack of archived runs. Real forecasts add the weather's own error."
                + (result.CouldFetchRuns ? " Add --fetch-runs to fetch past runs from Open-Meteo." : "");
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

    /// <summary>Says how much of the error would go if the weather were known.</summary>
    public static IEnumerable<string> WeathersShare(GaugeHindcast result)
    {
        var shares =
            from leadDays in StatedLeadDays
            let real = result.Verification.Find(Methods.RealWeather, leadDays * Hour.PerDay)
            let perfect = result.Verification.Find(Methods.PerfectWeather, leadDays * Hour.PerDay)
            where real is { MaeM3s: > 0 } && perfect is not null
            select $"{100 * Math.Max(1 - perfect.MaeM3s / real.MaeM3s, 0):0} % on day {leadDays}";
        if (string.Join(", ", shares) is { Length: > 0 } listed)
        {
            yield return $"{result.Verification.Station.Id}: the weather forecast's share of the error is {listed}. "
                + "The rest remains under perfect weather.";
        }
    }

    private static Plot SkillPlot(GaugeHindcast result)
    {
        var plot = new Plot("Skill over persistence; below −1 drawn at −1", "Lead, hours", "Skill") { LowestY = -1 };
        var methods = result
            .Scores.Where(score => score.LeadHours > 0)
            .GroupBy(score => score.Method)
            .OrderBy(method => method.Key != Methods.Own);
        foreach (var method in methods)
        {
            var mark = method.Key == Methods.Own ? Mark.Line : Mark.Dashes;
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
        var ours = result.Scores.Where(score => score is { Method: Methods.Own, LeadHours: > 0 }).ToList();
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
