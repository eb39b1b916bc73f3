using System.Text.Json.Serialization;

namespace HydroStream.Hydrology;

/// <summary>The hours [Start, End); empty when End is not after Start.</summary>
[method: JsonConstructor]
internal readonly record struct HourRange(Hour Start, Hour End)
{
    public static HourRange All { get; } = new(Hour.Earliest, Hour.Latest);

    [JsonIgnore]
    public int Length => Math.Max(End - Start, 0);

    [JsonIgnore]
    public bool IsEmpty => End <= Start;

    public static HourRange From(Hour start, int hours) => new(start, start + hours);

    /// <summary>Every hour that the interval touches; an instant touches one.</summary>
    public static HourRange Covering(DateTimeOffset start, DateTimeOffset end) =>
        new(Hour.Containing(start), Hour.Max(Hour.Ceiling(end), Hour.Containing(start) + 1));

    /// <summary>Merges those of some sorted ranges that are less than <paramref name="gapHours"/> apart.</summary>
    public static List<HourRange> Join(IEnumerable<HourRange> ranges, int gapHours)
    {
        var joined = new List<HourRange>();
        foreach (var range in ranges)
        {
            if (joined.Count > 0 && range.Start - joined[^1].End < gapHours)
            {
                joined[^1] = joined[^1].Hull(range);
            }
            else
            {
                joined.Add(range);
            }
        }
        return joined;
    }

    public bool Contains(Hour hour) => hour >= Start && hour < End;

    public bool Overlaps(HourRange other) => !Intersect(other).IsEmpty;

    public HourRange Intersect(HourRange other) => new(Hour.Max(Start, other.Start), Hour.Min(End, other.End));

    /// <summary>The smallest range that holds both.</summary>
    public HourRange Hull(HourRange other)
    {
        if (IsEmpty)
        {
            return other;
        }
        if (other.IsEmpty)
        {
            return this;
        }
        return new HourRange(Hour.Min(Start, other.Start), Hour.Max(End, other.End));
    }

    public HourRange Widen(int hours) => new(Start - hours, End + hours);

    /// <summary>Every hour of the range, in order.</summary>
    public IEnumerable<Hour> EachHour()
    {
        for (var hour = Start; hour < End; hour++)
        {
            yield return hour;
        }
    }

    /// <summary>The runs of consecutive hours for which <paramref name="holds"/> is true.</summary>
    public IEnumerable<HourRange> RunsWhere(Func<Hour, bool> holds)
    {
        for (var hour = Start; hour < End; hour++)
        {
            var first = hour;
            while (hour < End && holds(hour))
            {
                hour++;
            }
            if (hour > first)
            {
                yield return new HourRange(first, hour);
            }
        }
    }

    public override string ToString() => $"{Start} to {End}";
}
