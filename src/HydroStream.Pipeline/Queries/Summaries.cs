using HydroStream.Hydrology.Duration;
using NodaTime;

namespace HydroStream.Pipeline.Queries;

/// <summary>History by local day, month and year, and the figures made from it.</summary>
internal static class Summaries
{
    public static Table ByStep(StationView site, HourRange range, Step step) =>
        Table
            .Of(Totals(site, range, step))
            .Time("time", t => site.Basin.Calendar.StartOf(t.Day))
            .Text("period", t => t.Day.ToString(
                    step switch
                    {
                        Step.Day => "uuuu-MM-dd",
                        Step.Month => "uuuu-MM",
                        _ => "uuuu",
                    },
                    null
                ))
            .Number("flow_m3s", t => t.MeanM3s)
            .Number("flow_min_m3s", t => t.LeastM3s)
            .Number("flow_max_m3s", t => t.MostM3s)
            .Number("power_kw", t => t.Kwh / t.Count)
            .Number("power_min_kw", t => t.LeastKw)
            .Number("power_max_kw", t => t.MostKw)
            .Number("energy_kwh", t => t.Kwh)
            .Number("present_share", t => (double)t.Count / t.Hours.Length)
            .Number("bridged_share", t => (double)t.Bridged / t.Hours.Length);

    public static Table Spells(StationView site, Query query)
    {
        var belowM3s = query.BelowM3s ?? site.WholeRecordAt(query.BelowQ);
        return Table
            .Of(
                Runs(Totals(site, query.Range(site.Basin.Calendar.Zone), Step.Day).Where(day => day.MeanM3s < belowM3s))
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
        var days = Totals(site, range, Step.Day).ToList();
        var (hours, kwh) = (days.Sum(day => day.Count), days.Sum(day => day.Kwh));
        var minima = LowFlow.AnnualWeekMinima([
            .. days.Where(day => day.Count == day.Hours.Length)
                .Select(day => new DailyFlow(day.Day.ToDateOnly(), day.MeanM3s)),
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

    private static IEnumerable<List<Total>> Runs(IEnumerable<Total> days)
    {
        List<Total> run = [];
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

    private static IEnumerable<Total> Totals(StationView site, HourRange range, Step step)
    {
        var calendar = site.Basin.Calendar;
        Total? total = null;
        foreach (var hour in site.History(range))
        {
            if (total?.Hours.Contains(hour.Time) != true)
            {
                if (total is not null)
                {
                    yield return total;
                }
                var day = calendar.TimeOf(hour.Time).Date;
                var first = step switch
                {
                    Step.Day => day,
                    Step.Month => new(day.Year, day.Month, 1),
                    _ => new LocalDate(day.Year, 1, 1),
                };
                var next = step switch
                {
                    Step.Day => first.PlusDays(1),
                    Step.Month => first.PlusMonths(1),
                    _ => first.PlusYears(1),
                };
                total = new(first, calendar.Days(first, Period.DaysBetween(first, next)));
            }
            total.Add(hour);
        }
        if (total is not null)
        {
            yield return total;
        }
    }

    /// <summary>Power is NaN for a gauge.</summary>
    private sealed record Total(LocalDate Day, HourRange Hours)
    {
        public int Count { get; private set; }

        public int Bridged { get; private set; }

        public double SumM3s { get; private set; }

        public double LeastM3s { get; private set; } = double.MaxValue;

        public double MostM3s { get; private set; }

        public double Kwh { get; private set; }

        public double LeastKw { get; private set; } = double.MaxValue;

        public double MostKw { get; private set; }

        public double MeanM3s => SumM3s / Count;

        public void Add(HistoryHour hour)
        {
            var powerKw = hour.Output?.PowerKw ?? double.NaN;
            (Count, Bridged) = (Count + 1, Bridged + (hour.Weather == Flow.WeatherBasis.Bridged ? 1 : 0));
            (SumM3s, LeastM3s, MostM3s) = (
                SumM3s + hour.FlowM3s,
                Math.Min(LeastM3s, hour.FlowM3s),
                Math.Max(MostM3s, hour.FlowM3s)
            );
            (Kwh, LeastKw, MostKw) = (Kwh + powerKw, Math.Min(LeastKw, powerKw), Math.Max(MostKw, powerKw));
        }
    }
}
