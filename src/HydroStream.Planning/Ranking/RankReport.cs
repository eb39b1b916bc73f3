using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Html;
using HydroStream.Siting.Ranking;

namespace HydroStream.Planning.Ranking;

/// <summary>The table and the report of the `rank` command.</summary>
internal static class RankReport
{
    public static Table Ranking(RankStudy study)
    {
        var table = Table
            .Of(study.Sites)
            .Text("id", site => site.Id)
            .Number("rank", site => site.Standing.Rank)
            .Number("score", site => site.Standing.Score)
            .Number("score_least", site => site.Standing.Overall.A)
            .Number("score_most", site => site.Standing.Overall.D);
        foreach (var (i, name) in study.Criteria.Index())
        {
            table
                .Number($"{name}_score", site => site.Scores[i].Bisector)
                .Number($"{name}_sensitivity_pct", site => site.Standing.SensitivityPct[i])
                .Number($"rank_without_{name}", site => site.Standing.RanksWithout[i]);
        }
        return table;
    }

    public static HtmlReport Of(RankStudy study)
    {
        var best = study.Sites[0];
        var report = new HtmlReport("Ranking").Text(
            $"{best.Id} is first of {study.Sites.Count}, with a score of {best.Standing.Score:0.000} out of 1."
        );
        if (study.PaybackYears(best.Id) is var paybackYears && double.IsFinite(paybackYears))
        {
            report.Text($"It pays back in {paybackYears:0.0} years.");
        }

        var directions = study.Criteria.Select(name => $"{(study.IsCost(name) ? "less" : "more")} {name}");
        report.Text($"Better means {string.Join(", ", directions)}. --cost and --benefit change that.");
        report.Notes(
            study.Unanswered.Select(name =>
                $"Is more or less of '{name}' better? It is ranked as if more were. Say so with --benefit "
                + $"{name} or --cost {name}."
            )
        );
        if (study.LeftOut.Count > 0)
        {
            report.Notes(
                $"{string.Join(", ", study.LeftOut)}: left out, because `prospect` doubts the catchment. "
                    + "--keep-doubtful ranks them too."
            );
        }

        report.Notes(
            study.HasDoubtfulSites
                ? "`prospect` doubts the catchment of sites in this ranking. See the table's column doubt."
                : null
        );
        AddSourceOfWeights(report, study);
        report.Heading("The criteria, and what removing each would do").Table(CriteriaTable(study));

        var hasFuzzyScores = study.Sites.Exists(site => site.Standing.Overall.A != site.Standing.Overall.D);
        var columns = hasFuzzyScores ? "id rank score score_least score_most" : "id rank score";
        return report
            .Heading("The sites")
            .Plot(ScorePlot(study.Sites, hasFuzzyScores))
            .Table(Ranking(study).Only(columns));
    }

    private static void AddSourceOfWeights(HtmlReport report, RankStudy study)
    {
        if (study.HasDefaultWeights)
        {
            var whose = study.Ahp is null ? "our own" : "Tsegaye's (2018), which ignore cost,";
            report.Text(
                $"No weights were given, so these are {whose} for {string.Join(", ", study.Criteria)}. "
                    + "So the order can differ from that of `prospect`, which goes by cost for each kW alone. "
                    + "Road distance counts only if `prospect` had --roads. "
                    + "Give your own with --pairwise, --votes or --weights."
            );
        }
        if (study.Ahp is not { } ahp)
        {
            return;
        }
        report.Text(
            $"The pairwise judgements have λ {ahp.Lambda:0.0000} "
                + $"and a consistency ratio of {ahp.ConsistencyRatio:0.0000}."
        );
        if (ahp.ConsistencyRatio >= Ahp.AcceptableRatio)
        {
            report.Notes(
                $"From {Ahp.AcceptableRatio} on they contradict each other too much. "
                    + "Revise them before you trust this ranking."
            );
        }
    }

    private static Table<int> CriteriaTable(RankStudy study)
    {
        var standings = study.Sites.ConvertAll(site => site.Standing);
        double MeanSensitivityPct(int criterion) =>
            standings
                .Select(standing => standing.SensitivityPct[criterion])
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN)
                .Average();

        return Table
            .Of(Enumerable.Range(0, study.Criteria.Length))
            .Text("criterion", i => study.Criteria[i])
            .Text("better", i => study.IsCost(study.Criteria[i]) ? "less" : "more")
            .Number("weight", i => study.Weights[i])
            .Number("mean_sensitivity_pct", i => MeanSensitivityPct(i))
            .Number("sites_that_move", i => standings.Count(standing => standing.RanksWithout[i] != standing.Rank))
            .Text("first_without_it", i => study.Sites.MinBy(site => site.Standing.RanksWithout[i]).Id);
    }

    private static Plot ScorePlot(List<RankedSite> sites, bool hasFuzzyScores)
    {
        static PlotPoint[] RangeBar(int place, Trapezoid score) =>
            [new(place, score.A), new(place, score.D), PlotPoint.Gap];

        var plot = new Plot("Scores", "Place", "Score") { Width = Plot.FullWidth };
        if (hasFuzzyScores)
        {
            var bars = sites.SelectMany((site, i) => RangeBar(place: i + 1, site.Standing.Overall));
            plot.Add("range of the raters' words", Mark.Line, bars);
        }
        var scores = sites.Select((site, i) => new PlotPoint(i + 1, site.Standing.Score));
        return plot.Add("score", Mark.Dots, scores, size: 2.2);
    }
}
