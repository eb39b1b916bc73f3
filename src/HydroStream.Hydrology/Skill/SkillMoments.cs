namespace HydroStream.Hydrology.Skill;

/// <summary>A simulated value with the observed one that it should match.</summary>
internal readonly record struct ValuePair(double Simulated, double Observed);

/// <summary>Running sums of simulated and observed values, from which the usual scores follow.</summary>
internal struct SkillMoments
{
    private double _sumSimulated;
    private double _sumObserved;
    private double _sumSimulatedSquares;
    private double _sumObservedSquares;
    private double _sumProducts;

    public int Count { get; private set; }

    /// <summary>The Nash-Sutcliffe efficiency.</summary>
    public readonly double Nse
    {
        get
        {
            var squaredErrors = _sumSimulatedSquares - 2 * _sumProducts + _sumObservedSquares;
            return 1 - squaredErrors / ObservedSquaredDeviations;
        }
    }

    /// <summary>Pearson's correlation coefficient.</summary>
    public readonly double Correlation
    {
        get
        {
            var deviationProducts = _sumProducts - _sumSimulated * _sumObserved / Count;
            return deviationProducts / Math.Sqrt(SimulatedSquaredDeviations * ObservedSquaredDeviations);
        }
    }

    /// <summary>The Kling-Gupta efficiency (Gupta et al. 2009).</summary>
    public readonly double Kge
    {
        get
        {
            var distanceFromIdeal = double.Hypot(double.Hypot(Correlation - 1, VariabilityRatio - 1), BiasRatio - 1);
            return 1 - distanceFromIdeal;
        }
    }

    /// <summary>The simulated standard deviation over the observed one.</summary>
    public readonly double VariabilityRatio => Math.Sqrt(SimulatedSquaredDeviations / ObservedSquaredDeviations);

    /// <summary>The simulated mean over the observed one.</summary>
    public readonly double BiasRatio => _sumSimulated / _sumObserved;

    public readonly double ObservedVariance => ObservedSquaredDeviations / Count;

    private readonly double SimulatedSquaredDeviations => _sumSimulatedSquares - _sumSimulated * _sumSimulated / Count;

    private readonly double ObservedSquaredDeviations => _sumObservedSquares - _sumObserved * _sumObserved / Count;

    /// <summary>Sums the pairs in which neither value is NaN.</summary>
    public static SkillMoments Of(IEnumerable<ValuePair> pairs)
    {
        var moments = default(SkillMoments);
        foreach (var (simulated, observed) in pairs)
        {
            if (!double.IsNaN(simulated + observed))
            {
                moments.Add(simulated, observed);
            }
        }
        return moments;
    }

    public void Add(double simulated, double observed)
    {
        Count++;
        _sumSimulated += simulated;
        _sumObserved += observed;
        _sumSimulatedSquares += simulated * simulated;
        _sumObservedSquares += observed * observed;
        _sumProducts += simulated * observed;
    }
}
