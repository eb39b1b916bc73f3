using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>The time that a value covers, from its start up to but not including its end.</summary>
internal readonly record struct TimeInterval(DateTimeOffset Start, DateTimeOffset End)
{
    public static TimeInterval OfMonth(int year, int month, DateTimeZone zone)
    {
        var firstDay = new LocalDate(year, month, day: 1);
        var start = zone.AtStartOfDay(firstDay);
        var end = zone.AtStartOfDay(firstDay.PlusMonths(1));
        return new TimeInterval(start.ToDateTimeOffset(), end.ToDateTimeOffset());
    }
}
