using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Skill;
using NodaTime;

namespace HydroStream.Reports;

/// <summary>What an operator plans from the forecast.</summary>
internal static class OperationsReports
{
    private static readonly TimeSpan Quarter = TimeSpan.FromMinutes(15);

    /// <summary>Each quarter has its hour's mean power, which keeps the hour's energy. Hours that are over count as they were.</summary>
    public static Table Schedule(StationView site, Query query)
    {
        var (forecast, calendar) = (StationReports.Current(RequirePlant(site)), site.Basin.Calendar);
        var day = query.Day?.Local(Feeds.DateOrder.DayFirst)?.Date
            ?? calendar.TimeOf(forecast.Range.Start).Date.PlusDays(1);
        var (start, end) = (calendar.StartOf(day), calendar.StartOf(day.PlusDays(1)));
        var hours = HourRange.Covering(start, end);
        if (hours.End > forecast.Range.End || hours.Start < site.State.History.Start)
        {
            throw new NotFoundException(
                $"'{site.Point.Id}' has power from {site.State.History.Start} to {forecast.Range.End}, which does not cover {day:uuuu-MM-dd}."
            );
        }
        var pastKw = site.History(hours).ToDictionary(hour => hour.Time, hour => hour.Output?.PowerKw);
        return Table
            .Of(Enumerable.Range(0, (int)((end - start) / Quarter)).Select(i => start + i * Quarter))
            .Time("start", time => time)
            .Time("end", time => time + Quarter)
            .Number("power_kw", time =>
                Hour.Containing(time) is var hour && forecast.Range.Contains(hour)
                    ? At(forecast[hour].PowerKw, query.Quantile)
                    : pastKw.GetValueOrDefault(hour)
            )
            .Time("issued", _ => forecast.Range.Start.Start);
    }

    /// <summary>The best windows that do not overlap, best first; of equals, the earliest.</summary>
    public static Table Maintenance(StationView site, Query query)
    {
        const int Offered = 3;
        var (forecast, (opens, closes)) = (
            StationReports.Current(RequirePlant(site)),
            WorkingHours(query.WorkingHours)
        );
        bool Allowed(Hour hour) =>
            site.Basin.Calendar.TimeOf(hour) is var local
            && !(query.Weekdays && local.DayOfWeek >= IsoDayOfWeek.Saturday)
            && (local.Hour * 60 + local.Minute - opens * 60 + 1440) % 1440 <= (closes - opens + 23) % 24 * 60;

        // The hour of issue has begun, so work can start with the next.
        var windows = (forecast.Range with { Start = forecast.Range.Start + 1 })
            .RunsWhere(Allowed)
            .SelectMany(run =>
                Enumerable
                    .Range(0, Math.Max(run.Length - query.Hours + 1, 0))
                    .Select(i => HourRange.From(run.Start + i, query.Hours))
            )
            .Select(hours =>
                (Hours: hours, Kwh: Enumerable.Range(0, hours.Length).Sum(i => forecast[hours.Start + i].PowerKw.P50))
            );
        var best = new List<(HourRange Hours, double Kwh)>();
        foreach (
            var window in windows
                .OrderBy(window => window.Kwh)
                .Where(window => best.Count < Offered && !best.Exists(taken => taken.Hours.Overlaps(window.Hours)))
        )
        {
            best.Add(window);
        }
        return best.Count == 0
            ? throw new InputException(
                $"The forecast has no {query.Hours} consecutive hours within those times. Ask for fewer, or widen `working_hours`."
            )
            : Table
                .Of(best)
                .Time("start", w => w.Hours.Start.Start)
                .Time("end", w => w.Hours.End.Start)
                .Number("energy_lost_kwh", w => w.Kwh);
    }

    private static double At(Band band, Quantile quantile) =>
        quantile switch
        {
            Quantile.P10 => band.P10,
            Quantile.P90 => band.P90,
            _ => band.P50,
        };

    private static StationView RequirePlant(StationView site) =>
        site.Point is SiteSettings
            ? site
            : throw new InputException($"'{site.Point.Id}' is a gauge, which makes no power.");

    private static (int Opens, int Closes) WorkingHours(string? text) =>
        string.IsNullOrEmpty(text) ? (0, 24)
        : text.Replace(":00", "").Split('-') is [var a, var b]
        && int.TryParse(a, out var opens)
        && int.TryParse(b, out var closes)
        && opens < 24
        && closes <= 24
            ? (opens, closes)
        : throw new InputException("`working_hours` must be two whole local hours, such as 7-17.");
}
