using MathNet.Numerics.Statistics;

namespace HydroStream.Siting.Ranking;

/// <summary>One site's place in a ranking by additive weighting, whether its scores are crisp or fuzzy.</summary>
/// <param name="Overall">The weighted sum of its scores.</param>
/// <param name="Rank">Its rank from 1. Equal sites keep the order of their table.</param>
/// <param name="SensitivityPct">For each criterion, how much the score per criterion changes without it.</param>
/// <param name="RanksWithout">For each criterion, the rank without it.</param>
internal sealed record SiteRanking(Trapezoid Overall, int Rank, double[] SensitivityPct, int[] RanksWithout)
{
    /// <summary>Scores that agree to this many decimals are equal, so that rounding cannot decide a rank.</summary>
    private const int ComparedDecimals = 12;

    public double Score => Overall.Bisector;

    /// <summary>Scales a value from 0 for the worst to 1 for the best. Where all are alike, all get 1.</summary>
    public static double NormaliseMinMax(double value, double least, double most, bool isCost)
    {
        if (most == least)
        {
            return 1;
        }
        var aheadOfWorst = isCost ? most - value : value - least;
        return aheadOfWorst / (most - least);
    }

    /// <param name="scores">Each site's score on each criterion.</param>
    /// <param name="weights">The criteria's weights, which are not normalised again when one is removed.</param>
    public static List<SiteRanking> RankSites(IReadOnlyList<Trapezoid[]> scores, double[] weights)
    {
        var criteria = weights.Length;
        var sums = WeightedSums(scores, weights, omitted: null);
        var ranks = Ranks(sums);
        var sumsWithout = Enumerable
            .Range(0, criteria)
            .Select(omitted => WeightedSums(scores, weights, omitted))
            .ToArray();
        var ranksWithout = Array.ConvertAll(sumsWithout, Ranks);

        var standings = new List<SiteRanking>();
        foreach (var (site, sum) in sums.Index())
        {
            var sensitivitiesPct = Array.ConvertAll(sumsWithout, others =>
                ChangePct(sum.Bisector, others[site].Bisector, criteria)
            );
            var siteRanksWithout = Array.ConvertAll(ranksWithout, others => others[site]);
            standings.Add(new SiteRanking(sum, ranks[site], sensitivitiesPct, siteRanksWithout));
        }
        return standings;
    }

    private static double ChangePct(double score, double scoreWithoutOne, int criteria) =>
        100 * Math.Abs(score / criteria - scoreWithoutOne / (criteria - 1)) / score;

    private static Trapezoid[] WeightedSums(IReadOnlyList<Trapezoid[]> scores, double[] weights, int? omitted)
    {
        var sums = new Trapezoid[scores.Count];
        for (var site = 0; site < sums.Length; site++)
        {
            for (var criterion = 0; criterion < weights.Length; criterion++)
            {
                if (criterion != omitted)
                {
                    sums[site] += weights[criterion] * scores[site][criterion];
                }
            }
        }
        return sums;
    }

    private static int[] Ranks(Trapezoid[] sums)
    {
        // The lowest value is ranked first, so the scores are negated.
        var keys = sums.Select(sum => -Math.Round(sum.Bisector, ComparedDecimals));
        return Array.ConvertAll(keys.Ranks(RankDefinition.First), rank => (int)rank);
    }
}
