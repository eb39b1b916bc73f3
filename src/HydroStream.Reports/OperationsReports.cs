using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Reports;

/// <summary>What an operator plans from the forecast.</summary>
internal static class OperationsReports
{
    private const int OfferedWindows = 3;

    private static readonly TimeSpan QuarterHour = TimeSpan.FromMinutes(15);

    /// <summary>
    /// Gives each quarter hour its hour's mean power, which keeps the hour's energy. Hours that are over come from
    /// history.
    /// </summary>
    public static Table Schedule(StationView site, Query query)
    {
        var forecast = StationReports.RequireForecast(RequirePlant(site));
        var calendar = site.Basin.Calendar;
        var dayAfterIssue = calendar.TimeOf(forecast.Range.Start).Date.PlusDays(1);
        var day = query.Day?.Local(Feeds.DateOrder.DayFirst)?.Date ?? dayAfterIssue;
        var start = calendar.StartOf(day);
        var end = calendar.StartOf(day.PlusDays(1));
        var hours = HourRange.Covering(start, end);
        if (hours.End > forecast.Range.End || hours.Start < site.State.History.Start)
        {
            throw new NotFoundException(
                $"'{site.Point.Id}' has power from {site.State.History.Start} to {forecast.Range.End}, "
                    + $"which does not cover {day:uuuu-MM-dd}."
            );
        }

        var pastKw = site.History(hours).ToDictionary(hour => hour.Time, hour => hour.Output?.PowerKw);
        double? PowerKw(Hour hour) =>
            forecast.Range.Contains(hour)
                ? QuantileOf(forecast[hour].PowerKw, query.Quantile)
                : pastKw.GetValueOrDefault(hour);

        var quarterCount = (int)((end - start) / QuarterHour);
        return Table
            .Of(Enumerable.Range(0, quarterCount).Select(i => start + i * QuarterHour))
            .Time("start", time => time)
            .Time("end", time => time + QuarterHour)
            .Number("power_kw", time => PowerKw(Hour.Containing(time)))
            .Time("issued", _ => forecast.Range.Start.Start);
    }

    /// <summary>
    /// Lists the windows that lose the least energy and do not overlap, best first. The earlier wins a tie.
    /// </summary>
    public static Table Maintenance(StationView site, Query query)
    {
        var forecast = StationReports.RequireForecast(RequirePlant(site));
        var workingHours = WorkingHours.Parse(query.WorkingHours);
        bool IsWorkable(Hour hour)
        {
            var local = site.Basin.Calendar.TimeOf(hour);
            var isDayOff = query.Weekdays && local.DayOfWeek >= IsoDayOfWeek.Saturday;
            return !isDayOff && workingHours.ContainsHourFrom(local.Hour, local.Minute);
        }

        // The hour of issue has begun, so work can start with the next.
        var comingHours = forecast.Range with { Start = forecast.Range.Start + 1 };
        var windows = comingHours.RunsWhere(IsWorkable).SelectMany(run => WindowsWithin(run, query.Hours, forecast));
        var best = BestDisjoint(windows);
        if (best.Count == 0)
        {
            throw new InputException(
                $"The forecast has no {query.Hours} consecutive hours within those times. "
                    + "Ask for fewer, or widen `working_hours`."
            );
        }
        return Table
            .Of(best)
            .Time("start", window => window.Hours.Start.Start)
            .Time("end", window => window.Hours.End.Start)
            .Number("energy_lost_kwh", window => window.LostKwh);
    }

    private static IEnumerable<MaintenanceWindow> WindowsWithin(HourRange run, int lengthHours, IssuedForecast forecast)
    {
        for (var start = run.Start; start + lengthHours <= run.End; start++)
        {
            var lostKwh = Enumerable.Range(0, lengthHours).Sum(i => forecast[start + i].PowerKw.P50);
            yield return new MaintenanceWindow(HourRange.From(start, lengthHours), lostKwh);
        }
    }

    private static List<MaintenanceWindow> BestDisjoint(IEnumerable<MaintenanceWindow> windows)
    {
        var best = new List<MaintenanceWindow>();
        foreach (var window in windows.OrderBy(window => window.LostKwh))
        {
            if (best.Count < OfferedWindows && !best.Exists(taken => taken.Hours.Overlaps(window.Hours)))
            {
                best.Add(window);
            }
        }
        return best;
    }

    private static double QuantileOf(Band band, Quantile quantile) =>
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

    private sealed record MaintenanceWindow(HourRange Hours, double LostKwh);
}
