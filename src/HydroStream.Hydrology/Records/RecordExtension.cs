namespace HydroStream.Hydrology.Records;

/// <summary>Estimates of the years that a record lacks and its neighbours have.</summary>
/// <param name="Fit">The regression of the station's annual values on its neighbours'.</param>
/// <param name="UsesRegression">Whether the fit was good enough. If not, each year is the station's mean.</param>
/// <param name="Years">The estimates, by year.</param>
internal sealed record RecordExtension(Regression Fit, bool UsesRegression, IReadOnlyDictionary<int, double> Years)
{
    /// <summary>With hardly more years than coefficients any fit is perfect, so this many more are required.</summary>
    private const int MinDegreesOfFreedom = 3;

    public static RecordExtension Of(
        IReadOnlyDictionary<int, double> own,
        IReadOnlyList<IReadOnlyDictionary<int, double>> neighbours,
        double leastR2
    )
    {
        double[] NeighbourValues(int year) => [.. neighbours.Select(neighbour => neighbour[year])];

        var neighbourYears = neighbours[0]
            .Keys.Where(year => neighbours.All(neighbour => neighbour.ContainsKey(year)))
            .ToList();
        var cases = neighbourYears
            .Where(own.ContainsKey)
            .Select(year => new RegressionCase(NeighbourValues(year), own[year]))
            .ToList();
        var fit = Regression.Of(cases);
        var coefficientCount = neighbours.Count + 1;
        var isUsable = fit.R2 > leastR2 && cases.Count - coefficientCount >= MinDegreesOfFreedom;

        var estimates = new Dictionary<int, double>();
        foreach (var year in neighbourYears.Where(year => !own.ContainsKey(year)))
        {
            estimates[year] = isUsable ? Math.Max(fit.At(NeighbourValues(year)), 0) : own.Values.Average();
        }
        return new RecordExtension(fit, isUsable, estimates);
    }
}
