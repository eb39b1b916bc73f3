namespace HydroStream.Siting.Ranking;

/// <summary>Weights for criteria from raters' votes on each pair of them.</summary>
internal static class PairwiseVotes
{
    /// <summary>
    /// Gives each criterion's share of all votes. Paengwangthong's divisor, nk − k, is left out because it cancels in
    /// normalising.
    /// </summary>
    /// <param name="votes">How many raters put each row's criterion above each column's.</param>
    public static double[] Weights(double[][] votes)
    {
        var total = votes.Sum(row => row.Sum());
        return Array.ConvertAll(votes, row => row.Sum() / total);
    }
}
