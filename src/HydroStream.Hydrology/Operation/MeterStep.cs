using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Operation;

/// <summary>What a meter says of its plant and its river over some hours.</summary>
/// <param name="Hours">The hours.</param>
/// <param name="PowerKw">The mean power.</param>
/// <param name="RiverM3s">The river flow that would give it; NaN if the plant did not run.</param>
/// <param name="IsLowerBound">Whether the river may have carried more, although the plant is in order.</param>
internal readonly record struct MeterStep(HourRange Hours, double PowerKw, double RiverM3s, bool IsLowerBound = false)
{
    private const double PlateauStep = 1.02;
    private const double PlateauTolerance = 1.005;

    public Shortfall Shortfall { get; init; }

    /// <summary>Whether the plant may have been held back, although the meter does not prove it.</summary>
    public bool MayBeHeld { get; init; }

    /// <summary>
    /// The most flow that gives about this power. It is well above the least while a further turbine waits to start.
    /// </summary>
    public double HighestRiverM3s { get; init; } = RiverM3s;

    public bool IsOnPlateau => HighestRiverM3s > RiverM3s;

    public bool IsRunning => !double.IsNaN(RiverM3s);

    /// <summary>Whether it is the plant, and not the river, that limits the power.</summary>
    public bool IsHeld => Shortfall is Shortfall.Stop or Shortfall.Cap or Shortfall.LostUnit or Shortfall.Drop;

    /// <summary>A reading of a plant that passes on the water as it comes.</summary>
    public static MeterStep OfRunOfRiver(PowerCurve curve, MeteredPower power)
    {
        var flow = Meter.ToFlow(curve, power.Hours, power.PowerKw);
        return new MeterStep(power.Hours, power.PowerKw, flow?.FlowM3s ?? double.NaN, flow?.IsLowerBound ?? false)
        {
            HighestRiverM3s = flow is { } known ? EndOfPlateauM3s(curve, known, power.PowerKw) : double.NaN,
            Shortfall = curve.Plant.HasOutageIn(power.Hours) ? Shortfall.Outage : Shortfall.None,
        };
    }

    /// <summary>The hours from the middle of an earlier step to the middle of this one.</summary>
    public double HoursSince(MeterStep earlier) =>
        ((Hours.Start - earlier.Hours.Start) + (Hours.End - earlier.Hours.End)) / 2.0;

    private static double EndOfPlateauM3s(PowerCurve curve, Observation flow, double powerKw)
    {
        var riverM3s = flow.FlowM3s;
        var ratedM3s = curve.RatedRiverM3s(flow.Hours.Start);
        while (
            riverM3s < ratedM3s
            && curve.At(PlateauStep * riverM3s, flow.Hours.Start).PowerKw <= PlateauTolerance * powerKw
        )
        {
            riverM3s *= PlateauStep;
        }
        return riverM3s;
    }
}
