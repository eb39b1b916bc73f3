using HydroStream.Configuration;
using HydroStream.Hydrology.Power;

namespace HydroStream.Forecasting.Alerting;

/// <summary>A stretch of one trace, from the first hour that meets a condition until the river has recovered.</summary>
/// <param name="Trace">The trace's column.</param>
/// <param name="Hours">The stretch, short breaks included.</param>
internal sealed record TraceSpell(int Trace, HourRange Hours);

/// <summary>Finds the spells of one condition in single traces.</summary>
/// <param name="when">The condition.</param>
/// <param name="curve">The plant; null at a gauge.</param>
/// <param name="flowM3s">A column for each trace; all are alike in the past.</param>
/// <param name="belowM3s">The threshold, for a condition on a fixed flow.</param>
internal sealed class SpellFinder(ConditionSettings when, PowerCurve? curve, HourlySeries flowM3s, double? belowM3s)
{
    /// <summary>
    /// A shorter break is part of the spell: a shower does not end a drought, nor a cold night a snowmelt flood.
    /// </summary>
    public static int MinBreakHours(ConditionSettings when) => when.FloodShutdown ? Hour.PerDay : 3 * Hour.PerDay;

    /// <summary>
    /// A trace's first spell that lasts long enough, and still meets the condition at or after an hour.
    /// </summary>
    public TraceSpell? FirstLasting(int trace, Hour from)
    {
        foreach (var stretch in UnrecoveredStretches(trace))
        {
            var met = stretch.RunsWhere(hour => MeetsCondition(trace, hour, margin: 0)).ToList();
            var lastsLongEnough = met.Count > 0 && met.Sum(run => run.Length) >= when.For.TotalHours;
            if (lastsLongEnough && met[^1].End > from)
            {
                return new TraceSpell(trace, stretch with { Start = met[0].Start });
            }
        }
        return null;
    }

    /// <summary>What has become, in one trace, of a spell that began at a known hour.</summary>
    public TraceSpell? Continuing(int trace, Hour start, Hour now)
    {
        var last = UnrecoveredStretches(trace).FindLast(stretch => stretch.Start <= now && stretch.End > start);
        return last.IsEmpty ? null : new TraceSpell(trace, last with { Start = start });
    }

    private List<HourRange> UnrecoveredStretches(int trace)
    {
        var runs = flowM3s.Range.RunsWhere(hour => MeetsCondition(trace, hour, when.RecoveryMargin));
        return HourRange.Join(runs, MinBreakHours(when));
    }

    /// <summary>The margin moves the threshold by a share of itself, so that the condition is easier to meet.</summary>
    private bool MeetsCondition(int trace, Hour hour, double margin)
    {
        var flow = flowM3s.Row(hour)[trace];
        if (float.IsNaN(flow))
        {
            return false;
        }
        if (when.FloodShutdown)
        {
            return flow >= curve?.Plant.ShutdownM3s * (1 - margin);
        }
        if (when.PowerBelowKw is { } thresholdKw)
        {
            // The margin stops at the plant's capacity, or the power could never clear it.
            var recoveryKw = Math.Min(thresholdKw * (1 + margin), curve?.CapacityKw ?? 0);
            return curve?.At(flow, hour).PowerKw < Math.Max(thresholdKw, recoveryKw);
        }
        var thresholdM3s = belowM3s ?? curve?.CutInRiverM3s(hour);
        return flow < thresholdM3s * (1 + margin);
    }
}
