using HydroStream.Configuration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>Looks for one condition in a site's recent flow and its forecast traces.</summary>
/// <param name="when">The condition.</param>
/// <param name="curve">The plant; null at a gauge.</param>
/// <param name="flowM3s">A column for each trace; all are alike in the past.</param>
/// <param name="belowM3s">The threshold, for a condition on a fixed flow.</param>
/// <param name="medianM3s">The river's usual flow, against which energy counts as lost.</param>
internal sealed class PeriodFinder(
    ConditionSettings when,
    PowerCurve? curve,
    HourlySeries flowM3s,
    double? belowM3s,
    double medianM3s
)
{
    /// <summary>An announced period stands until its probability falls below this share of the rule's.</summary>
    private const double HysteresisFactor = 0.6;

    /// <summary>
    /// A shorter break is part of the period: a shower does not end a drought, nor a cold night a snowmelt flood.
    /// </summary>
    private int MinBreakHours => when.FloodShutdown ? Hour.PerDay : 3 * Hour.PerDay;

    private int MinDurationHours => (int)Math.Ceiling(when.For.TotalHours);

    /// <summary>The period that the open alert has become; without one, the first that deserves an alert.</summary>
    public AlertPeriod? Find(Alert? open, Hour now)
    {
        if (open is null)
        {
            return FindNew(now);
        }
        return open.HasBegun ? FindOngoing(open, now) : FindExpected(open, now);
    }

    private AlertPeriod? FindNew(Hour now)
    {
        foreach (var spell in Spells(when.Probability))
        {
            var met = HoursMet(spell, when.Probability);
            if (met.Count < MinDurationHours)
            {
                continue;
            }
            var isOver = met[^1] < now;
            var isTooFarAhead = met[0] - now > when.Within?.TotalHours;
            if (!isOver && !isTooFarAhead)
            {
                return Describe(spell with { Start = met[0] });
            }
        }
        return null;
    }

    private AlertPeriod? FindExpected(Alert open, Hour now)
    {
        var loweredProbability = when.Probability * HysteresisFactor;
        foreach (var spell in Spells(loweredProbability))
        {
            var met = HoursMet(spell, when.Probability);
            if (met.Count == 0)
            {
                met = HoursMet(spell, loweredProbability).FindAll(hour => hour > now);
            }
            if (met.Count > 0 && spell.End > open.Last.Time && spell.End - met[0] >= MinDurationHours)
            {
                return Describe(spell with { Start = met[0] });
            }
        }
        return null;
    }

    private AlertPeriod? FindOngoing(Alert open, Hour now)
    {
        var start = open.Last.Period.Hours.Start;
        var ongoing = Spells(when.Probability).FindLast(spell => spell.Start <= now && spell.End > start);
        if (ongoing.IsEmpty)
        {
            return null;
        }
        var period = Describe(ongoing with { Start = start });
        return period with { Probability = 1 };
    }

    private static IEnumerable<Hour> HoursOf(HourRange range) =>
        Enumerable.Range(0, range.Length).Select(i => range.Start + i);

    private List<Hour> HoursMet(HourRange spell, double probability) =>
        [.. HoursOf(spell).Where(hour => ShareOfTraces(hour, margin: 0) >= probability)];

    /// <summary>The stretches in which the river has not cleared the recovery margin.</summary>
    private List<HourRange> Spells(double probability)
    {
        var runs = flowM3s.Range.RunsWhere(hour => ShareOfTraces(hour, when.RecoveryMargin) >= probability);
        return HourRange.Join(runs, MinBreakHours);
    }

    private double ShareOfTraces(Hour hour, double margin)
    {
        var count = 0;
        foreach (var flow in flowM3s.Row(hour))
        {
            count += MeetsCondition(flow, hour, margin) ? 1 : 0;
        }
        return (double)count / flowM3s.Columns;
    }

    /// <summary>The margin moves the threshold by a share of itself, so that the condition is easier to meet.</summary>
    private bool MeetsCondition(float flow, Hour hour, double margin)
    {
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

    private AlertPeriod Describe(HourRange period)
    {
        var hours = HoursOf(period.Intersect(flowM3s.Range)).Where(flowM3s.Has).ToList();
        var mediansM3s = hours.ConvertAll(hour => Band.Of(flowM3s.Row(hour).ToArray()).P50);
        var lastingTraces = Enumerable.Range(0, flowM3s.Columns).Count(trace => LastsLongEnough(trace, hours));
        var isOpenEnded = period.End == flowM3s.Range.End;
        return new AlertPeriod(period, isOpenEnded, (double)lastingTraces / flowM3s.Columns)
        {
            LowestFlowM3s = mediansM3s.Min(),
            HighestFlowM3s = mediansM3s.Max(),
            LostKwh = curve is null ? null : Math.Round(hours.Sum(hour => LostKwh(curve, hour))),
        };
    }

    private bool LastsLongEnough(int trace, List<Hour> hours) =>
        hours.Count(hour => MeetsCondition(flowM3s.Row(hour)[trace], hour, margin: 0)) >= MinDurationHours;

    private double LostKwh(PowerCurve plant, Hour hour)
    {
        var usualKw = plant.At(medianM3s, hour).PowerKw;
        var expectedKw = Enumerable
            .Range(0, flowM3s.Columns)
            .Average(trace => plant.At(flowM3s.Row(hour)[trace], hour).PowerKw);
        return Math.Max(usualKw - expectedKw, 0);
    }
}
