using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Html;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Prospecting;

/// <summary>The report of the `prospect` command.</summary>
internal static class ProspectReport
{
    private const int MaxSchemesPlotted = 5;
    private const int MaxReasonsInSummary = 3;
    private const string SchemeColumns =
        "id head_m length_m design_flow_m3s power_kw energy_mwh cost_eur_kw payback_years npv_eur levelised_eur_mwh "
        + "power_q90_kw turbine size_class knickpoint flags";

    public static HtmlReport Of(ProspectStudy study)
    {
        var report = new HtmlReport("Sites for run-of-river hydropower");
        if (study.Ranked is [var best, ..])
        {
            report
                .Text(MoneySection.DescribeBest(best, study.Settings))
                .Text(
                    $"Its intake is at {study.Positions[best.Scheme.Intake]}, and its powerhouse at "
                        + $"{study.Positions[best.Scheme.Powerhouse]}."
                )
                .Notes(best.Doubt is null ? null : $"This scheme is in doubt: {best.Doubt}.")
                .Text(SummariseSchemes(study));
        }
        else
        {
            report.Text(
                study.Chosen.Count > 0
                    ? "Every scheme that was found is in doubt, as listed below."
                    : ExplainNoSchemes(study)
            );
        }

        report.Text($"Flow is from {study.Flow.Description}.");
        AddWarnings(report, study);
        report.Plot(ProspectPlots.Map(study));
        if (study.Ranked.Count > 0)
        {
            report
                .Heading("The schemes, cheapest for each kW first")
                .Table(ProspectTables.Sites(study, study.Ranked).Only(SchemeColumns));
            MoneySection.Add(report, study);
        }

        AddDoubtful(report, study);
        AddRejections(report, study);
        AddKnickpoints(report, study.Segments);
        foreach (var site in study.Ranked.Take(MaxSchemesPlotted))
        {
            report.Plot(ProspectPlots.LongProfile(study.Rivers, site)).Plot(ProspectPlots.DurationCurve(site));
        }
        return report;
    }

    private static string SummariseSchemes(ProspectStudy study)
    {
        var chosen = study.Ranked;
        var powerKw = chosen.Sum(site => site.Scheme.PowerKw);
        var energyMwh = chosen.Sum(site => site.EnergyMwh);
        var costEur = chosen.Sum(site => site.Scheme.EstimateCosts(study.Settings).TotalEur);
        var noun = chosen.Count > 1 ? "schemes" : "scheme";
        return $"{chosen.Count} {noun}, with {Figure(powerKw)} kW and {Figure(energyMwh)} MWh a year in all, "
            + $"at {Figure(costEur / powerKw)} EUR/kW (total cost over total power).";
    }

    private static string ExplainNoSchemes(ProspectStudy study)
    {
        if (study.PairsTried == 0)
        {
            return $"No site was found, because no stream drains {study.Settings.StreamKm2} km² or more.";
        }
        var commonest = study.Rejections.OrderByDescending(rejection => rejection.Value).Take(MaxReasonsInSummary);
        var reasons = commonest.Select(rejection =>
            $"{100.0 * rejection.Value / study.PairsTried:0.#} % for {Describe(rejection.Key, study.Settings)}"
        );
        return $"No site was found. Of the pairs tried, {string.Join("; ", reasons)}.";
    }

    private static void AddWarnings(HtmlReport report, ProspectStudy study)
    {
        report.Notes(study.Flow.Warnings).Notes(study.Warnings);
        if (study.Settings.Grid.Count == 0)
        {
            report.Notes(
                $"No `grid` was given, so every scheme pays for {study.Settings.GridKm} km of line. Give "
                    + "--grid or --grid-km."
            );
        }
        if (study.Settings.PriceEurMwh is null)
        {
            report.Notes(
                $"The price of {study.Settings.EarnedEurMwh} EUR/MWh is assumed. Give your own with --price-eur-mwh."
            );
        }

        report.Notes("This is a first screening. Survey the head and measure the flow before spending money.");
    }

    private static void AddDoubtful(HtmlReport report, ProspectStudy study)
    {
        if (study.Chosen.Except(study.Ranked).ToList() is not [_, ..] doubtful)
        {
            return;
        }

        var sinks = string.Join(' ', study.Doubts.Sinks.Select(sink => $"--sink {sink.X:0.#####},{sink.Y:0.#####}"));
        report
            .Heading("Left out of the ranking")
            .Text("A catchment that is cut needs a larger DEM. --keep-doubtful ranks these schemes as they are.")
            .Table(ProspectTables.Sites(study, doubtful).Only("id power_kw cost_eur_kw payback_years doubt"));
        if (sinks.Length > 0)
        {
            report.Text(
                $"The water of a closed basin may never reach the river. To search without it, add {sinks}. "
                    + "In a configuration, give those points as x and y under the terrain's sinks."
            );
        }
    }

    private static void AddRejections(HtmlReport report, ProspectStudy study)
    {
        var counts = Table
            .Of(Enum.GetValues<RejectionReason>().Where(study.Rejections.ContainsKey))
            .Text("reason", reason => Describe(reason, study.Settings))
            .Number("count", reason => study.Rejections[reason]);
        report
            .Heading("What was dropped")
            .Text(
                $"{study.PairsTried:#,0} pairs of intake and powerhouse were tried. "
                    + "Each is counted under the first reason that holds."
            )
            .Table(counts);
    }

    private static void AddKnickpoints(HtmlReport report, List<StreamSegment> segments)
    {
        var steep = segments.Count(segment => segment.IsAnomaly);
        var outstanding = segments.Count(segment => segment.IsOutstanding);
        var slopeBreaks = segments.Count(segment => segment.IsSlopeBreak);
        var text =
            "A knickpoint is a place where a stream falls steeply. "
            + $"Of {segments.Count} segments, {steep} are unusually steep ({outstanding} of them outstandingly) "
            + $"and {slopeBreaks} are abruptly steeper than the next one up.";
        var agreementPct = Knickpoints.AgreementPct(segments);
        if (!double.IsNaN(agreementPct))
        {
            text += $" The two tests agree to {agreementPct:0.0}, on a scale that ends at 50.";
        }
        report.Heading("Knickpoints").Text(text);
    }

    private static string Describe(RejectionReason reason, ProspectSettings settings) =>
        reason switch
        {
            RejectionReason.TooLittleFlow => $"too little flow ({settings.LeastFlowM3s} m³/s or less)",
            RejectionReason.TooLittleHead => $"too little head (under {settings.LeastHeadM} m, or all lost on the way)",
            RejectionReason.TooLittlePower => $"too little power (under {settings.LeastPowerKw} kW)",
            RejectionReason.TooMuchPower => $"too much power (over {settings.MostPowerKw} kW)",
            RejectionReason.TooCostly => $"too high a cost (over {settings.CostLimitEurKw} EUR/kW)",
            RejectionReason.OverlapsACheaperScheme => "overlapping a cheaper scheme",
            RejectionReason.TooNearACheaperScheme => $"being within {settings.SpacingM} m of a cheaper scheme",
            _ => reason.ToSnakeCase().Replace('_', ' '),
        };
}
