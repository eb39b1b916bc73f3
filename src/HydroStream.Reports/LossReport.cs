using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Production;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Reports;

/// <summary>The `losses` report. It counts only metered hours, since nothing is known of the others.</summary>
internal static class LossReport
{
    public static Table Of(StationView view, HourRange range, CalendarStep step)
    {
        if (view.Point is not SiteSettings { Meter: not null } site)
        {
            throw new InputException($"'{view.Point.Id}' has no `meter`, so what it loses is not known.");
        }
        var calendar = view.Basin.Calendar;
        var history = view.State.History;
        var hours = view.Read(session =>
            new PlantProduction(session, view.Basin, site).Over(range.Intersect(history), history.End)
        );

        Period PeriodOf(Hour hour)
        {
            if (step == CalendarStep.Hour)
            {
                return new Period($"{calendar.TimeOf(hour):uuuu-MM-dd HH:mm}", hour.Start, LengthHours: 1);
            }
            var total = PeriodTotal.Containing(hour, step, calendar);
            return new Period(
                total.FirstDay.ToString(HistoryReports.PeriodFormat(step), null),
                calendar.StartOf(total.FirstDay),
                total.Hours.Length
            );
        }

        var table = Table
            .Of(hours.GroupBy(hour => PeriodOf(hour.Time)))
            .Text("period", period => period.Key.Name)
            .Number("available_kwh", period => period.Sum(hour => hour.AvailableKw))
            .Number("metered_kwh", period => period.Sum(hour => hour.MeteredKw))
            .Number("lost_kwh", period => period.Sum(hour => hour.LostKwh));
        LossCause[] causes = [.. Enum.GetValues<LossCause>().OrderBy(cause => cause == LossCause.Other)];
        foreach (var cause in causes)
        {
            table.Number($"{cause.ToSnakeCase()}_kwh", period => period.LostKwh(cause));
        }
        table
            .Number("revenue_eur", period => period.InMoney(hour => hour.MeteredKw))
            .Number("lost_eur", period => period.InMoney(hour => hour.LostKwh));
        foreach (var cause in causes)
        {
            table.Number($"{cause.ToSnakeCase()}_eur", period =>
                period.InMoney(hour => hour.Cause == cause ? hour.LostKwh : 0)
            );
        }
        return table
            .Number("metered_share", period => (double)period.Count() / period.Key.LengthHours)
            .Number("priced_share", period =>
                (double)period.Count(hour => !double.IsNaN(hour.PriceEurMwh)) / period.Key.LengthHours
            )
            .Time("time", period => period.Key.Start);
    }

    private sealed record Period(string Name, DateTimeOffset Start, int LengthHours);
}
