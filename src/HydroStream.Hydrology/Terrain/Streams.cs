namespace HydroStream.Hydrology.Terrain;

/// <summary>A stream from a source or confluence to the next confluence or outlet, both ends included.</summary>
internal sealed record StreamLink(IReadOnlyList<int> Cells, int StrahlerOrder, double AreaKm2, double LengthM);

/// <summary>Extracts the stream network from a drainage grid.</summary>
internal static class Streams
{
    /// <summary>The links of all streams that drain at least <paramref name="thresholdKm2"/>, upstream first.</summary>
    public static List<StreamLink> Trace(Drainage drainage, double thresholdKm2)
    {
        var flow = drainage.Flow;
        var areaKm2 = drainage.AreaKm2;

        bool IsStream(int cell) => areaKm2[cell] >= thresholdKm2;

        // No stream flows into a source, and several flow into a confluence.
        bool StartsLink(int cell) => flow.Inflows(cell).Count(IsStream) != 1;

        var starts = Enumerable
            .Range(0, areaKm2.Length)
            .Where(cell => IsStream(cell) && StartsLink(cell))
            .OrderBy(cell => areaKm2[cell]);
        var links = new List<StreamLink>();
        var orderByLastCell = new Dictionary<int, int>();
        foreach (var start in starts)
        {
            List<int> cells = [start, .. drainage.PathFrom(start).Skip(1).TakeWhile(cell => !StartsLink(cell))];
            var last = cells[^1];
            var order = StrahlerOrder(flow.Inflows(start).Select(inflow => orderByLastCell.GetValueOrDefault(inflow)));
            orderByLastCell[last] = order;

            var confluence = flow.Downstream(last);
            if (confluence >= 0)
            {
                cells.Add(confluence);
            }
            if (cells.Count > 1)
            {
                var lengthM = cells.SkipLast(1).Sum(flow.StepM);
                links.Add(new StreamLink(cells, order, areaKm2[last], lengthM));
            }
        }
        return links;
    }

    /// <summary>The order rises where the two highest inflows are equal. A source has two of order 0.</summary>
    private static int StrahlerOrder(IEnumerable<int> inflowOrders)
    {
        var descending = inflowOrders.OrderDescending().ToList();
        var highest = descending.ElementAtOrDefault(0);
        var second = descending.ElementAtOrDefault(1);
        return highest == second ? highest + 1 : highest;
    }
}
