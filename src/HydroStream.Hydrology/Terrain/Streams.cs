namespace HydroStream.Hydrology.Terrain;

/// <summary>A stretch of stream from a source or confluence to the next confluence or outlet, both ends included.</summary>
internal sealed record StreamLink(IReadOnlyList<int> Cells, int StrahlerOrder, double AreaKm2, double LengthM);

internal static class Streams
{
    /// <summary>The links of all streams that drain at least <paramref name="thresholdKm2"/>, upstream first.</summary>
    public static List<StreamLink> Trace(Drainage drainage, double thresholdKm2)
    {
        var (flow, areaKm2) = (drainage.Flow, drainage.AreaKm2);
        bool StartsLink(int cell) => flow.Inflows(cell).Count(inflow => areaKm2[inflow] >= thresholdKm2) != 1;

        var links = new List<StreamLink>();
        var arriving = new Dictionary<int, int>();
        var starts = Enumerable
            .Range(0, areaKm2.Length)
            .Where(cell => areaKm2[cell] >= thresholdKm2 && StartsLink(cell));
        foreach (var start in starts.OrderBy(cell => areaKm2[cell]))
        {
            List<int> cells = [start, .. drainage.PathFrom(start).Skip(1).TakeWhile(cell => !StartsLink(cell))];
            var last = cells[^1];
            var orders = flow.Inflows(start)
                .Select(cell => arriving.GetValueOrDefault(cell))
                .OrderDescending()
                .Concat([0, 0])
                .ToArray();
            arriving[last] = orders[0] == orders[1] ? orders[0] + 1 : orders[0];
            if (flow.Downstream(last) is var confluence and >= 0)
            {
                cells.Add(confluence);
            }
            if (cells.Count > 1)
            {
                links.Add(new(cells, arriving[last], areaKm2[last], cells.SkipLast(1).Sum(flow.StepM)));
            }
        }
        return links;
    }
}
