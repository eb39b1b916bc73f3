namespace HydroStream.Hydrology.Duration;

/// <summary>
/// Every flow of a period in ascending order. It is an exact duration curve, to which flows can be added and from which
/// they can be removed without sorting again.
/// </summary>
internal sealed class SortedFlows(float[] ascending)
{
    public static SortedFlows Empty { get; } = new([]);

    public float[] Values => ascending;

    public int Count => ascending.Length;

    /// <summary>Sorts flows, leaving out gaps (NaN).</summary>
    public static SortedFlows Of(IEnumerable<float> flows)
    {
        float[] values = [.. flows.Where(flow => !float.IsNaN(flow))];
        Array.Sort(values);
        return new SortedFlows(values);
    }

    public static SortedFlows Union(IReadOnlyList<SortedFlows> parts) => Of(parts.SelectMany(part => part.Values));

    /// <summary>Equals <c>Union(parts).At(exceedancePct)</c>, in a time that hardly grows with the record.</summary>
    public static double UnionAt(IReadOnlyList<SortedFlows> parts, double exceedancePct) =>
        Interpolate(parts.Sum(part => part.Count), exceedancePct, rank => FlowAtRank(parts, rank));

    /// <summary>
    /// The flow that is exceeded for a share of the time. Flows stand at Weibull positions, and the curve is linear
    /// between them and constant beyond.
    /// </summary>
    public double At(double exceedancePct) => Interpolate(Count, exceedancePct, rank => ascending[rank]);

    /// <summary>The share of the time with this flow or more, by the same positions.</summary>
    public double ExceedancePct(float flow) => 100.0 * (Count - CountBelow(ascending, flow)) / (Count + 1);

    /// <summary>A copy with more flows merged in.</summary>
    public SortedFlows With(SortedFlows added)
    {
        if (Count == 0)
        {
            return added;
        }
        var merged = new float[Count + added.Count];
        ReadOnlySpan<float> rest = ascending;
        var written = 0;
        foreach (var flow in added.Values)
        {
            var below = CountBelow(rest, flow);
            rest[..below].CopyTo(merged.AsSpan(written));
            rest = rest[below..];
            written += below;
            merged[written] = flow;
            written++;
        }
        rest.CopyTo(merged.AsSpan(written));
        return new SortedFlows(merged);
    }

    /// <summary>A copy with some flows taken out.</summary>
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
        return new SortedFlows(kept[..(written + rest.Length)]);
    }

    /// <summary>
    /// The flow at a rank, counted from 0, among all the parts' flows. Flows are never negative, so their bit patterns
    /// sort as they do. The bisection finds the largest pattern that has at most that many flows below it.
    /// </summary>
    private static float FlowAtRank(IReadOnlyList<SortedFlows> parts, int rank)
    {
        var lowBits = 0;
        var highBits = BitConverter.SingleToInt32Bits(float.MaxValue);
        while (lowBits < highBits)
        {
            var middleBits = highBits - (highBits - lowBits) / 2;
            var middleFlow = BitConverter.Int32BitsToSingle(middleBits);
            var flowsBelow = parts.Sum(part => CountBelow(part.Values, middleFlow));
            if (flowsBelow <= rank)
            {
                lowBits = middleBits;
            }
            else
            {
                highBits = middleBits - 1;
            }
        }
        return BitConverter.Int32BitsToSingle(lowBits);
    }

    private static double Interpolate(int count, double exceedancePct, Func<int, float> flowAtRank)
    {
        if (count == 0)
        {
            return double.NaN;
        }
        var weibullRank = (1 - exceedancePct / 100) * (count + 1) - 1;
        var rank = Math.Clamp(weibullRank, 0, count - 1);
        return double.Lerp(flowAtRank((int)rank), flowAtRank((int)Math.Ceiling(rank)), rank % 1);
    }

    /// <summary>The framework's binary search would return any one of several equal flows, not the first.</summary>
    private static int CountBelow(ReadOnlySpan<float> sorted, float flow)
    {
        var low = 0;
        var high = sorted.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (sorted[middle] < flow)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }
        return low;
    }
}
