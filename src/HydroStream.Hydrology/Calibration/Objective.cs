using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// The objective function at one gauge or meter, for many parameter sets at once. It is accumulated as the model runs,
/// so no flow series has to be kept.
/// </summary>
internal abstract class Objective(IReadOnlyList<HourRange> intervals, int setCount)
{
    private readonly HourRange[] _intervals = [.. intervals];

    // Each set's values, summed over the hours of the current reading so far.
    private readonly double[] _sums = new double[setCount];
    private int _currentReading;

    /// <summary>Each set is scored as if it departed from the first set by only this share of what it does.</summary>
    public double DepartureShare { get; set; } = 1;

    /// <summary>A set's misfit; zero is perfect.</summary>
    public abstract double Cost(int set);

    /// <summary>
    /// Estimates the misfit's second derivatives at the first set, along the moves from it to each of the others. An
    /// objective that has no estimate gives zeros.
    /// </summary>
    public virtual Matrix<double> Curvature() => Matrix<double>.Build.Dense(_sums.Length - 1, _sums.Length - 1);

    /// <param name="hour">The hour just modelled. Hours must come in order.</param>
    /// <param name="flowM3s">The reach's modelled flow under each set.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Hour hour, ReadOnlySpan<double> flowM3s)
    {
        if (_currentReading == _intervals.Length || hour < _intervals[_currentReading].Start)
        {
            return;
        }

        Accumulate(hour, flowM3s, _sums);
        var hours = _intervals[_currentReading];
        if (hour + 1 == hours.End)
        {
            for (var set = 1; set < _sums.Length && DepartureShare < 1; set++)
            {
                _sums[set] = _sums[0] + DepartureShare * (_sums[set] - _sums[0]);
            }
            Compare(_currentReading, _sums, perHour: 1.0 / hours.Length);
            Array.Clear(_sums);
            _currentReading++;
        }
    }

    /// <summary>Adds to each set's sum what the instrument would measure at that set's flow.</summary>
    protected abstract void Accumulate(Hour hour, ReadOnlySpan<double> flowM3s, Span<double> sums);

    /// <summary>Compares a reading with each set's mean, which is its sum times <paramref name="perHour"/>.</summary>
    protected abstract void Compare(int reading, ReadOnlySpan<double> sums, double perHour);
}
