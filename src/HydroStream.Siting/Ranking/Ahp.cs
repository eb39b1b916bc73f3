namespace HydroStream.Siting.Ranking;

/// <summary>Weights for criteria by the analytic hierarchy process, as Tsegaye (2018) works it.</summary>
/// <param name="Weights">Each criterion's weight.</param>
/// <param name="Lambda">The estimate of the comparison matrix's largest eigenvalue.</param>
/// <param name="ConsistencyRatio">How far the comparisons contradict each other; 0 for not at all.</param>
internal sealed record Ahp(double[] Weights, double Lambda, double ConsistencyRatio)
{
    public const double AcceptableRatio = 0.1;

    /// <summary>Fewer criteria than this cannot be compared inconsistently.</summary>
    private const int FirstIndexedCount = 3;

    /// <summary>Saaty's random indices for three to ten criteria. The last also serves for more.</summary>
    private static readonly double[] RandomIndices = [0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49];

    /// <param name="matrix">The reciprocal matrix of how many times more each row matters than each column.</param>
    public static Ahp FromComparisons(double[][] matrix)
    {
        var count = matrix.Length;
        var columnSums = Enumerable.Range(0, count).Select(column => matrix.Sum(row => row[column])).ToArray();
        var weights = Array.ConvertAll(matrix, row => row.Zip(columnSums, (value, sum) => value / sum).Average());
        var lambda = weights.Zip(columnSums, (weight, sum) => weight * sum).Sum();
        if (count < FirstIndexedCount)
        {
            return new Ahp(weights, lambda, ConsistencyRatio: 0);
        }
        var consistencyIndex = (lambda - count) / (count - 1);
        var randomIndex = RandomIndices[Math.Min(count - FirstIndexedCount, RandomIndices.Length - 1)];
        return new Ahp(weights, lambda, consistencyIndex / randomIndex);
    }
}
