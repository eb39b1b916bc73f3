namespace HydroStream.Hydrology.Terrain;

/// <summary>A processed terrain: where each cell drains and how much land drains through it.</summary>
/// <param name="flow">The direction of each cell.</param>
/// <param name="elevationM">Unfilled elevations; null for a terrain given by its directions.</param>
/// <param name="counted">The cells that yield water; null for all.</param>
internal sealed class Drainage(FlowGrid flow, float[]? elevationM = null, bool[]? counted = null)
{
    public FlowGrid Flow => flow;

    public CellGrid Grid => flow.Grid;

    public float[]? ElevationM => elevationM;

    /// <summary>The area that drains through each cell, its own included. It is computed on first use.</summary>
    public double[] AreaKm2 => field ??= flow.AccumulateKm2(counted);

    public Drainage WithoutElevations() => new(flow, elevationM: null, counted);

    /// <summary>The area of the cell itself, or 0 if it yields no water.</summary>
    public double OwnAreaKm2(int cell) => counted is null || counted[cell] ? Grid.RowAreaKm2(Grid.Row(cell)) : 0;

    /// <summary>For each cell, the sum of a value over it and all the land above it.</summary>
    public double[] Accumulate(Func<int, double> ofCell)
    {
        var sums = new double[Grid.Length];
        flow.VisitUpstreamFirst(cell =>
        {
            sums[cell] += ofCell(cell);
            var next = flow.Downstream(cell);
            if (next >= 0)
            {
                sums[next] += sums[cell];
            }
        });
        return sums;
    }

    /// <summary>The cells that drain through any of the given ones, each after the cell it drains to.</summary>
    public List<int> Catchment(IEnumerable<int> cells)
    {
        var outlets = cells.ToHashSet();

        bool HasOutletBelow(int cell) => PathFrom(cell).Skip(1).Any(outlets.Contains);

        // The list is also the queue of a breadth-first search upstream from the lowest outlets.
        var catchment = outlets.Where(cell => !HasOutletBelow(cell)).Order().ToList();
        for (var i = 0; i < catchment.Count; i++)
        {
            catchment.AddRange(flow.Inflows(catchment[i]));
        }
        return catchment;
    }

    /// <summary>The cells of the flow path from a cell to its outlet, both included.</summary>
    public IEnumerable<int> PathFrom(int cell)
    {
        while (cell >= 0)
        {
            yield return cell;
            cell = flow.Downstream(cell);
        }
    }
}
