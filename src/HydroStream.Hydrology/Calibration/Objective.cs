using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// The objective function at one gauge, for many parameter sets at once. It is accumulated as the model runs, so no
/// flow series has to be kept.
/// </summary>
internal sealed class Objective(IReadOnlyList<Observation> observations, int setCount)
{
    // Each set's flow, summed over the hours of the current observation so far.
    private readonly double[] _sumM3s = new double[setCount];
    private readonly SkillMoments[] _flowMoments = new SkillMoments[setCount];
    private readonly SkillMoments[] _rootMoments = new SkillMoments[setCount];
    private int _currentObservation;

    /// <summary>
    /// One minus the mean of four efficiencies, so zero is a perfect fit. Those of the square roots bring out low and
    /// middle flows, and those of the flows themselves judge volume and floods.
    /// </summary>
    public double Cost(int set)
    {
        var roots = _rootMoments[set];
        var flows = _flowMoments[set];
        return 1 - (roots.Kge + roots.Nse + flows.Kge + flows.Nse) / 4;
    }

    /// <param name="hour">The hour just modelled. Hours must come in order.</param>
    /// <param name="flowM3s">The gauge's modelled flow under each set.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Hour hour, ReadOnlySpan<double> flowM3s)
    {
        if (_currentObservation == observations.Count)
        {
            return;
        }
        var observation = observations[_currentObservation];
        if (hour < observation.Hours.Start)
        {
            return;
        }

        for (var set = 0; set < _sumM3s.Length; set++)
        {
            _sumM3s[set] += flowM3s[set];
        }
        if (hour + 1 == observation.Hours.End)
        {
            CompareWith(observation);
            _currentObservation++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CompareWith(Observation observation)
    {
        var perHour = 1.0 / observation.Hours.Length;
        var observedRoot = Math.Sqrt(observation.FlowM3s);

        // Any flow above a lower bound agrees with it.
        var ceilingM3s = observation.IsLowerBound ? observation.FlowM3s : double.MaxValue;
        for (var set = 0; set < _sumM3s.Length; set++)
        {
            var meanM3s = double.MinNative(_sumM3s[set] * perHour, ceilingM3s);
            _flowMoments[set].Add(meanM3s, observation.FlowM3s);
            _rootMoments[set].Add(Math.Sqrt(meanM3s), observedRoot);
            _sumM3s[set] = 0;
        }
    }
}
