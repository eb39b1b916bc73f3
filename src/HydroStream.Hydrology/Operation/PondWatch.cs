using HydroStream.Hydrology.Power;

namespace HydroStream.Hydrology.Operation;

/// <summary>
/// Finds the shortfalls of a plant that has a pond. Such a plant may stop whenever it likes, and loses nothing until
/// its
/// pond is full.
/// </summary>
internal static class PondWatch
{
    /// <summary>The inflow is taken to fall no faster than this logarithm times √n in n hours.</summary>
    private const double LogFallInAnHour = 0.1;

    /// <summary>The pond counts as full only with this much to spare, since its size is seldom well known.</summary>
    private const double OverflowMargin = 1.2;

    private const int MemoryHours = 3 * Hour.PerWeek;

    /// <summary>
    /// Marks the balances in which water must have spilled, and returns the readings with their shortfalls.
    /// </summary>
    /// <param name="powers">The meter's readings.</param>
    /// <param name="balances">The inflow over stretches of them.</param>
    /// <param name="curve">The plant.</param>
    /// <param name="pond">Its pond.</param>
    public static MeterStep[] Judge(
        IReadOnlyList<MeteredPower> powers,
        Span<MeterStep> balances,
        PowerCurve curve,
        Pond pond
    )
    {
        var turbines = new TurbineFlow(curve);
        var readings = new MeterStep[powers.Count];
        MeterStep? believed = null;
        var next = 0;
        var leastStoredM3 = 0.0;
        foreach (var (i, power) in powers.Index())
        {
            for (; next < balances.Length && balances[next].Hours.End <= power.Hours.Start; next++)
            {
                believed = balances[next] is { IsRunning: true, Shortfall: Shortfall.None } ? balances[next] : believed;
            }
            var reading = MeterStep.OfRunOfRiver(curve, power);
            var leastInflowM3s = LeastInflowM3s(curve, believed, reading);
            var surplusM3s =
                Math.Min(leastInflowM3s, turbines.AtCapacityM3s) - turbines.MeanM3s(power.PowerKw, isSteady: true);
            var overflowM3 = OverflowMargin * pond.UsableM3;
            var followsGap = i > 0 && powers[i - 1].Hours.End != power.Hours.Start;
            leastStoredM3 = followsGap
                ? 0
                : Math.Clamp(leastStoredM3 + surplusM3s * power.Hours.Length * Hour.Seconds, 0, overflowM3);
            var isFull =
                leastStoredM3 >= overflowM3
                || pond.StoredM3At(power.Hours.Start) >= Meter.FullLoadShare * pond.UsableM3;
            var staysStopped = i > 0 && readings[i - 1].Shortfall == Shortfall.Stop && !reading.IsRunning;
            if (reading.Shortfall == Shortfall.None && ((isFull && surplusM3s > 0) || staysStopped))
            {
                reading = reading with { Shortfall = reading.IsRunning ? Shortfall.Cap : Shortfall.Stop };
                if (next < balances.Length && balances[next].Hours.Overlaps(power.Hours))
                {
                    balances[next] = balances[next] with { Shortfall = Shortfall.Cap };
                }
            }
            readings[i] = reading;
        }
        return readings;
    }

    private static double LeastInflowM3s(PowerCurve curve, MeterStep? believed, MeterStep reading)
    {
        if (believed is not { } last || reading.HoursSince(last) > MemoryHours)
        {
            return 0;
        }
        var riverM3s = last.RiverM3s * Math.Exp(-LogFallInAnHour * Math.Sqrt(reading.HoursSince(last)));
        return curve.UsableM3s(riverM3s, reading.Hours.Start);
    }
}
