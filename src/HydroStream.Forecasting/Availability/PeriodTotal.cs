using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Forecasting.Availability;

/// <summary>A station's history summed over one local day, month or year. Power is NaN for a gauge.</summary>
internal sealed class PeriodTotal(LocalDate firstDay, HourRange hours)
{
    public LocalDate FirstDay => firstDay;

    /// <summary>All hours of the period, whether or not they have a flow.</summary>
    public HourRange Hours => hours;

    /// <summary>The number of hours that have a flow.</summary>
    public int Count { get; private set; }

    /// <summary>The number of hours whose weather was missing.</summary>
    public int BridgedCount { get; private set; }

    public double SumM3s { get; private set; }

    public double MinM3s { get; private set; } = double.MaxValue;

    public double MaxM3s { get; private set; }

    public double Kwh { get; private set; }

    public double MinKw { get; private set; } = double.MaxValue;

    public double MaxKw { get; private set; }

    public double MeanM3s => SumM3s / Count;

    public double PresentShare => (double)Count / hours.Length;

    /// <summary>The total of each period that has any flow within a range, in order.</summary>
    public static IEnumerable<PeriodTotal> Over(StationView station, HourRange range, CalendarStep step) =>
        Sum(station.History(range), step, station.Basin.Calendar);

    /// <summary>The total of each day within a range, without the hours whose flow is a guess.</summary>
    public static IEnumerable<PeriodTotal> CountedDays(StationView station, HourRange range) =>
        Sum(station.CountedHistory(range), CalendarStep.Day, station.Basin.Calendar);

    private static IEnumerable<PeriodTotal> Sum(
        IEnumerable<HistoryHour> history,
        CalendarStep step,
        LocalCalendar calendar
    )
    {
        PeriodTotal? total = null;
        foreach (var hour in history)
        {
            if (total is not null && !total.Hours.Contains(hour.Time))
            {
                yield return total;
                total = null;
            }
            total ??= Containing(hour.Time, step, calendar);
            total.Add(hour);
        }
        if (total is not null)
        {
            yield return total;
        }
    }

    /// <summary>The local day, month or year of an hour, with nothing added to it yet.</summary>
    public static PeriodTotal Containing(Hour hour, CalendarStep step, LocalCalendar calendar)
    {
        var day = calendar.TimeOf(hour).Date;
        var first = step switch
        {
            CalendarStep.Day => day,
            CalendarStep.Month => new LocalDate(day.Year, day.Month, 1),
            _ => new LocalDate(day.Year, 1, 1),
        };
        var next = step switch
        {
            CalendarStep.Day => first.PlusDays(1),
            CalendarStep.Month => first.PlusMonths(1),
            _ => first.PlusYears(1),
        };
        return new PeriodTotal(first, calendar.Days(first, Period.DaysBetween(first, next)));
    }

    private void Add(HistoryHour hour)
    {
        Count++;
        if (hour.Weather == WeatherBasis.Bridged)
        {
            BridgedCount++;
        }

        SumM3s += hour.FlowM3s;
        MinM3s = Math.Min(MinM3s, hour.FlowM3s);
        MaxM3s = Math.Max(MaxM3s, hour.FlowM3s);

        var powerKw = hour.Output?.PowerKw ?? double.NaN;
        Kwh += powerKw;
        MinKw = Math.Min(MinKw, powerKw);
        MaxKw = Math.Max(MaxKw, powerKw);
    }
}
