using HydroStream.Hydrology.Power;

namespace HydroStream.Hydrology.Operation;

/// <summary>The flow through a plant's turbines at each power, with all of them in service.</summary>
internal sealed class TurbineFlow
{
    private const int Steps = 480;

    private readonly double[] _powersKw;
    private readonly double _stepM3s;

    public TurbineFlow(PowerCurve curve)
    {
        var dispatch = curve.InService(Hour.Earliest);
        _stepM3s = dispatch.RatedM3s / Steps;
        _powersKw =
        [
            .. Enumerable
                .Range(0, Steps + 1)
                .Select(step => Math.Min(dispatch.PowerKw(step * _stepM3s), curve.CapacityKw)),
        ];
        BestKwPerM3s = Enumerable.Range(1, Steps).Max(step => _powersKw[step] / (step * _stepM3s));
        AtCapacityM3s = Array.IndexOf(_powersKw, _powersKw.Max()) * _stepM3s;
    }

    /// <summary>What the water gives at the plant's best efficiency.</summary>
    public double BestKwPerM3s { get; }

    public double AtCapacityM3s { get; }

    /// <param name="powerKw">A mean power.</param>
    /// <param name="isSteady">
    /// Whether the plant held that power throughout. Otherwise it ran for part of the time, and near full load.
    /// </param>
    public double MeanM3s(double powerKw, bool isSteady)
    {
        var above = Array.FindIndex(_powersKw, kw => kw >= powerKw);
        if (above <= 0)
        {
            return above == 0 ? 0 : AtCapacityM3s;
        }
        var belowKw = _powersKw[above - 1];
        if (!isSteady || belowKw == 0)
        {
            return powerKw / _powersKw[^1] * AtCapacityM3s;
        }
        return (above - 1 + (powerKw - belowKw) / (_powersKw[above] - belowKw)) * _stepM3s;
    }
}
