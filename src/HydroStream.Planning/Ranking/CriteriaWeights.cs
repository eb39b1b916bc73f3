using HydroStream.Feeds.Tables;
using HydroStream.Siting.Ranking;

namespace HydroStream.Planning.Ranking;

/// <summary>The criteria of a ranking and their weights, with the AHP if they come from pairwise judgements.</summary>
internal sealed record CriteriaWeights(string[] Criteria, double[] Weights, Ahp? Ahp = null)
{
    // Tsegaye's criteria and matrix: power, head, flow and access.
    private static readonly string[] DefaultCriteria = ["power_kw", "head_m", "design_flow_m3s", "road_km"];
    private static readonly double[][] DefaultComparisons =
    [
        [1, 2, 3, 6],
        [1 / 2.0, 1, 2, 5],
        [1 / 3.0, 1 / 2.0, 1, 4],
        [1 / 6.0, 1 / 5.0, 1 / 4.0, 1],
    ];

    public static CriteriaWeights From(RankSettings settings, PlainTable sites) =>
        settings switch
        {
            { Pairwise: null, Votes: null, Weights.Count: 0 } => Default(sites),
            { Pairwise: null, Votes: null } => Normalise(settings.Weights),
            { Pairwise: null, Votes: { } path, Weights.Count: 0 } => FromVotes(ComparisonMatrix.ReadVotes(path)),
            { Pairwise: { } path, Votes: null, Weights.Count: 0 } => FromJudgements(
                ComparisonMatrix.ReadJudgements(path)
            ),
            _ => throw new InputException("Give only one of --pairwise, --votes and --weights."),
        };

    private static CriteriaWeights Normalise(IReadOnlyDictionary<string, string> given)
    {
        double[] weights = [.. given.Select(pair => PositiveNumber.Parse(pair.Key, pair.Value))];
        var total = weights.Sum();
        return new CriteriaWeights([.. given.Keys], Array.ConvertAll(weights, weight => weight / total));
    }

    private static CriteriaWeights FromVotes(ComparisonMatrix votes) =>
        new(votes.Criteria, PairwiseVotes.Weights(votes.Cells));

    private static CriteriaWeights FromJudgements(ComparisonMatrix judgements)
    {
        var ahp = Ahp.FromComparisons(judgements.Cells);
        return new CriteriaWeights(judgements.Criteria, ahp.Weights, ahp);
    }

    /// <summary>The last criterion, the distance to a road, counts only if the table has values for it.</summary>
    private static CriteriaWeights Default(PlainTable sites)
    {
        var roadColumn = sites.FindColumn(DefaultCriteria[^1]);
        var hasRoads = roadColumn >= 0 && sites.Rows.Exists(row => row[roadColumn].Length > 0);
        if (DefaultCriteria[..^1].Any(name => sites.FindColumn(name) < 0))
        {
            throw new InputException(
                "This is not a sites.csv of `prospect`, so say what matters with --pairwise, --votes or --weights."
            );
        }
        var count = hasRoads ? DefaultCriteria.Length : DefaultCriteria.Length - 1;
        var cells = Array.ConvertAll(DefaultComparisons[..count], row => row[..count]);
        return FromJudgements(new ComparisonMatrix(DefaultCriteria[..count], cells));
    }
}
