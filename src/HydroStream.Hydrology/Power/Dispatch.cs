namespace HydroStream.Hydrology.Power;

/// <summary>
/// Shares a flow among a plant's running turbines for the most power. The best splits are tabulated once, for flows in
/// equal steps up to the rated flow.
/// </summary>
internal sealed class Dispatch
{
    /// <summary>The power of 1 m³/s falling through 1 m.</summary>
    private const double KwPerM3sM = 9.81;

    private const int StepsToRatedFlow = 240;

    private readonly Plant _plant;
    private readonly Turbine[] _turbines;
    private readonly Func<double, double>[] _efficiencyCurves;
    private readonly double _plantRatedM3s;
    private readonly double _stepM3s;

    // For each whole number of steps, these hold the best split of that flow and the most power from that flow or less.
    private readonly double[][] _splitsM3s;
    private readonly double[] _bestKw;

    public Dispatch(Plant plant, IEnumerable<Turbine> running)
    {
        _plant = plant;
        _turbines = [.. running];
        _plantRatedM3s = plant.RatedFlowM3s;
        _efficiencyCurves = [.. _turbines.Select(turbine => turbine.EfficiencyCurve(plant.RatedHeadM))];
        RatedM3s = _turbines.Sum(turbine => turbine.DesignFlowM3s);
        _stepM3s = RatedM3s / StepsToRatedFlow;
        _splitsM3s = HasOneTurbine ? [] : TabulateBestSplits();
        _bestKw = TabulateBestPower();
    }

    /// <summary>The sum of the running turbines' design flows.</summary>
    public double RatedM3s { get; }

    public double CapacityKw => _bestKw[^1];

    private bool HasOneTurbine => _turbines.Length == 1;

    /// <summary>Each turbine may need one extra step to reach its design flow.</summary>
    private int TableLength => StepsToRatedFlow + _turbines.Length + 1;

    public double PowerKw(double usableM3s)
    {
        if (usableM3s >= RatedM3s)
        {
            return CapacityKw;
        }
        var step = (int)(usableM3s / _stepM3s);
        if (HasOneTurbine)
        {
            return Math.Max(_bestKw[step], PowerOfSplitKw([usableM3s]));
        }

        // Between two steps, one turbine takes up the difference from the tabulated split below or above.
        var bestKw = _bestKw[step];
        Span<double> splitM3s = stackalloc double[_turbines.Length];
        foreach (var tabulatedM3s in _splitsM3s.AsSpan(step, 2))
        {
            var differenceM3s = usableM3s - tabulatedM3s.Sum();
            for (var turbine = 0; turbine < splitM3s.Length; turbine++)
            {
                tabulatedM3s.CopyTo(splitM3s);
                splitM3s[turbine] = Math.Min(splitM3s[turbine] + differenceM3s, _turbines[turbine].DesignFlowM3s);
                if (splitM3s[turbine] >= _turbines[turbine].CutInM3s)
                {
                    bestKw = Math.Max(bestKw, PowerOfSplitKw(splitM3s));
                }
            }
        }
        return Math.Min(bestKw, CapacityKw);
    }

    private double PowerOfSplitKw(ReadOnlySpan<double> splitM3s)
    {
        var totalM3s = 0.0;
        var effectiveM3s = 0.0;
        for (var turbine = 0; turbine < splitM3s.Length; turbine++)
        {
            totalM3s += splitM3s[turbine];
            effectiveM3s += EffectiveM3s(turbine, splitM3s[turbine]);
        }
        var load = totalM3s > 0 ? totalM3s / _plantRatedM3s : 0;
        var netHeadM = _plant.GrossHeadM - _plant.HeadLossM * load * load;
        return KwPerM3sM * effectiveM3s * netHeadM * _plant.GeneratorEfficiency;
    }

    /// <summary>A turbine's flow times its efficiency at that flow.</summary>
    private double EffectiveM3s(int turbine, double flowM3s)
    {
        if (flowM3s < _turbines[turbine].CutInM3s)
        {
            return 0;
        }
        var efficiency = _efficiencyCurves[turbine](flowM3s / _turbines[turbine].DesignFlowM3s);
        return flowM3s * efficiency;
    }

    private double[] TabulateBestPower()
    {
        var bestKw = new double[TableLength];
        for (var step = 1; step < bestKw.Length; step++)
        {
            var powerKw = HasOneTurbine
                ? PowerOfSplitKw([Math.Min(step * _stepM3s, RatedM3s)])
                : PowerOfSplitKw(_splitsM3s[step]);
            bestKw[step] = Math.Max(bestKw[step - 1], powerKw);
        }
        return bestKw;
    }

    /// <summary>
    /// Adds one turbine at a time, by dynamic programming. The turbines share a penstock, so the split does not change
    /// the head, and the best split is the one with the largest effective flow.
    /// </summary>
    private double[][] TabulateBestSplits()
    {
        var splitsM3s = Enumerable.Repeat(Array.Empty<double>(), TableLength).ToArray();
        var effectiveM3s = new double[TableLength];
        foreach (var (index, turbine) in _turbines.Index())
        {
            var ownFlowsM3s = Enumerable
                .Range(0, (int)(turbine.DesignFlowM3s / _stepM3s) + 2)
                .Select(steps => Math.Min(steps * _stepM3s, turbine.DesignFlowM3s))
                .ToArray();
            var ownEffectiveM3s = Array.ConvertAll(ownFlowsM3s, flowM3s => EffectiveM3s(index, flowM3s));

            // Working downwards leaves the entries for smaller flows as they were without this turbine.
            for (var totalSteps = TableLength - 1; totalSteps >= 0; totalSteps--)
            {
                var ownSteps = BestOwnSteps(totalSteps, ownEffectiveM3s, effectiveM3s);
                var otherSteps = totalSteps - ownSteps;
                effectiveM3s[totalSteps] = effectiveM3s[otherSteps] + ownEffectiveM3s[ownSteps];
                splitsM3s[totalSteps] = [.. splitsM3s[otherSteps], ownFlowsM3s[ownSteps]];
            }
        }
        return splitsM3s;
    }

    /// <summary>How many steps of a flow a new turbine should take, leaving the rest to the earlier turbines.</summary>
    private static int BestOwnSteps(int totalSteps, double[] ownEffectiveM3s, double[] othersEffectiveM3s)
    {
        var bestSteps = 0;
        var bestM3s = othersEffectiveM3s[totalSteps] + ownEffectiveM3s[0];
        var maxSteps = Math.Min(totalSteps, ownEffectiveM3s.Length - 1);
        for (var steps = 1; steps <= maxSteps; steps++)
        {
            var combinedM3s = othersEffectiveM3s[totalSteps - steps] + ownEffectiveM3s[steps];
            if (combinedM3s > bestM3s)
            {
                bestSteps = steps;
                bestM3s = combinedM3s;
            }
        }
        return bestSteps;
    }
}
