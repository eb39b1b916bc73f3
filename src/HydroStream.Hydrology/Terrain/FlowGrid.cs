using System.Numerics;
using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>The D8 flow direction of each cell. Every path ends at an outlet.</summary>
internal sealed class FlowGrid(CellGrid grid, byte[] directions)
{
    public const byte Outlet = 8;
    public const byte NoData = 255;

    public CellGrid Grid => grid;

    public byte[] Directions => directions;

    /// <summary>Takes imported directions, and makes outlets of those that leave the data or run in a circle.</summary>
    public static FlowGrid Repaired(CellGrid grid, byte[] directions)
    {
        var flow = new FlowGrid(grid, directions);
        for (var cell = 0; cell < directions.Length; cell++)
        {
            var next = flow.Downstream(cell);
            if (next >= 0 && directions[next] == NoData)
            {
                directions[cell] = Outlet;
            }
        }

        // The walk never reaches a cell on a circle, because one of its inflows is always still waiting.
        var wasVisited = new bool[directions.Length];
        flow.VisitUpstreamFirst(cell => wasVisited[cell] = true);
        for (var cell = 0; cell < directions.Length; cell++)
        {
            if (!wasVisited[cell] && directions[cell] != NoData)
            {
                directions[cell] = Outlet;
            }
        }
        return flow;
    }

    /// <summary>The next cell, or -1 at an outlet.</summary>
    public int Downstream(int cell) => directions[cell] < Outlet ? cell + grid.Offsets[directions[cell]] : -1;

    /// <summary>The distance to the next cell downstream.</summary>
    public double StepM(int cell) => grid.StepM(grid.Row(cell), directions[cell]);

    public IEnumerable<int> Inflows(int cell)
    {
        for (var direction = 0; direction < CellGrid.DirectionCount; direction++)
        {
            if (directions[cell + grid.Offsets[direction]] == CellGrid.Opposite(direction))
            {
                yield return cell + grid.Offsets[direction];
            }
        }
    }

    public bool BordersNoData(int cell) => Array.Exists(grid.Offsets, offset => directions[cell + offset] == NoData);

    /// <summary>Visits each cell after all the cells that drain into it.</summary>
    public void VisitUpstreamFirst(Action<int> visit) => Walk(new DelegateVisitor(visit));

    /// <summary>The area draining through each cell, its own included; NaN where there is no data.</summary>
    /// <param name="counted">The cells that yield water; all of them when null.</param>
    public double[] AccumulateKm2(bool[]? counted = null)
    {
        var areaKm2 = LargeArray.Uninitialized<double>(directions.Length);
        Parallel.For(-1, grid.Height + 1, row =>
        {
            var cellKm2 = grid.RowAreaKm2(Math.Clamp(row, 0, grid.Height - 1));
            var rowStart = grid.Cell(-1, row);
            var rowEnd = rowStart + grid.Stride;
            for (var cell = rowStart; cell < rowEnd; cell++)
            {
                var ownKm2 = counted is null || counted[cell] ? cellKm2 : 0;
                areaKm2[cell] = directions[cell] == NoData ? double.NaN : ownKm2;
            }
        });
        Walk(new AccumulatingVisitor(areaKm2));
        return areaKm2;
    }

    /// <summary>Follows each source down until it meets a cell that still waits for another inflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk<T>(T visitor)
        where T : struct, IVisitor
    {
        var pendingInflows = CountInflows();
        var offsets = grid.Offsets;
        for (var scanned = 0; scanned < directions.Length; scanned++)
        {
            // A cell beyond the scan is left for the scan to reach, which keeps the walk in nearby memory.
            var cell = scanned;
            while (cell <= scanned && pendingInflows[cell] == 0 && directions[cell] != NoData)
            {
                var next = directions[cell] < Outlet ? cell + offsets[directions[cell]] : -1;
                visitor.Visit(cell, next);
                if (next < 0)
                {
                    break;
                }
                pendingInflows[next]--;
                cell = next;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] CountInflows()
    {
        var counts = LargeArray.Filled(directions.Length, (byte)0);
        var cell = grid.FirstCell;
        var end = grid.EndCell;
        for (; cell + Vector<byte>.Count <= end; cell += Vector<byte>.Count)
        {
            var count = Vector<byte>.Zero;
            for (var direction = 0; direction < CellGrid.DirectionCount; direction++)
            {
                var neighbours = new Vector<byte>(directions, cell + grid.Offsets[direction]);
                var towardsCell = new Vector<byte>((byte)CellGrid.Opposite(direction));

                // A match has all bits set, which is -1, so subtracting it counts one inflow.
                count -= Vector.Equals(neighbours, towardsCell);
            }

            count.CopyTo(counts, cell);
        }

        for (; cell < end; cell++)
        {
            counts[cell] = (byte)Inflows(cell).Count();
        }

        return counts;
    }

    // The visitors are structs, so that the walk is compiled for each of them with its visit inlined.
    private interface IVisitor
    {
        void Visit(int cell, int next);
    }

    private readonly struct DelegateVisitor(Action<int> visit) : IVisitor
    {
        public void Visit(int cell, int next) => visit(cell);
    }

    private readonly struct AccumulatingVisitor(double[] values) : IVisitor
    {
        public void Visit(int cell, int next)
        {
            if (next >= 0)
            {
                values[next] += values[cell];
            }
        }
    }
}
