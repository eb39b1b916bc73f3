using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;

namespace HydroStream.Reports;

/// <summary>History by local day, month and year, and the figures made from it.</summary>
internal static class HistoryReports
{
    public static Table ByStep(StationView site, HourRange range, CalendarStep step) =>
        Table
            .Of(PeriodTotal.Over(site, range, step))
            .Time("time", t => site.Basin.Calendar.StartOf(t.FirstDay))
            .Text("period", t => t.FirstDay.ToString(
                    step switch
                    {
                        CalendarStep.Day => "uuuu-MM-dd",
                        CalendarStep.Month => "uuuu-MM",
                        _ => "uuuu",
                    },
                    null
                ))
            .Number("flow_m3s", t => t.MeanM3s)
            .Number("flow_min_m3s", t => t.MinM3s)
            .Number("flow_max_m3s", t => t.MaxM3s)
            .Number("power_kw", t => t.Kwh / t.Count)
            .Number("power_min_kw", t => t.MinKw)
            .Number("power_max_kw", t => t.MaxKw)
            .Number("energy_kwh", t => t.Kwh)
            .Number("present_share", t => t.PresentShare)
            .Number("bridged_share", t => (double)t.BridgedCount / t.Hours.Length);

    public static Table Spells(StationView site, Query query)
    {
        var belowM3s = query.BelowM3s ?? site.WholeRecordAt(query.BelowQ);
        return Table
            .Of(
                Runs(
                    PeriodTotal
                        .Over(site, query.Range(site.Basin.Calendar.Zone), CalendarStep.Day)
                        .Where(day => day.MeanM3s < belowM3s)
                )
            )
            .Time("start", days => days[0].Hours.Start.Start)
            .Time("end", days => days[^1].Hours.End.Start)
            .Number("days", days => days.Count)
            .Number("lowest_flow_m3s", days => days.Min(day => day.MeanM3s))
            .Number("deficit_m3", days => days.Sum(day => (belowM3s - day.MeanM3s) * day.Count * 3600))
            .Number("below_m3s", _ => belowM3s);
    }

    public static Table Statistics(StationView site, HourRange range)
    {
        var days = PeriodTotal.Over(site, range, CalendarStep.Day).ToList();
        var (hours, kwh) = (days.Sum(day => day.Count), days.Sum(day => day.Kwh));
        var minima = LowFlow.AnnualWeekMinima([
            .. days.Where(day => day.Count == day.Hours.Length)
                .Select(day => new DailyFlow(day.FirstDay.ToDateOnly(), day.MeanM3s)),
        ]);
        return Table
            .Of([days])
            .Time("from", all => all.FirstOrDefault()?.Hours.Start.Start)
            .Time("to", all => all.LastOrDefault()?.Hours.End.Start)
            .Number("hours", _ => hours)
            .Number("flow_m3s", all => all.Sum(day => day.SumM3s) / hours)
            .Number("flow_7q10_m3s", _ => LowFlow.OnceInTenYears(minima))
            .Number("years_for_7q10", _ => minima.Count)
            .Number("energy_kwh", _ => kwh)
            .Number("capacity_factor", _ => kwh / hours / site.Curve?.CapacityKw);
    }

    private static IEnumerable<List<PeriodTotal>> Runs(IEnumerable<PeriodTotal> days)
    {
        List<PeriodTotal> run = [];
        foreach (var day in days)
        {
            if (run.Count > 0 && run[^1].Hours.End != day.Hours.Start)
            {
                yield return run;
                run = [];
            }
            run.Add(day);
        }
        if (run.Count > 0)
        {
            yield return run;
        }
    }
}
