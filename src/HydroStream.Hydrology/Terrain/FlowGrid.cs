using System.Numerics;
using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>Where each cell drains. Every path ends at an outlet.</summary>
internal sealed class FlowGrid(CellGrid grid, byte[] directions)
{
    public const byte Outlet = 8;
    public const byte NoData = 255;

    public CellGrid Grid => grid;

    public byte[] Directions => directions;

    /// <summary>Directions from elsewhere: those that leave the data or run in a circle become outlets.</summary>
    public static FlowGrid Repaired(CellGrid grid, byte[] directions)
    {
        var flow = new FlowGrid(grid, directions);
        for (var cell = 0; cell < directions.Length; cell++)
        {
            if (flow.Downstream(cell) is var next and >= 0 && directions[next] == NoData)
            {
                directions[cell] = Outlet;
            }
        }
        var ordered = new bool[directions.Length];
        flow.VisitUpstreamFirst(cell => ordered[cell] = true);
        for (var cell = 0; cell < directions.Length; cell++)
        {
            if (!ordered[cell] && directions[cell] != NoData)
            {
                directions[cell] = Outlet;
            }
        }
        return flow;
    }

    /// <summary>The next cell, or -1 at an outlet.</summary>
    public int Downstream(int cell) => directions[cell] < Outlet ? cell + grid.Offsets[directions[cell]] : -1;

    public double StepM(int cell) => grid.StepM(grid.Row(cell), directions[cell]);

    public IEnumerable<int> Inflows(int cell)
    {
        for (var direction = 0; direction < 8; direction++)
        {
            if (directions[cell + grid.Offsets[direction]] == CellGrid.Opposite(direction))
            {
                yield return cell + grid.Offsets[direction];
            }
        }
    }

    public bool BordersNoData(int cell) => Array.Exists(grid.Offsets, offset => directions[cell + offset] == NoData);

    /// <summary>Visits each cell after all the cells that drain into it.</summary>
    public void VisitUpstreamFirst(Action<int> visit) => Walk(new Calling(visit));

    /// <summary>The area draining through each cell, its own included; NaN where there is no data.</summary>
    /// <param name="counted">The cells that yield water; all of them when null.</param>
    public double[] AccumulateKm2(bool[]? counted = null)
    {
        var areaKm2 = LargeArray.Uninitialized<double>(directions.Length);
        Parallel.For(-1, grid.Height + 1, row =>
        {
            var ownKm2 = grid.RowAreaKm2(Math.Clamp(row, 0, grid.Height - 1));
            for (int cell = grid.Cell(-1, row), end = cell + grid.Stride; cell < end; cell++)
            {
                areaKm2[cell] =
                    directions[cell] == NoData ? double.NaN
                    : counted is null || counted[cell] ? ownKm2
                    : 0;
            }
        });
        Walk(new Summing(areaKm2));
        return areaKm2;
    }

    /// <summary>Follows each source down until it meets a cell that still waits for another inflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk<T>(T visitor)
        where T : struct, IVisitor
    {
        var (waitingFor, offsets) = (CountInflows(), grid.Offsets);
        for (var first = 0; first < directions.Length; first++)
        {
            // A cell further on whose last inflow arrives now is left to the scan, which keeps the walk in nearby memory.
            for (
                var cell = first;
                cell <= first && waitingFor[cell] == 0 && directions[cell] != NoData;
                waitingFor[cell]--
            )
            {
                var next = directions[cell] < Outlet ? cell + offsets[directions[cell]] : -1;
                visitor.Visit(cell, next);
                if ((cell = next) < 0)
                {
                    break;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] CountInflows()
    {
        var counts = LargeArray.Filled(directions.Length, (byte)0);
        var (cell, end) = (grid.Cell(0, 0), grid.Cell(grid.Width, grid.Height - 1));
        for (; cell + Vector<byte>.Count <= end; cell += Vector<byte>.Count)
        {
            var count = Vector<byte>.Zero;
            for (var direction = 0; direction < 8; direction++)
            {
                // A match is all ones, which is minus one.
                count -= Vector.Equals(
                    new Vector<byte>(directions, cell + grid.Offsets[direction]),
                    new((byte)CellGrid.Opposite(direction))
                );
            }

            count.CopyTo(counts, cell);
        }

        for (; cell < end; cell++)
        {
            counts[cell] = (byte)Inflows(cell).Count();
        }

        return counts;
    }

    // Structs, so that the walk is compiled for each with the visit inlined.
    private interface IVisitor
    {
        void Visit(int cell, int next);
    }

    private readonly struct Calling(Action<int> visit) : IVisitor
    {
        public void Visit(int cell, int next) => visit(cell);
    }

    private readonly struct Summing(double[] values) : IVisitor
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
