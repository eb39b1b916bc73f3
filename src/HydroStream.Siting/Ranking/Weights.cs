namespace HydroStream.Siting.Ranking;

/// <summary>The analytic hierarchy process, as Tsegaye (2018) works it: weights from a reciprocal matrix of importances.</summary>
internal sealed record Ahp(double[] Weights, double Lambda, double ConsistencyRatio)
{
    public const double AcceptableRatio = 0.1;

    /// <summary>Saaty's, from three criteria on; the last stands for more than ten.</summary>
    private static readonly double[] RandomIndex = [0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49];

    /// <param name="matrix">How many times each row's criterion matters more than each column's.</param>
    public static Ahp Of(double[][] matrix)
    {
        var n = matrix.Length;
        double[] sums = [.. Enumerable.Range(0, n).Select(column => matrix.Sum(row => row[column]))];
        var weights = Array.ConvertAll(matrix, row => row.Zip(sums, (value, sum) => value / sum).Average());
        var lambda = weights.Zip(sums, (weight, sum) => weight * sum).Sum();
        return new(
            weights,
            lambda,
            n <= 2 ? 0 : (lambda - n) / (n - 1) / RandomIndex[Math.Min(n - 3, RandomIndex.Length - 1)]
        );
    }
}

internal static class Votes
{
    /// <summary>Each criterion's share of all pairwise votes. Paengwangthong's divisor, nk − k, cancels in normalising.</summary>
    /// <param name="votes">How many raters put each row's criterion above each column's.</param>
    public static double[] Weights(double[][] votes) =>
        Array.ConvertAll(votes, row => row.Sum() / votes.Sum(other => other.Sum()));
}
