using HydroStream.Hydrology.Duration;

namespace HydroStream.Hydrology;

/// <summary>A flow-duration curve at Weibull positions, 100·i/(n+1): straight between them, and flat beyond.</summary>
public sealed class DurationCurve
{
    private readonly FlowCurve _curve;

    /// <summary>Ranks flows that each stand for the same length of time. NaN is a gap, and is left out.</summary>
    /// <param name="flowsM3s">The flows, in any order.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no flow, or one is negative or infinite.</exception>
    public DurationCurve(IEnumerable<double> flowsM3s)
    {
        var flows = flowsM3s
            .Where(flow => !double.IsNaN(flow))
            .Select(flow => Check.NotNegative(flow, nameof(flowsM3s)))
            .ToList();
        ArgumentOutOfRangeException.ThrowIfZero(flows.Count, nameof(flowsM3s));
        _curve = FlowCurve.Ranked(flows);
    }

    /// <summary>The flow that is reached or exceeded for a share of the time.</summary>
    /// <param name="exceedancePct">The share in percent, from 0 to 100. Pass 95 for Q95.</param>
    /// <exception cref="ArgumentOutOfRangeException">The share is out of that range.</exception>
    public double FlowM3s(double exceedancePct) => _curve.At(Check.Within(exceedancePct, 0, 100));
}
