using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// The misfit at a meter: the mean absolute error in power. Absolute errors let an unrecorded fault count for little.
/// Their scale is the plant's size and not the record's variance, which is tiny in a dry summer or a wet winter.
/// </summary>
internal sealed class PowerObjective(MeterTarget meter, int setCount) : Objective(meter.Intervals, setCount)
{
    /// <summary>A run-of-river plant averages about half its capacity. Errors are shares of that.</summary>
    private const double UsualLoad = 0.5;

    private readonly double[] _errorLoadHours = new double[setCount];
    private double _comparedHours;

    public override double Cost(int set) => _errorLoadHours[set] / _comparedHours / UsualLoad;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Accumulate(Hour hour, ReadOnlySpan<double> flowM3s, Span<double> sums)
    {
        var table = meter.Table;
        var areaShare = meter.AreaShare;
        for (var set = 0; set < sums.Length; set++)
        {
            sums[set] += table.At(flowM3s[set] * areaShare, hour);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Compare(int reading, ReadOnlySpan<double> sums, double perHour)
    {
        var meteredLoad = meter.Loads[reading];
        var hours = meter.Intervals[reading].Length;

        var ceiling = meter.Ceilings[reading];
        for (var set = 0; set < sums.Length; set++)
        {
            _errorLoadHours[set] += hours * Math.Abs(Math.Min(sums[set] * perHour, ceiling) - meteredLoad);
        }
        _comparedHours += hours;
    }
}
