using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Schedules;
using HydroStream.Forecasting.Tables;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Reports;

/// <summary>What an operator plans from the forecast.</summary>
internal static class OperationsReports
{
    private const int OfferedWindows = 3;

    public static Table Schedule(List<StationView> plants, Query query, Dictionary<string, string> staleReasons)
    {
        var step = query.Step switch
        {
            null => ScheduleStep.QuarterHour,
            CalendarStep.Hour => ScheduleStep.Hour,
            _ => throw new InputException("A schedule has quarter hours, or with `step` set to hour, hours."),
        };
        var request = new ScheduleRequest(
            query.Day?.Local(Feeds.DateOrder.DayFirst)?.Date,
            query.Quantile,
            query.Unit,
            step,
            query.Total
        );
        return new DaySchedule(plants, request, staleReasons).ToTable();
    }

    /// <summary>
    /// Lists the windows that lose the least money, or else energy, and do not overlap, best first. The earlier wins a
    /// tie.
    /// </summary>
    public static Table Maintenance(StationView site, Query query)
    {
        var plant = site.RequirePlant();
        var forecast = site.RequireForecast();
        var plan = new SitePlan(site, plant, forecast, Quantile.P50);
        var workingHours = DailyHours.Parse(query.WorkingHours)
            ?? throw new InputException("`working_hours` must be two whole local hours, such as 7-17.");
        bool IsWorkable(Hour hour)
        {
            var local = site.Basin.Calendar.TimeOf(hour);
            var isDayOff = query.Weekdays && local.DayOfWeek >= IsoDayOfWeek.Saturday;
            return !isDayOff && workingHours.ContainsHourFrom(local.Hour, local.Minute);
        }

        // The hour of issue has begun, so work can start with the next.
        var comingHours = forecast.Range with { Start = forecast.Range.Start + 1 };
        var windows = comingHours.RunsWhere(IsWorkable).SelectMany(run => WindowsWithin(run, query.Hours, forecast));
        if (plan.HasPrices)
        {
            windows = windows.Select(window =>
                window with
                {
                    LostEur = Math.Round(plan.CostOfStopEur(window.Hours), digits: 2),
                }
            );
        }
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
            .Number("energy_lost_kwh", window => window.LostKwh)
            .Number("revenue_lost_eur", window => window.LostEur);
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
        foreach (var window in windows.OrderBy(window => window.LostEur).ThenBy(window => window.LostKwh))
        {
            if (best.Count < OfferedWindows && !best.Exists(taken => taken.Hours.Overlaps(window.Hours)))
            {
                best.Add(window);
            }
        }
        return best;
    }

    private sealed record MaintenanceWindow(HourRange Hours, double LostKwh)
    {
        /// <summary>Null without prices.</summary>
        public double? LostEur { get; init; }
    }
}
