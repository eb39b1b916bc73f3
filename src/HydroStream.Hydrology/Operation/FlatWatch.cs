using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Operation;

/// <summary>Finds a cap that the river rose into, so that the meter never fell. It shows as a flat top.</summary>
internal static class FlatWatch
{
    private const double FlatTolerance = 0.004;

    /// <summary>A river that is this many times its recent lowest flow does not stay level.</summary>
    private const double RaisedRatio = 1.5;

    private const int MemoryHours = 3 * Hour.PerWeek;
    private const int FlatHoursWhenRaised = 60;
    private const int FewestFlatReadings = 5;

    /// <summary>A river that rises by this share an hour, for three hours, does not turn level at once.</summary>
    private const double SteadyRiseShare = 0.01;

    private const int RisingHours = 3;

    /// <summary>A plant's true full load may be this far under what the generic curves give it.</summary>
    private const double LowestFullLoadShare = 0.85;

    public static void Judge(Span<MeterStep> steps, PowerCurve curve)
    {
        var first = 0;
        var isCapped = false;
        var isFree = false;
        for (var i = 1; i < steps.Length; i++)
        {
            if (
                !ContinuesLevel(steps[i], steps[i - 1], steps[first])
                || (steps[first].Shortfall != Shortfall.None && !isCapped)
            )
            {
                first = i;
                isCapped = false;
                isFree = false;
                continue;
            }
            if (i - first + 1 < FewestFlatReadings || isFree)
            {
                continue;
            }
            if (isCapped)
            {
                steps[i] = Capped(steps[i], steps[first], curve);
                continue;
            }
            var isLongEnough = steps[i].Hours.End - steps[first].Hours.Start >= FlatHoursWhenRaised;
            isCapped = FollowsSteadyRise(steps[..(first + 1)]) || (isLongEnough && IsRaised(steps[..(first + 1)]));
            isFree = !isCapped && isLongEnough;
            for (var back = i; isCapped && back >= first; back--)
            {
                if (back == i || steps[i].Hours.End - steps[back].Hours.Start <= Screening.LookAheadHours)
                {
                    steps[back] = Capped(steps[back], steps[first], curve);
                }
            }
        }
    }

    private static bool ContinuesLevel(MeterStep step, MeterStep previous, MeterStep first) =>
        step is { IsRunning: true, Shortfall: Shortfall.None }
        && step.Hours.Start == previous.Hours.End
        && Math.Abs(step.PowerKw / first.PowerKw - 1) <= FlatTolerance;

    /// <summary>
    /// A plant that is in order also stays level at full load, and until it has the water for another turbine.
    /// </summary>
    private static MeterStep Capped(MeterStep step, MeterStep first, PowerCurve curve)
    {
        if (step.PowerKw >= LowestFullLoadShare * curve.CapacityKw)
        {
            return step with { IsLowerBound = true };
        }
        return step.IsOnPlateau || first.IsOnPlateau
            ? step with
            {
                IsLowerBound = true,
                MayBeHeld = true,
            }
            : step with
            {
                Shortfall = Shortfall.Cap,
            };
    }

    /// <param name="steps">
    /// The steps up to the first of the flat ones, which may have been cut short by the cap.
    /// </param>
    private static bool FollowsSteadyRise(ReadOnlySpan<MeterStep> steps)
    {
        if (steps.Length < RisingHours + 2)
        {
            return false;
        }
        var rise = steps[^(RisingHours + 2)..^1];
        for (var i = 1; i < rise.Length; i++)
        {
            var isNextHour = rise[i].HoursSince(rise[i - 1]) == 1;
            if (!isNextHour || rise[i].IsHeld || !(rise[i].RiverM3s > (1 + SteadyRiseShare) * rise[i - 1].RiverM3s))
            {
                return false;
            }
        }
        return steps[^1].PowerKw >= steps[^2].PowerKw;
    }

    private static bool IsRaised(ReadOnlySpan<MeterStep> steps)
    {
        var level = steps[^1];
        for (var i = steps.Length - 2; i >= 0 && level.HoursSince(steps[i]) <= MemoryHours; i--)
        {
            if (
                steps[i] is { Shortfall: Shortfall.None, IsLowerBound: false }
                && RaisedRatio * steps[i].RiverM3s < level.RiverM3s
            )
            {
                return true;
            }
        }
        return false;
    }
}
