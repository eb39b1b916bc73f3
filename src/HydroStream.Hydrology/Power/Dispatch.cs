namespace HydroStream.Hydrology.Power;

/// <summary>Shares a flow among a plant's running turbines for the most power.</summary>
internal sealed class Dispatch
{
    private const double KwPerM3sM = 9.81;
    private const int Steps = 240;

    private readonly Plant _plant;
    private readonly Turbine[] _turbines;
    private readonly Func<double, double>[] _curves;
    private readonly double _plantRatedM3s,
        _stepM3s;

    // For each whole number of steps: the best split of that flow, and the most power from that flow or less.
    private readonly double[][] _splits;
    private readonly double[] _bestKw;

    public Dispatch(Plant plant, IEnumerable<Turbine> running)
    {
        (_plant, _turbines, _plantRatedM3s) = (plant, [.. running], plant.RatedFlowM3s);
        _curves = [.. _turbines.Select(turbine => turbine.Curve(plant.RatedHeadM))];
        RatedM3s = _turbines.Sum(turbine => turbine.DesignFlowM3s);
        _stepM3s = RatedM3s / Steps;
        _splits = _turbines.Length == 1 ? [] : BestSplits();
        _bestKw = new double[Steps + _turbines.Length + 1];
        for (var step = 1; step < _bestKw.Length; step++)
        {
            _bestKw[step] = Math.Max(
                _bestKw[step - 1],
                SplitKw(_turbines.Length == 1 ? [Math.Min(step * _stepM3s, RatedM3s)] : _splits[step].AsSpan())
            );
        }
    }

    public double RatedM3s { get; }

    public double CapacityKw => _bestKw[^1];

    public double PowerKw(double usableM3s)
    {
        if (usableM3s >= RatedM3s)
        {
            return CapacityKw;
        }
        var step = (int)(usableM3s / _stepM3s);
        if (_turbines.Length == 1)
        {
            return Math.Max(_bestKw[step], SplitKw([usableM3s]));
        }

        // Between two steps, one turbine takes up the difference from the split below or above.
        var bestKw = _bestKw[step];
        Span<double> split = stackalloc double[_turbines.Length];
        foreach (var near in _splits.AsSpan(step, 2))
        {
            var differenceM3s = usableM3s - near.Sum();
            for (var i = 0; i < split.Length; i++)
            {
                near.CopyTo(split);
                split[i] = Math.Min(split[i] + differenceM3s, _turbines[i].DesignFlowM3s);
                bestKw = split[i] >= _turbines[i].CutInM3s ? Math.Max(bestKw, SplitKw(split)) : bestKw;
            }
        }
        return Math.Min(bestKw, CapacityKw);
    }

    private double SplitKw(ReadOnlySpan<double> splitM3s)
    {
        var (totalM3s, usefulM3s) = (0.0, 0.0);
        for (var i = 0; i < splitM3s.Length; i++)
        {
            totalM3s += splitM3s[i];
            usefulM3s += UsefulM3s(i, splitM3s[i]);
        }
        var load = totalM3s > 0 ? totalM3s / _plantRatedM3s : 0;
        return KwPerM3sM
            * usefulM3s
            * (_plant.GrossHeadM - _plant.HeadLossM * load * load)
            * _plant.GeneratorEfficiency;
    }

    private double UsefulM3s(int turbine, double flowM3s) =>
        flowM3s < _turbines[turbine].CutInM3s
            ? 0
            : flowM3s * _curves[turbine](flowM3s / _turbines[turbine].DesignFlowM3s);

    /// <summary>Dynamic programming over the turbines. They share a penstock, so the split does not change the head.</summary>
    private double[][] BestSplits()
    {
        // Each turbine may need one more step to reach its design flow.
        var count = Steps + _turbines.Length + 1;
        var splits = Enumerable.Repeat(Array.Empty<double>(), count).ToArray();
        var useful = new double[count];
        foreach (var (i, turbine) in _turbines.Index())
        {
            var flowsM3s = Enumerable
                .Range(0, (int)(turbine.DesignFlowM3s / _stepM3s) + 2)
                .Select(steps => Math.Min(steps * _stepM3s, turbine.DesignFlowM3s))
                .ToArray();
            var gains = Array.ConvertAll(flowsM3s, flowM3s => UsefulM3s(i, flowM3s));
            for (var total = count - 1; total >= 0; total--)
            {
                var best = 0;
                for (var own = 1; own <= Math.Min(total, gains.Length - 1); own++)
                {
                    best = useful[total - own] + gains[own] > useful[total - best] + gains[best] ? own : best;
                }
                (useful[total], splits[total]) = (
                    useful[total - best] + gains[best],
                    [.. splits[total - best], flowsM3s[best]]
                );
            }
        }
        return splits;
    }
}
