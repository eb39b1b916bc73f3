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
    /// <summary>A period that has been told stands until it is this much less likely than the rule asks.</summary>
    private const double HoldingShare = 0.6;

    /// <summary>A shorter respite is part of the period: a shower does not end a drought, nor a night a melt flood.</summary>
    private int RespiteHours => when.FloodShutdown ? 24 : 72;

    private int LeastHours => (int)Math.Ceiling(when.For.TotalHours);

    /// <summary>The period that the open alert has become; without one, the first that deserves an alert.</summary>
    public AlertPeriod? Find(Alert? open, Hour now)
    {
        if (open is { HasBegun: true })
        {
            var start = open.Last.Period.Hours.Start;
            return
                Runs(when.Probability).FindLast(run => run.Start <= now && run.End > start) is { IsEmpty: false } going
                ? Describe(going with { Start = start }) with
                {
                    Probability = 1,
                }
                : null;
        }
        foreach (var run in Runs(open is null ? when.Probability : when.Probability * HoldingShare))
        {
            var met = Met(run, when.Probability);
            met =
                met.Count == 0 && open is not null
                    ? Met(run, when.Probability * HoldingShare).FindAll(hour => hour > now)
                    : met;
            var relevant = open is null
                ? met.Count >= LeastHours && met[^1] >= now && !((met[0] - now) > when.Within?.TotalHours)
                : met.Count > 0 && run.End > open.Last.Time && run.End - met[0] >= LeastHours;
            if (relevant)
            {
                return Describe(run with { Start = met[0] });
            }
        }
        return null;
    }

    private List<Hour> Met(HourRange run, double probability) =>
        [
            .. Enumerable
                .Range(0, run.Length)
                .Select(i => run.Start + i)
                .Where(hour => Share(hour, margin: 0) >= probability),
        ];

    /// <summary>The stretches in which the river has not cleared the recovery margin.</summary>
    private List<HourRange> Runs(double probability) =>
        HourRange.Join(flowM3s.Range.RunsWhere(hour => Share(hour, when.RecoveryMargin) >= probability), RespiteHours);

    private double Share(Hour hour, double margin)
    {
        var count = 0;
        foreach (var flow in flowM3s.Row(hour))
        {
            count += Holds(flow, hour, margin) ? 1 : 0;
        }
        return (double)count / flowM3s.Columns;
    }

    private bool Holds(float flow, Hour hour, double margin) =>
        !float.IsNaN(flow)
        && when switch
        {
            { FloodShutdown: true } => flow >= curve?.Plant.ShutdownM3s * (1 - margin),
            { PowerBelowKw: { } kw } => curve?.At(flow, hour).PowerKw
                < Math.Max(kw, Math.Min(kw * (1 + margin), curve?.CapacityKw ?? 0)),
            _ => flow < (belowM3s ?? curve?.CutInRiverM3s(hour)) * (1 + margin),
        };

    private AlertPeriod Describe(HourRange period)
    {
        var known = period.Intersect(flowM3s.Range);
        var hours = Enumerable.Range(0, known.Length).Select(i => known.Start + i).Where(flowM3s.Has).ToList();
        var medians = hours.ConvertAll(hour => Band.Of(flowM3s.Row(hour).ToArray()).P50);
        var traces = Enumerable.Range(0, flowM3s.Columns).ToList();
        var lasting = traces.Count(trace =>
            hours.Count(hour => Holds(flowM3s.Row(hour)[trace], hour, margin: 0)) >= LeastHours
        );
        double LostKwh(PowerCurve plant, Hour hour) =>
            Math.Max(
                plant.At(medianM3s, hour).PowerKw
                    - traces.Average(trace => plant.At(flowM3s.Row(hour)[trace], hour).PowerKw),
                0
            );
        return new(period, period.End == flowM3s.Range.End, (double)lasting / traces.Count)
        {
            LowestFlowM3s = medians.Min(),
            HighestFlowM3s = medians.Max(),
            LostKwh = curve is null ? null : Math.Round(hours.Sum(hour => LostKwh(curve, hour))),
        };
    }
}
