using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>Turns the times that users write into instants.</summary>
internal static class TimestampExtensions
{
    /// <summary>A time that names no offset is in <paramref name="zone"/>.</summary>
    public static DateTimeOffset ToDateTimeOffset(this Timestamp timestamp, DateTimeZone zone)
    {
        var local = timestamp.Local(DateOrder.DayFirst).GetValueOrDefault();
        return timestamp.Offset is { } offset
            ? local.WithOffset(offset).ToDateTimeOffset()
            : zone.AtLeniently(local).ToDateTimeOffset();
    }
}
