namespace HydroStream.Siting.Rivers;

/// <summary>Jenks's natural breaks, which class values so that the variance within classes is least.</summary>
internal static class NaturalBreaks
{
    /// <summary>Gives the largest value in the lowest of three classes, or 0 for values too few to class.</summary>
    public static double LowerOfThreeClasses(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        var runningSums = new double[sorted.Length + 1];
        for (var i = 0; i < sorted.Length; i++)
        {
            runningSums[i + 1] = runningSums[i] + sorted[i];
        }

        var bestBreak = 0.0;
        var bestScore = double.MinValue;
        for (var middleStart = 1; middleStart < sorted.Length - 1; middleStart++)
        {
            for (var upperStart = middleStart + 1; upperStart < sorted.Length; upperStart++)
            {
                var score = Score(0, middleStart) + Score(middleStart, upperStart) + Score(upperStart, sorted.Length);
                if (score > bestScore)
                {
                    bestScore = score;
                    bestBreak = sorted[middleStart - 1];
                }
            }
        }
        return bestBreak;

        // The variance within classes is least when the classes' scores add up to the most.
        double Score(int from, int to) => Math.Pow(runningSums[to] - runningSums[from], 2) / (to - from);
    }
}
