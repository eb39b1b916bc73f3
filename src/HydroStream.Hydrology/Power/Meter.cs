using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Power;

/// <summary>Infers a river's flow from a plant's metered output.</summary>
internal static class Meter
{
    /// <summary>No plant holds its nameplate power exactly, so this share of it counts as full load.</summary>
    public const double FullLoadShare = 0.97;

    /// <summary>Keeps the search just above the cut-in flow, where rounding could otherwise stop the plant.</summary>
    private const double CutInMargin = 1e-9;

    private const int Bisections = 24;

    /// <summary>Within a day, even one of 25 hours, the flow is taken as steady.</summary>
    private const int MaxSteadyHours = 25;

    /// <summary>Near full load a bill hardly limits the flow, so the allowance for variation is bounded.</summary>
    private const double MaxVariationFactor = 3;

    /// <summary>
    /// The river flow that gives a mean power. At full load the result is only a lower bound. It is null when the plant
    /// stands still or is partly out of service, because its output then says nothing about the river.
    /// </summary>
    public static Observation? ToFlow(PowerCurve curve, HourRange hours, double powerKw)
    {
        var cutInM3s = curve.CutInRiverM3s(hours.Start) * (1 + CutInMargin);
        var isStopped = powerKw <= 0 || powerKw < curve.At(cutInM3s, hours.Start).PowerKw;
        if (isStopped || curve.Plant.HasOutageIn(hours))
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

    /// <summary>
    /// Over a week or a month the river varies, and the plant spills its peaks, so the steady flow of
    /// <see cref="ToFlow"/> is not the mean. This gives the mean of a flow that varies as the model's does, and makes
    /// the same energy.
    /// </summary>
    public static Observation AllowForVariation(PowerCurve curve, Observation steady, HourlySeries modelM3s)
    {
        var hours = steady.Hours;
        if (hours.Length <= MaxSteadyHours || steady.IsLowerBound)
        {
            return steady;
        }
        var modelMeanM3s = modelM3s.Mean(hours);
        if (modelMeanM3s is <= 0 or double.NaN)
        {
            return steady;
        }

        var meteredKw = curve.At(steady.FlowM3s, hours.Start).PowerKw;
        var lowM3s = steady.FlowM3s / MaxVariationFactor;
        var highM3s = steady.FlowM3s * MaxVariationFactor;
        for (var bisection = 0; bisection < Bisections; bisection++)
        {
            var middleM3s = (lowM3s + highM3s) / 2;
            var scale = middleM3s / modelMeanM3s;
            var meanKw = hours.EachHour().Average(hour => RisingPowerKw(curve, scale * modelM3s[hour], hour));
            if (meanKw < meteredKw)
            {
                lowM3s = middleM3s;
            }
            else
            {
                highM3s = middleM3s;
            }
        }
        return steady with { FlowM3s = highM3s };
    }

    /// <summary>Counts a stop for high water as full load, because a bisection needs power to rise with flow.</summary>
    private static double RisingPowerKw(PowerCurve curve, double riverM3s, Hour hour)
    {
        var output = curve.At(riverM3s, hour);
        return output.Limit == Limit.Flood ? curve.CapacityKw : output.PowerKw;
    }
}
