namespace HydroStream.Hydrology.Skill;

/// <summary>Accumulates how forecasts of a total, such as a day's energy, have fared.</summary>
internal sealed class TotalScore
{
    /// <summary>
    /// A plant at full load all day has a band of no width, which rounding must not put beside the truth.
    /// </summary>
    private const double RoundingShare = 1e-5;

    private double _sumError;
    private double _sumObserved;
    private int _insideBand;

    public int Count { get; private set; }

    /// <summary>The share of the totals that lay from p10 to p90.</summary>
    public double Coverage => (double)_insideBand / Count;

    /// <summary>The sum of the median's absolute errors, over the sum of the totals.</summary>
    public double RelativeError => _sumError / _sumObserved;

    public void Add(Band forecast, double observed)
    {
        var slack = RoundingShare * observed;
        Count++;
        _sumError += Math.Abs(forecast.P50 - observed);
        _sumObserved += observed;
        if (observed >= forecast.P10 - slack && observed <= forecast.P90 + slack)
        {
            _insideBand++;
        }
    }
}
