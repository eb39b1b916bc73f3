namespace HydroStream.Hydrology.Duration;

/// <summary>Every flow of a period, ascending: an exact duration curve that takes changes without sorting again.</summary>
internal sealed class SortedFlows(float[] ascending)
{
    public static SortedFlows Empty { get; } = new([]);

    public float[] Values => ascending;

    public int Count => ascending.Length;

    /// <summary>Gaps are left out.</summary>
    public static SortedFlows Of(IEnumerable<float> flows)
    {
        float[] values = [.. flows.Where(flow => !float.IsNaN(flow))];
        Array.Sort(values);
        return new(values);
    }

    public static SortedFlows Union(IReadOnlyList<SortedFlows> parts) => Of(parts.SelectMany(part => part.Values));

    /// <summary>The same as <c>Union(parts).At(exceedancePct)</c>, in a time that hardly grows with the record.</summary>
    public static double UnionAt(IReadOnlyList<SortedFlows> parts, double exceedancePct) =>
        Interpolate(parts.Sum(part => part.Count), exceedancePct, rank =>
        {
            // Flows are never negative, so their bit patterns sort as they do: bisect for the last with few enough below.
            var (low, high) = (0, BitConverter.SingleToInt32Bits(float.MaxValue));
            while (low < high)
            {
                var middle = high - (high - low) / 2;
                var below = parts.Sum(part => CountBelow(part.Values, BitConverter.Int32BitsToSingle(middle)));
                (low, high) = below <= rank ? (middle, high) : (low, middle - 1);
            }
            return BitConverter.Int32BitsToSingle(low);
        });

    /// <summary>The flow exceeded for a share of the time: Weibull positions, linear between them and flat beyond.</summary>
    public double At(double exceedancePct) => Interpolate(Count, exceedancePct, rank => ascending[rank]);

    /// <summary>The share of the time with this flow or more, by the same positions.</summary>
    public double ExceedancePct(float flow) => 100.0 * (Count - CountBelow(ascending, flow)) / (Count + 1);

    public SortedFlows With(SortedFlows added)
    {
        var merged = new float[Count + added.Count];
        ReadOnlySpan<float> rest = ascending;
        var written = 0;
        foreach (var flow in added.Values)
        {
            var below = CountBelow(rest, flow);
            rest[..below].CopyTo(merged.AsSpan(written));
            rest = rest[below..];
            written += below;
            merged[written++] = flow;
        }
        rest.CopyTo(merged.AsSpan(written));
        return new(merged);
    }

    /// <exception cref="ArgumentException">A flow to remove is not there.</exception>
    public SortedFlows Without(SortedFlows removed)
    {
        var kept = new float[Count];
        ReadOnlySpan<float> rest = ascending;
        var written = 0;
        foreach (var flow in removed.Values)
        {
            var below = CountBelow(rest, flow);
            if (below == rest.Length || rest[below] != flow)
            {
                throw new ArgumentException($"The curve does not hold the flow {flow}.", nameof(removed));
            }
            rest[..below].CopyTo(kept.AsSpan(written));
            rest = rest[(below + 1)..];
            written += below;
        }
        rest.CopyTo(kept.AsSpan(written));
        return new(kept[..(written + rest.Length)]);
    }

    private static double Interpolate(int count, double exceedancePct, Func<int, float> ofRank)
    {
        var position = Math.Clamp((1 - exceedancePct / 100) * (count + 1) - 1, 0, Math.Max(count - 1, 0));
        return count == 0
            ? double.NaN
            : double.Lerp(ofRank((int)position), ofRank((int)Math.Ceiling(position)), position % 1);
    }

    private static int CountBelow(ReadOnlySpan<float> sorted, float flow)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle] < flow ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
