using HydroStream.Feeds.Tables;
using HydroStream.Siting.Ranking;

namespace HydroStream.Planning.Ranking;

/// <summary>The criteria of a ranking and their weights, with the AHP if they come from pairwise judgements.</summary>
internal sealed record CriteriaWeights(string[] Criteria, double[] Weights, Ahp? Ahp = null)
{
    // Tsegaye's criteria and matrix: power, head, flow and access.
    private static readonly string[] TsegayeCriteria = ["power_kw", "head_m", "design_flow_m3s", "road_km"];
    private static readonly double[][] TsegayeComparisons =
    [
        [1, 2, 3, 6],
        [1 / 2.0, 1, 2, 5],
        [1 / 3.0, 1 / 2.0, 1, 4],
        [1 / 6.0, 1 / 5.0, 1 / 4.0, 1],
    ];

    public static CriteriaWeights From(RankSettings settings, PlainTable sites) =>
        settings switch
        {
            { Pairwise: null, Votes: null, Weights.Count: 0 } => Default(settings, sites),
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

    /// <summary>The cost of the energy counts twice as much as its amount, and a road is a small matter.</summary>
    private static CriteriaWeights Default(RankSettings settings, PlainTable sites)
    {
        if (settings.Tsegaye || sites.FindColumn("levelised_eur_mwh") < 0 || sites.FindColumn("energy_mwh") < 0)
        {
            return OfTsegaye(sites);
        }

        return HasRoads(sites)
            ? new CriteriaWeights(["levelised_eur_mwh", "energy_mwh", "road_km"], [0.6, 0.3, 0.1])
            : new CriteriaWeights(["levelised_eur_mwh", "energy_mwh"], [2 / 3.0, 1 / 3.0]);
    }

    private static bool HasRoads(PlainTable sites) =>
        sites.FindColumn("road_km") is >= 0 and var column && sites.Rows.Exists(row => row[column].Length > 0);

    /// <summary>The last criterion, the distance to a road, counts only if the table has values for it.</summary>
    private static CriteriaWeights OfTsegaye(PlainTable sites)
    {
        if (TsegayeCriteria[..^1].Any(name => sites.FindColumn(name) < 0))
        {
            throw new InputException(
                "This is not a sites.csv of `prospect`, so say what matters with --pairwise, --votes or --weights."
            );
        }
        var count = HasRoads(sites) ? TsegayeCriteria.Length : TsegayeCriteria.Length - 1;
        var cells = Array.ConvertAll(TsegayeComparisons[..count], row => row[..count]);
        return FromJudgements(new ComparisonMatrix(TsegayeCriteria[..count], cells));
    }
}
