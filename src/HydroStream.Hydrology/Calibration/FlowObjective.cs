using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Skill;
using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Calibration;

/// <summary>The misfit at a gauge.</summary>
internal sealed class FlowObjective : Objective
{
    /// <summary>The curvature only steers the search, so an even sample of the readings is enough for it.</summary>
    private const int MaxSampledReadings = 4000;

    /// <summary>Near a perfect fit, the curvature of the Kling-Gupta efficiency would grow without limit.</summary>
    private const double MinKgeDistance = 0.01;

    private readonly GaugeTarget _gauge;
    private readonly SkillMoments[] _flowMoments;
    private readonly SkillMoments[] _rootMoments;
    private readonly int _sampleEvery;

    // Each set's mean flow in every sampled reading.
    private readonly float[][] _samplesM3s;

    public FlowObjective(GaugeTarget gauge, int setCount)
        : base(gauge.Intervals, setCount)
    {
        _gauge = gauge;
        _flowMoments = new SkillMoments[setCount];
        _rootMoments = new SkillMoments[setCount];
        _sampleEvery = gauge.Intervals.Count / MaxSampledReadings + 1;
        var sampleCount = (gauge.Intervals.Count + _sampleEvery - 1) / _sampleEvery;
        _samplesM3s = [.. Enumerable.Range(0, setCount).Select(_ => new float[sampleCount])];
    }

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

    public override Matrix<double> Curvature()
    {
        var rootSamples = Array.ConvertAll(_samplesM3s, samples => Array.ConvertAll(samples, MathF.Sqrt));
        return (CurvatureOf(_samplesM3s, _flowMoments) + CurvatureOf(rootSamples, _rootMoments)) / 4;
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
        var observedM3s = _gauge.Observations[reading].FlowM3s;
        var observedRoot = Math.Sqrt(observedM3s);
        for (var set = 0; set < sums.Length; set++)
        {
            var meanM3s = sums[set] * perHour;
            _flowMoments[set].Add(meanM3s, observedM3s);
            _rootMoments[set].Add(Math.Sqrt(meanM3s), observedRoot);
        }
        if (reading % _sampleEvery == 0)
        {
            for (var set = 0; set < sums.Length; set++)
            {
                _samplesM3s[set][reading / _sampleEvery] = (float)(sums[set] * perHour);
            }
        }
    }

    /// <summary>
    /// The Gauss-Newton estimate for the shortfalls of one Nash-Sutcliffe and one Kling-Gupta efficiency together. The
    /// squared errors bend twice as the changes in flow do, and the correlation about once. The errors in variability
    /// and in bias bend more sharply the nearer the fit is to perfect.
    /// </summary>
    private static Matrix<double> CurvatureOf(float[][] samples, SkillMoments[] moments)
    {
        var centre = moments[0];
        var changes = Array.ConvertAll(samples[1..], moved => Difference(moved, samples[0]));
        var squaredDeviations = centre.ObservedVariance * samples[0].Length;
        var kgeDistance = Math.Max(1 - centre.Kge, MinKgeDistance);
        var variability = Array.ConvertAll(moments[1..], moved => moved.VariabilityRatio - centre.VariabilityRatio);
        var bias = Array.ConvertAll(moments[1..], moved => moved.BiasRatio - centre.BiasRatio);

        double Along(int first, int second)
        {
            var ofChanges = TensorPrimitives.Dot(changes[first], changes[second]) / squaredDeviations;
            var ofRatios = variability[first] * variability[second] + bias[first] * bias[second];
            return (2 + 1) * ofChanges + ofRatios / kgeDistance;
        }
        return Matrix<double>.Build.Dense(changes.Length, changes.Length, Along);
    }

    private static float[] Difference(float[] values, float[] subtracted)
    {
        var differences = new float[values.Length];
        TensorPrimitives.Subtract(values, subtracted, differences);
        return differences;
    }
}
