using HydroStream.Configuration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>
/// Looks for one condition in a site's recent flow and its forecast traces. Each trace is judged whole, so traces that
/// agree on a flood but not on its hour all count towards it.
/// </summary>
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
    /// Half of the traces always keep an alert open. Otherwise the band that widens when a gauge falls silent would
    /// close the alert of a rule that asks for a high probability.
    /// </summary>
    private const double SufficientShare = 0.5;

    private readonly SpellFinder _spells = new(when, curve, flowM3s, belowM3s);

    /// <summary>The number of traces that must be in a spell for the period to be under way.</summary>
    private int TracesUnderWay => TracesFor(Math.Min(when.Probability, SufficientShare));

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
        var spells = InEachTrace(trace => _spells.FirstLasting(trace, now));
        spells.RemoveAll(spell => spell.Hours.Start - now > when.Within?.TotalHours);
        return spells.Count < TracesFor(when.Probability) ? null : Describe(spells, TypicalHours(spells, now));
    }

    private AlertPeriod? FindExpected(Alert open, Hour now)
    {
        var spells = InEachTrace(trace => _spells.FirstLasting(trace, open.Last.Time));
        var stillStands = spells.Count >= TracesFor(Math.Min(when.Probability * HysteresisFactor, SufficientShare));
        return stillStands ? Describe(spells, TypicalHours(spells, now)) : null;
    }

    private AlertPeriod? FindOngoing(Alert open, Hour now)
    {
        var start = open.Last.Period.Hours.Start;
        var spells = InEachTrace(trace => _spells.Continuing(trace, start, now));
        if (spells.Count < TracesUnderWay)
        {
            return null;
        }
        var latestFirst = spells.Select(spell => spell.Hours.End).OrderByDescending(hour => hour.Index);
        var hours = new HourRange(start, latestFirst.ElementAt(TracesUnderWay - 1));

        // The few traces that go on for longer must not add to the figures of a period that is over.
        var withinPeriod = spells.ConvertAll(spell => spell with { Hours = spell.Hours.Intersect(hours) });
        return Describe(withinPeriod, hours) with { Probability = 1 };
    }

    private List<TraceSpell> InEachTrace(Func<int, TraceSpell?> find) =>
        [.. Enumerable.Range(0, flowM3s.Columns).Select(find).OfType<TraceSpell>()];

    /// <summary>The fewest traces that make up a probability.</summary>
    private int TracesFor(double probability)
    {
        // Without rounding, 0.28 of 25 traces would be a hair over 7.
        var traces = Math.Round(probability * flowM3s.Columns, digits: 9);
        return Math.Max((int)Math.Ceiling(traces), 1);
    }

    /// <summary>From the median start to the median end. It lies ahead until enough traces have begun.</summary>
    private HourRange TypicalHours(List<TraceSpell> spells, Hour now)
    {
        var starts = spells.Select(spell => spell.Hours.Start).OrderBy(hour => hour.Index).ToList();
        var ends = spells.Select(spell => spell.Hours.End).OrderBy(hour => hour.Index).ToList();
        var medianStart = starts[(starts.Count - 1) / 2];
        var hasBegun = starts.Count(start => start <= now) >= TracesUnderWay;
        var start = hasBegun ? Hour.Min(medianStart, now) : Hour.Max(medianStart, now + 1);
        return new HourRange(start, Hour.Max(ends[ends.Count / 2], start + 1));
    }

    /// <summary>Each figure is taken within each trace's own spell, because a median hour may lie in none.</summary>
    private AlertPeriod Describe(List<TraceSpell> spells, HourRange hours)
    {
        var flowsM3s = spells.ConvertAll(spell => HoursOf(spell).Select(hour => FlowM3s(spell, hour)).ToList());
        var isOpenEnded = hours.End >= flowM3s.Range.End;
        return new AlertPeriod(hours, isOpenEnded, (double)spells.Count / flowM3s.Columns)
        {
            LowestFlowM3s = Band.Of(flowsM3s.Select(flows => flows.Min()).ToArray()).P50,
            HighestFlowM3s = Band.Of(flowsM3s.Select(flows => flows.Max()).ToArray()).P50,
            LostKwh = curve is null ? null : Math.Round(spells.Average(spell => LostKwh(curve, spell))),
        };
    }

    private IEnumerable<Hour> HoursOf(TraceSpell spell) => spell.Hours.EachHour().Where(flowM3s.Has);

    private float FlowM3s(TraceSpell spell, Hour hour) => flowM3s.Row(hour)[spell.Trace];

    private double LostKwh(PowerCurve plant, TraceSpell spell)
    {
        var lostKwh = 0.0;
        foreach (var hour in HoursOf(spell))
        {
            var usualKw = plant.At(medianM3s, hour).PowerKw;
            lostKwh += Math.Max(usualKw - plant.At(FlowM3s(spell, hour), hour).PowerKw, 0);
        }
        return lostKwh;
    }
}
