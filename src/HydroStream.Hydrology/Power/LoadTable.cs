using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Power;

/// <summary>
/// A plant's load, which is its power as a share of its capacity, tabulated so that calibration can ask for it millions
/// of times. It knows no outages, and it is thread-safe.
/// </summary>
internal sealed class LoadTable
{
    private const int StepsToRatedFlow = 2000;

    private readonly double[] _loadByStep = new double[StepsToRatedFlow + 1];
    private readonly double _stepsPerM3s;
    private readonly double _usableShare;
    private readonly double _shutdownM3s;
    private readonly HourRange _hours;
    private readonly double[] _residualM3s;

    /// <param name="plant">The plant, which must have a turbine.</param>
    /// <param name="monthOf">Gives the local month of an hour, 1 to 12.</param>
    /// <param name="hours">The hours that will be asked for.</param>
    public LoadTable(Plant plant, Func<Hour, int> monthOf, HourRange hours)
    {
        var unrestricted = plant with { ResidualM3s = [], ResidualShare = 0, ShutdownM3s = null, Outages = [] };
        var curve = new PowerCurve(unrestricted, _ => 1);
        CapacityKw = curve.CapacityKw;
        _stepsPerM3s = StepsToRatedFlow / plant.RatedFlowM3s;
        for (var step = 0; step <= StepsToRatedFlow; step++)
        {
            _loadByStep[step] = curve.At(step / _stepsPerM3s, hours.Start).PowerKw / CapacityKw;
        }
        _usableShare = 1 - plant.ResidualShare;
        _shutdownM3s = plant.ShutdownM3s ?? double.PositiveInfinity;
        _hours = hours;
        _residualM3s = [.. hours.EachHour().Select(hour => plant.RiverM3sFor(usableM3s: 0, monthOf(hour)))];
    }

    public double CapacityKw { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double riverM3s, Hour hour)
    {
        var usableM3s = double.MinNative(riverM3s - _residualM3s[hour - _hours.Start], riverM3s * _usableShare);
        var runs = usableM3s > 0 && riverM3s < _shutdownM3s;
        return runs ? _loadByStep[(int)double.MinNative(usableM3s * _stepsPerM3s + 0.5, StepsToRatedFlow)] : 0;
    }
}
