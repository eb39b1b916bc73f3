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
            .Time("time", period => site.Basin.Calendar.StartOf(period.FirstDay))
            .Text("period", period => period.FirstDay.ToString(PeriodFormat(step), null))
            .Number("flow_m3s", period => period.MeanM3s)
            .Number("flow_min_m3s", period => period.MinM3s)
            .Number("flow_max_m3s", period => period.MaxM3s)
            .Number("power_kw", period => period.Kwh / period.Count)
            .Number("power_min_kw", period => period.MinKw)
            .Number("power_max_kw", period => period.MaxKw)
            .Number("energy_kwh", period => period.Kwh)
            .Number("present_share", period => period.PresentShare)
            .Number("bridged_share", period => (double)period.BridgedCount / period.Hours.Length);

    public static Table Spells(StationView site, Query query)
    {
        var belowM3s = query.BelowM3s ?? site.WholeRecordAt(query.BelowQ);
        var allDays = PeriodTotal.CountedDays(site, query.Range(site.Basin.Calendar.Zone));
        var spells = GroupConsecutive(allDays.Where(day => day.MeanM3s < belowM3s));
        return Table
            .Of(spells)
            .Time("start", days => days[0].Hours.Start.Start)
            .Time("end", days => days[^1].Hours.End.Start)
            .Number("days", days => days.Count)
            .Number("lowest_flow_m3s", days => days.Min(day => day.MeanM3s))
            .Number("deficit_m3", days => days.Sum(day => (belowM3s - day.MeanM3s) * day.Count * Hour.Seconds))
            .Number("below_m3s", _ => belowM3s);
    }

    public static Table Statistics(StationView site, HourRange range)
    {
        var days = PeriodTotal.CountedDays(site, range).ToList();
        var hours = days.Sum(day => day.Count);
        var kwh = days.Sum(day => day.Kwh);
        var completeDays = days.Where(day => day.Count == day.Hours.Length);
        var dailyFlows = completeDays.Select(day => new DailyFlow(day.FirstDay.ToDateOnly(), day.MeanM3s));
        var minima = LowFlow.AnnualWeekMinima([.. dailyFlows]);

        // The table has a single row, which stands for all the days.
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

    public static string PeriodFormat(CalendarStep step) =>
        step switch
        {
            CalendarStep.Day => "uuuu-MM-dd",
            CalendarStep.Month => "uuuu-MM",
            _ => "uuuu",
        };

    private static IEnumerable<List<PeriodTotal>> GroupConsecutive(IEnumerable<PeriodTotal> days)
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
