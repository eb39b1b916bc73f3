using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Html;
using HydroStream.Siting.Ranking;

namespace HydroStream.Planning.Ranking;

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
        var report = new HtmlReport("Ranking").Text(
            $"{study.Sites[0].Id} is first of {study.Sites.Count}, with a score of {study.Sites[0].Standing.Score:0.000} out of 1."
        );
        if (study.HasUsualWeights)
        {
            report.Text(
                $"No weights were given, so these are Tsegaye's (2018) for {string.Join(", ", study.Criteria)}. "
                    + "Road distance counts only if `prospect` had --roads. Give your own with --pairwise, --votes or --weights."
            );
        }
        if (study.Ahp is { } ahp)
        {
            report
                .Text(
                    $"The pairwise judgements have λ {ahp.Lambda:0.0000} and a consistency ratio of {ahp.ConsistencyRatio:0.0000}."
                )
                .Notes(
                    ahp.ConsistencyRatio >= Ahp.AcceptableRatio
                        ? $"From {Ahp.AcceptableRatio} on they contradict each other too much. Revise them before you trust this ranking."
                        : null
                );
        }
        report
            .Heading("The criteria, and what removing each would do")
            .Table(
                Table
                    .Of(study.Criteria.Index())
                    .Text("criterion", c => c.Item)
                    .Text("better", c => study.IsCost(c.Item) ? "less" : "more")
                    .Number("weight", c => study.Weights[c.Index])
                    .Number("mean_sensitivity_pct", c =>
                        study
                            .Sites.Select(site => site.Standing.SensitivityPct[c.Index])
                            .Where(double.IsFinite)
                            .DefaultIfEmpty(double.NaN)
                            .Average()
                    )
                    .Number("sites_that_move", c =>
                        study.Sites.Count(site => site.Standing.RanksWithout[c.Index] != site.Standing.Rank)
                    )
                    .Text("first_without_it", c => study.Sites.MinBy(site => site.Standing.RanksWithout[c.Index]).Id)
            );
        var spans = study.Sites.SelectMany(
            (site, i) =>
                new[] { (i + 1.0, site.Standing.Overall.A), (i + 1.0, site.Standing.Overall.D), (double.NaN, 0) }
        );
        var (plot, rated) = (
            new Plot("Scores", "Place", "Score") { Width = 970 },
            study.Sites.Exists(site => site.Standing.Overall.A != site.Standing.Overall.D)
        );
        return report
            .Heading("The sites")
            .Plot(
                (rated ? plot.Add("range of the raters' words", Mark.Line, spans) : plot).Add(
                    "score",
                    Mark.Dots,
                    study.Sites.Select((site, i) => (i + 1.0, site.Standing.Score)),
                    2.2
                )
            )
            .Table(Ranking(study).Only(rated ? "id rank score score_least score_most" : "id rank score"));
    }
}
