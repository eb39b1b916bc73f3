using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Hydrology.Calibration;

/// <summary>The misfit at a gauge.</summary>
internal sealed class FlowObjective(GaugeTarget gauge, int setCount) : Objective(gauge.Intervals, setCount)
{
    private readonly SkillMoments[] _flowMoments = new SkillMoments[setCount];
    private readonly SkillMoments[] _rootMoments = new SkillMoments[setCount];

    /// <summary>
    /// One minus the mean of four efficiencies. Those of the square roots bring out low and middle flows, and those of
    /// the flows themselves judge volume and floods.
    /// </summary>
    public override double Cost(int set)
    {
        var roots = _rootMoments[set];
        var flows = _flowMoments[set];
        return 1 - (roots.Kge + roots.Nse + flows.Kge + flows.Nse) / 4;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Accumulate(Hour hour, ReadOnlySpan<double> flowM3s, Span<double> sums)
    {
        for (var set = 0; set < sums.Length; set++)
        {
            sums[set] += flowM3s[set];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Compare(int reading, ReadOnlySpan<double> sums, double perHour)
    {
        var observedM3s = gauge.Observations[reading].FlowM3s;
        var observedRoot = Math.Sqrt(observedM3s);
        for (var set = 0; set < sums.Length; set++)
        {
            var meanM3s = sums[set] * perHour;
            _flowMoments[set].Add(meanM3s, observedM3s);
            _rootMoments[set].Add(Math.Sqrt(meanM3s), observedRoot);
        }
    }
}
