using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Power;

/// <summary>Infers a river's flow from a plant's metered output.</summary>
internal static class Meter
{
    /// <summary>No plant holds its nameplate power exactly, so this share of it counts as full load.</summary>
    private const double FullLoadShare = 0.97;

    /// <summary>Keeps the search just above the cut-in flow, where rounding could otherwise stop the plant.</summary>
    private const double CutInMargin = 1e-9;

    private const int Bisections = 24;

    /// <summary>
    /// The river flow that gives a mean power. At full load the result is only a lower bound. It is null when the plant
    /// stands still or is partly out of service, because its output then says nothing about the river.
    /// </summary>
    public static Observation? ToFlow(PowerCurve curve, HourRange hours, double powerKw)
    {
        var cutInM3s = curve.CutInRiverM3s(hours.Start) * (1 + CutInMargin);
        var isStopped = powerKw <= 0 || powerKw < curve.At(cutInM3s, hours.Start).PowerKw;
        if (isStopped || curve.Plant.Outages.Any(outage => outage.Hours.Overlaps(hours)))
        {
            return null;
        }

        var wantedKw = Math.Min(powerKw, FullLoadShare * curve.CapacityKw);
        var lowM3s = cutInM3s;
        var highM3s = curve.RatedRiverM3s(hours.Start);
        for (var bisection = 0; bisection < Bisections; bisection++)
        {
            var middleM3s = (lowM3s + highM3s) / 2;
            var output = curve.At(middleM3s, hours.Start);
            var needsMoreFlow = output.Limit != Limit.Flood && output.PowerKw < wantedKw;
            if (needsMoreFlow)
            {
                lowM3s = middleM3s;
            }
            else
            {
                highM3s = middleM3s;
            }
        }
        return new Observation(hours, highM3s, IsLowerBound: wantedKw < powerKw);
    }
}
