namespace HydroStream.Hydrology.Skill;

/// <summary>Running sums of simulated and observed values, from which the usual scores follow.</summary>
internal struct Moments
{
    private double _simulated,
        _observed,
        _simulatedSquares,
        _observedSquares,
        _products;

    public int Count { get; private set; }

    /// <summary>Nash and Sutcliffe's efficiency.</summary>
    public readonly double Nse => 1 - (_simulatedSquares - 2 * _products + _observedSquares) / ObservedSpread;

    public readonly double Correlation =>
        (_products - _simulated * _observed / Count) / Math.Sqrt(SimulatedSpread * ObservedSpread);

    /// <summary>Kling and Gupta's efficiency (Gupta et al. 2009).</summary>
    public readonly double Kge =>
        1
        - double.Hypot(
            double.Hypot(Correlation - 1, Math.Sqrt(SimulatedSpread / ObservedSpread) - 1),
            _simulated / _observed - 1
        );

    private readonly double SimulatedSpread => _simulatedSquares - _simulated * _simulated / Count;

    private readonly double ObservedSpread => _observedSquares - _observed * _observed / Count;

    public static Moments Of(IEnumerable<(double Simulated, double Observed)> pairs)
    {
        var moments = default(Moments);
        foreach (var (simulated, observed) in pairs.Where(pair => !double.IsNaN(pair.Simulated + pair.Observed)))
        {
            moments.Add(simulated, observed);
        }
        return moments;
    }

    public void Add(double simulated, double observed)
    {
        Count++;
        _simulated += simulated;
        _observed += observed;
        _simulatedSquares += simulated * simulated;
        _observedSquares += observed * observed;
        _products += simulated * observed;
    }
}
