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
            table.Number($"{cause.ToSnakeCase()}_kwh", period =>
                period.Where(hour => hour.Cause == cause).Sum(hour => hour.LostKwh)
            );
        }
        table
            .Number("revenue_eur", period => InMoney(period, hour => hour.MeteredKw))
            .Number("lost_eur", period => InMoney(period, hour => hour.LostKwh));
        foreach (var cause in causes)
        {
            table.Number($"{cause.ToSnakeCase()}_eur", period =>
                InMoney(period, hour => hour.Cause == cause ? hour.LostKwh : 0)
            );
        }
        return table
            .Number("metered_share", period => (double)period.Count() / period.Key.LengthHours)
            .Number("priced_share", period =>
                (double)period.Count(hour => !double.IsNaN(hour.PriceEurMwh)) / period.Key.LengthHours
            )
            .Time("time", period => period.Key.Start);
    }

    /// <summary>The sum over the hours that have a price; NaN if none has.</summary>
    private static double InMoney(IEnumerable<ProductionHour> hours, Func<ProductionHour, double> kwh) =>
        hours
            .Select(hour => kwh(hour) * hour.PriceEurMwh / UnitFactors.KwPerMw)
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN)
            .Sum();

    private sealed record Period(string Name, DateTimeOffset Start, int LengthHours);
}
