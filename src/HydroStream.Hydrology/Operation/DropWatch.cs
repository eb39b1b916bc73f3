using HydroStream.Hydrology.Power;

namespace HydroStream.Hydrology.Operation;

/// <summary>
/// Finds where a meter falls faster than a river can, and how long the plant then stays held back. It goes by the meter
/// alone, so that neither the model nor its calibration can change which readings are believed.
/// </summary>
internal sealed class DropWatch(PowerCurve curve)
{
    /// <summary>A river falls by at most this logarithm in an hour, and by this times √n in n hours.</summary>
    private const double MostLogFallInAnHour = 0.15;

    /// <summary>
    /// A plant that is held back is believed again once an ordinary recession would have come down to it.
    /// </summary>
    private const double UsualLogFallInAnHour = 0.06;

    /// <summary>
    /// A last believed reading that is older than this proves nothing, so no verdict reaches further back.
    /// </summary>
    private const int MemoryHours = 3 * Hour.PerWeek;

    /// <summary>A lower power that keeps moving for this long is taken to be the river's after all.</summary>
    private const int LongestDropHours = 3 * Hour.PerDay;

    /// <summary>A rise of the power by this share from one reading to the next is a plant that comes back.</summary>
    private const double ComebackShare = 0.1;

    /// <summary>Readings within this share of their mean are one level.</summary>
    private const double LevelTolerance = 0.05;

    private const int ReadingsOfALevel = 3;
    private const int ReadingsOfARecession = 3;
    private const int FlashHours = 12;

    /// <summary>After a stop from a lower load, the river may soon have run too low to start again.</summary>
    private const double LeastLoadOfALastingStop = 0.15;

    /// <summary>
    /// A fall is sudden if it costs this share of the power, and is this far beyond the last hours' changes.
    /// </summary>
    private const double SuddenLossShare = 0.25;
    private const double SuddenLogFall = 0.04;
    private const double SuddenRatio = 4;
    private const int SmoothHours = 6;

    private readonly DailyRhythm _rhythm = new();
    private MeterStep? _believed;
    private Level _level;

    /// <summary>Gives each step, in order of time, its shortfall.</summary>
    public void Judge(Span<MeterStep> steps)
    {
        for (var i = 0; i < steps.Length; i++)
        {
            ref var step = ref steps[i];
            if (step.Shortfall != Shortfall.None)
            {
                continue;
            }
            var previous = i > 0 ? steps[i - 1] : step;
            step = step with { Shortfall = ShortfallOf(step, previous, steps[..i]) };
            if (
                step.Shortfall == Shortfall.Drop
                && previous.Shortfall == Shortfall.Drop
                && KeepsFalling(steps[..(i + 1)])
            )
            {
                foreach (ref var falling in steps[(i + 1 - ReadingsOfARecession)..(i + 1)])
                {
                    falling = falling with { Shortfall = Shortfall.None };
                }
            }
            if (step.Shortfall == Shortfall.None)
            {
                Believe(ref step, previous);
            }
            else if (i > 1 && step.IsHeld && previous.Shortfall == Shortfall.None)
            {
                DoubtLastReading(ref steps[i - 1], steps[i - 2]);
            }
            if (step.Shortfall == Shortfall.Cap && _level.Count == ReadingsOfALevel)
            {
                LabelStartOfCap(steps[..i]);
            }
        }
    }

    private static void LabelStartOfCap(Span<MeterStep> earlier)
    {
        foreach (ref var step in earlier[^(ReadingsOfALevel - 1)..])
        {
            step = step.Shortfall == Shortfall.Drop ? step with { Shortfall = Shortfall.Cap } : step;
        }
    }

    /// <summary>A fault seldom begins on the hour, so it may have cost part of the reading before it.</summary>
    private void DoubtLastReading(ref MeterStep last, MeterStep before)
    {
        if (
            last.PowerKw < (1 - LevelTolerance) * before.PowerKw
            && before is { Shortfall: Shortfall.None, IsRunning: true }
        )
        {
            last = last with { Shortfall = Shortfall.Drop };
            _believed = before;
        }
    }

    private void Believe(ref MeterStep step, MeterStep previous)
    {
        if (previous.Shortfall is not (Shortfall.None or Shortfall.Standstill) && step.PowerKw > previous.PowerKw)
        {
            // The plant may have come back part of the way through this reading.
            step = step with { IsLowerBound = true, MayBeHeld = true };
        }
        else if (previous.IsRunning)
        {
            _rhythm.See(previous, step);
        }
        _believed = step;
        _level = default;
    }

    private Shortfall ShortfallOf(MeterStep step, MeterStep previous, ReadOnlySpan<MeterStep> earlier)
    {
        var wasWellLoaded = _believed?.PowerKw >= LeastLoadOfALastingStop * curve.CapacityKw;
        var staysAsItWas =
            previous.Shortfall == Shortfall.Standstill || (previous.Shortfall == Shortfall.Stop && wasWellLoaded);
        if (!step.IsRunning && staysAsItWas)
        {
            return previous.Shortfall;
        }
        if (_believed is not { } believed || step.HoursSince(believed) > MemoryHours)
        {
            return step.IsRunning ? Shortfall.None : Shortfall.Standstill;
        }
        var turnsDay = !previous.IsHeld && _rhythm.TurnsAt(step.Hours.Start);
        var hours = Math.Max(step.HoursSince(believed), turnsDay ? Hour.PerDay : 0);
        var lowestM3s =
            believed.RiverM3s * Math.Exp(-MostLogFallInAnHour * Math.Sqrt(hours) - RecentRise(earlier, step));
        if (!step.IsRunning)
        {
            var hadWater = lowestM3s > curve.CutInRiverM3s(step.Hours.Start) || previous.Shortfall == Shortfall.Cap;
            return hadWater ? Shortfall.Stop : Shortfall.Standstill;
        }
        var goesOn =
            previous is { IsHeld: true, IsRunning: true } && step.PowerKw < (1 + ComebackShare) * previous.PowerKw;
        if (goesOn)
        {
            return WhileHeld(step, believed);
        }
        _level = new Level(step.PowerKw, Count: 1);
        var isFullLoad = step.IsLowerBound && step.PowerKw >= Meter.FullLoadShare * curve.CapacityKw;
        var isTooLow = step.HighestRiverM3s < lowestM3s || (!turnsDay && BreaksSmoothCourse(step, earlier));
        return isTooLow && !isFullLoad ? Shortfall.Drop : Shortfall.None;
    }

    /// <summary>
    /// A recession slows down, so a river that has moved gently for hours does not suddenly fall much faster. This
    /// finds
    /// faults at low flow, where a small step of the flow is a large one of the power. The fall may span two readings.
    /// </summary>
    private static bool BreaksSmoothCourse(MeterStep step, ReadOnlySpan<MeterStep> earlier)
    {
        if (earlier.Length <= SmoothHours || step.HoursSince(earlier[^(SmoothHours + 1)]) != SmoothHours + 1)
        {
            return false;
        }
        var course = earlier[^(SmoothHours + 1)..^1];
        var largestLogChange = 0.0;
        for (var i = 0; i < course.Length; i++)
        {
            if (
                course[i] is not { IsRunning: true, IsLowerBound: false, IsOnPlateau: false, Shortfall: Shortfall.None }
            )
            {
                return false;
            }
            largestLogChange =
                i == 0
                    ? 0
                    : Math.Max(largestLogChange, Math.Abs(Math.Log(course[i].RiverM3s / course[i - 1].RiverM3s)));
        }
        var before = earlier[^1].PowerKw > course[^1].PowerKw ? earlier[^1] : course[^1];
        var logFall = Math.Log(before.RiverM3s / step.HighestRiverM3s);
        var goesOnFalling = step.PowerKw < earlier[^1].PowerKw && earlier[^1].Shortfall == Shortfall.None;
        return goesOnFalling
            && step.PowerKw < (1 - SuddenLossShare) * before.PowerKw
            && logFall > SuddenLogFall + SuddenRatio * largestLogChange;
    }

    /// <summary>
    /// The logarithm of the steepest hourly rise of the last hours. A river that shot up may fall as fast.
    /// </summary>
    private double RecentRise(ReadOnlySpan<MeterStep> earlier, MeterStep step)
    {
        var logRise = 0.0;
        for (var i = earlier.Length - 1; i > 0 && step.HoursSince(earlier[i]) <= FlashHours; i--)
        {
            var before = earlier[i - 1];
            var isRivers =
                before is { Shortfall: Shortfall.None or Shortfall.Standstill, MayBeHeld: false }
                && earlier[i].Shortfall == Shortfall.None;
            if (isRivers && earlier[i].HoursSince(before) == 1 && !_rhythm.TurnsAt(earlier[i].Hours.Start))
            {
                var beforeM3s = before.IsRunning ? before.HighestRiverM3s : curve.CutInRiverM3s(before.Hours.Start) / 2;
                logRise = Math.Max(logRise, Math.Log(earlier[i].RiverM3s / beforeM3s));
            }
        }
        return logRise;
    }

    /// <summary>
    /// A fault takes hold within two readings. A power that goes on falling follows a steep recession.
    /// </summary>
    private static bool KeepsFalling(ReadOnlySpan<MeterStep> steps)
    {
        if (steps.Length <= ReadingsOfARecession)
        {
            return false;
        }
        var last = steps[^(ReadingsOfARecession + 1)..];
        for (var i = 1; i < last.Length; i++)
        {
            if (
                last[i].Shortfall is not (Shortfall.Drop or Shortfall.None)
                || last[i].PowerKw > (1 - LevelTolerance) * last[i - 1].PowerKw
            )
            {
                return false;
            }
        }
        return true;
    }

    private Shortfall WhileHeld(MeterStep step, MeterStep believed)
    {
        var change = step.PowerKw / _level.MeanKw - 1;
        var wasCapped = _level.Count >= ReadingsOfALevel;
        _level = Math.Abs(change) <= LevelTolerance ? _level.With(step.PowerKw) : new Level(step.PowerKw, Count: 1);
        if (_level.Count >= ReadingsOfALevel)
        {
            return Shortfall.Cap;
        }

        // A plant that sinks gently from its cap has run short of water, and follows the river again.
        if (wasCapped && change is < 0 and > -MostLogFallInAnHour)
        {
            return Shortfall.None;
        }
        var hours = step.HoursSince(believed);
        if (_level.Count > 1)
        {
            return Shortfall.Drop;
        }
        var usualLowM3s = believed.RiverM3s * Math.Exp(-UsualLogFallInAnHour * Math.Sqrt(hours));
        return step.HighestRiverM3s >= usualLowM3s || hours > LongestDropHours ? Shortfall.None : Shortfall.Drop;
    }

    /// <summary>The latest readings that are about equal.</summary>
    private readonly record struct Level(double MeanKw, int Count)
    {
        public Level With(double powerKw) => new(double.Lerp(MeanKw, powerKw, 1.0 / (Count + 1)), Count + 1);
    }
}
