using NodaTime;

namespace HydroStream.Forecasting;

/// <summary>Days and months in the configured zone. An hour belongs to the day in which it starts.</summary>
internal sealed class LocalCalendar(DateTimeZone zone)
{
    /// <summary>The length of the day on which the clocks go back.</summary>
    public const int LongestDayHours = 25;

    public DateTimeZone Zone => zone;

    public LocalDateTime TimeOf(Hour hour) => Instant.FromDateTimeOffset(hour.Start).InZone(zone).LocalDateTime;

    /// <summary>For people to read: Tue 12 Aug 2003 14:00.</summary>
    public string Format(Hour hour) => $"{TimeOf(hour):ddd d MMM uuuu HH:mm}";

    public int MonthOf(Hour hour) => TimeOf(hour).Month;

    public DateTimeOffset StartOf(LocalDate day) => zone.AtStartOfDay(day).ToDateTimeOffset();

    public HourRange Days(LocalDate first, int count = 1) =>
        new(Hour.Ceiling(StartOf(first)), Hour.Ceiling(StartOf(first.PlusDays(count))));

    /// <summary>Counts the local days from the year 1.</summary>
    public int DayNumberOf(Hour hour) => TimeOf(hour).Date.ToDateOnly().DayNumber;
}
