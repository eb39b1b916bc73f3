using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology;

/// <summary>Hourly values in one or more columns, hour after hour. A gap is NaN.</summary>
internal sealed class HourlySeries
{
    /// <summary>A series that is all gaps.</summary>
    public HourlySeries(HourRange range, int columns = 1)
        : this(range.Start, GC.AllocateUninitializedArray<float>(range.Length * columns), columns) =>
        Array.Fill(Values, float.NaN);

    public HourlySeries(Hour start, float[] values, int columns = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % columns, 0);
        Range = HourRange.From(start, values.Length / columns);
        Values = values;
        Columns = columns;
    }

    public HourRange Range { get; }

    public int Columns { get; }

    public float[] Values { get; }

    /// <summary>The value in the first column; NaN outside the range.</summary>
    public float this[Hour hour]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Range.Contains(hour) ? Values[(hour - Range.Start) * Columns] : float.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Row(Hour hour) => Values.AsSpan((hour - Range.Start) * Columns, Columns);

    public Span<float> Rows(HourRange range) =>
        range.IsEmpty ? [] : Values.AsSpan((range.Start - Range.Start) * Columns, range.Length * Columns);

    public bool Has(Hour hour) => !float.IsNaN(this[hour]);

    /// <summary>The range from the first hour that has a value to the last.</summary>
    public HourRange Extent()
    {
        var (start, end) = Range;
        while (start < end && !Has(start))
        {
            start++;
        }
        while (start < end && !Has(end - 1))
        {
            end -= 1;
        }
        return new HourRange(start, end);
    }

    /// <summary>A copy over another range, with gaps where this series does not reach.</summary>
    public HourlySeries Slice(HourRange range)
    {
        var slice = new HourlySeries(range, Columns);
        slice.CopyFrom(this);
        return slice;
    }

    /// <summary>Takes the other series' hours, gaps included.</summary>
    public void CopyFrom(HourlySeries other)
    {
        var shared = Range.Intersect(other.Range);
        other.Rows(shared).CopyTo(Rows(shared));
    }

    /// <summary>Takes the other series' values, and keeps its own where the other has a gap.</summary>
    public void Overlay(HourlySeries other)
    {
        var shared = Range.Intersect(other.Range);
        for (var hour = shared.Start; hour < shared.End; hour++)
        {
            if (other.Has(hour))
            {
                other.Row(hour).CopyTo(Row(hour));
            }
        }
    }

    /// <summary>Each column's mean over some hours, which must lie within the series.</summary>
    public float[] Means(HourRange range)
    {
        var means = new float[Columns];
        for (var hour = range.Start; hour < range.End; hour++)
        {
            var row = Row(hour);
            for (var column = 0; column < means.Length; column++)
            {
                means[column] += row[column] / range.Length;
            }
        }
        return means;
    }

    /// <summary>The first column's mean; NaN if any hour of the range is a gap.</summary>
    public double Mean(HourRange range)
    {
        var sum = 0.0;
        for (var hour = range.Start; hour < range.End; hour++)
        {
            sum += this[hour];
        }
        return sum / range.Length;
    }
}
