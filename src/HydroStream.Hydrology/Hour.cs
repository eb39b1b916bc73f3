using System.Text.Json.Serialization;

namespace HydroStream.Hydrology;

/// <summary>One UTC hour, [start, end), counted from 1970. The model's only clock.</summary>
[method: JsonConstructor]
internal readonly record struct Hour(int Index) : IComparable<Hour>
{
    public const int Seconds = 3600;
    public const int PerDay = 24;
    public const int PerWeek = 7 * PerDay;

    /// <summary>The hours in a mean year of 365.25 days.</summary>
    public const int PerYear = 8766;

    /// <summary>Before any record: replaying from here replays everything.</summary>
    public static Hour Earliest { get; } = Containing(new DateTimeOffset(1700, 1, 1, 0, 0, 0, TimeSpan.Zero));

    /// <summary>After any record.</summary>
    public static Hour Latest { get; } = Containing(new DateTimeOffset(2300, 1, 1, 0, 0, 0, TimeSpan.Zero));

    [JsonIgnore]
    public DateTimeOffset Start => DateTimeOffset.UnixEpoch.AddTicks(Index * TimeSpan.TicksPerHour);

    public static Hour Containing(DateTimeOffset time) =>
        new((int)(time.UtcTicks / TimeSpan.TicksPerHour - DateTimeOffset.UnixEpoch.Ticks / TimeSpan.TicksPerHour));

    /// <summary>The first hour that starts at or after <paramref name="time"/>.</summary>
    public static Hour Ceiling(DateTimeOffset time) => Containing(time.AddTicks(TimeSpan.TicksPerHour - 1));

    public static Hour Min(Hour a, Hour b) => a < b ? a : b;

    public static Hour Max(Hour a, Hour b) => a > b ? a : b;

    /// <summary>The place of this hour in a repeating cycle; never negative, even before 1970.</summary>
    public int PlaceIn(int cycleHours) => (Index % cycleHours + cycleHours) % cycleHours;

    public int CompareTo(Hour other) => Index.CompareTo(other.Index);

    public override string ToString() => Start.ToIso();

    public static Hour operator +(Hour hour, int hours) => new(hour.Index + hours);

    public static Hour operator -(Hour hour, int hours) => new(hour.Index - hours);

    public static Hour operator ++(Hour hour) => hour + 1;

    public static int operator -(Hour a, Hour b) => a.Index - b.Index;

    public static bool operator <(Hour a, Hour b) => a.Index < b.Index;

    public static bool operator >(Hour a, Hour b) => a.Index > b.Index;

    public static bool operator <=(Hour a, Hour b) => a.Index <= b.Index;

    public static bool operator >=(Hour a, Hour b) => a.Index >= b.Index;
}
