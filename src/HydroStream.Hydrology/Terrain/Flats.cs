using System.Numerics;
using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>
/// Drains level ground towards its low edges and away from its high edges, so that a river crosses a flat along its
/// middle (Barnes, Lehman and Mulla 2014). Flat cells are numbered in grid order, and that number is their index here.
/// </summary>
internal sealed class Flats
{
    /// <summary>The direction of a cell that has no lower neighbour and does not drain yet.</summary>
    public const byte Unresolved = 9;

    private const int NotFlat = -1;
    private const int BlockShift = 6;
    private const int CellsPerBlock = 1 << BlockShift;

    private readonly int[] _offsets;
    private readonly List<int> _cells;

    // This maps a cell to its index in far less memory than an array of the grid's size would take.
    private readonly Block[] _blocks;

    private Flats(CellGrid grid, byte[] directions)
    {
        _offsets = grid.Offsets;
        _cells = UnresolvedCells(directions);
        _blocks = new Block[directions.Length / CellsPerBlock + 1];
        for (var index = _cells.Count - 1; index >= 0; index--)
        {
            var cell = _cells[index];
            ref var block = ref _blocks[cell >> BlockShift];
            block = new Block(block.FlatBits | BitOf(cell), FirstIndex: index);
        }
    }

    // Ties go to a side rather than a corner, because that is the shorter way.
    private static ReadOnlySpan<byte> SidesFirst => [0, 2, 4, 6, 1, 3, 5, 7];

    /// <summary>The cells whose direction is <see cref="Unresolved"/>, in grid order.</summary>
    public static List<int> UnresolvedCells(byte[] directions)
    {
        var cells = new List<int>(directions.AsSpan().Count(Unresolved));
        var searchFrom = 0;
        while (true)
        {
            var distance = directions.AsSpan(searchFrom).IndexOf(Unresolved);
            if (distance < 0)
            {
                return cells;
            }
            cells.Add(searchFrom + distance);
            searchFrom += distance + 1;
        }
    }

    public static void Resolve(CellGrid grid, float[] filledM, byte[] directions)
    {
        var flats = new Flats(grid, directions);
        var edges = flats.FindEdgesAndDrainLowOnes(filledM, directions);
        var steps = new[] { edges.High, edges.Low }.AsParallel().AsOrdered().Select(flats.StepsFrom).ToArray();
        flats.DrainInterior(directions, stepsFromHigh: steps[0], stepsFromLow: steps[1]);
    }

    /// <summary>A cell's bit within its block. C# takes the shift count of a 64-bit number modulo 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitOf(int cell) => 1UL << cell;

    /// <summary>The low edges pull twice as hard as the high edges push, so some neighbour is always lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int VirtualHeight(int stepsFromHigh, int stepsFromLow) => 2 * stepsFromLow - stepsFromHigh;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int cell)
    {
        var block = _blocks[cell >> BlockShift];
        var bit = BitOf(cell);
        if ((block.FlatBits & bit) == 0)
        {
            return NotFlat;
        }
        var earlierFlatBits = block.FlatBits & (bit - 1);
        return block.FirstIndex + BitOperations.PopCount(earlierFlatBits);
    }

    private Edges FindEdgesAndDrainLowOnes(float[] filledM, byte[] directions)
    {
        var edges = new Edges(High: [], Low: []);
        for (var index = 0; index < _cells.Count; index++)
        {
            var cell = _cells[index];
            var bordersHigherGround = false;
            foreach (var direction in SidesFirst)
            {
                var neighbour = cell + _offsets[direction];
                bordersHigherGround |= filledM[neighbour] > filledM[cell];
                var isLevel = filledM[neighbour] == filledM[cell];
                if (directions[cell] == Unresolved && isLevel && IndexOf(neighbour) == NotFlat)
                {
                    directions[cell] = direction;
                    edges.Low.Add(index);
                }
            }

            if (bordersHigherGround)
            {
                edges.High.Add(index);
            }
        }
        return edges;
    }

    /// <summary>Each flat cell's steps from the nearest seed, counted from 1; 0 in a flat that has no seed.</summary>
    private int[] StepsFrom(List<int> seeds)
    {
        var steps = new int[_cells.Count];
        foreach (var seed in seeds)
        {
            steps[seed] = 1;
        }

        var queue = new Queue<int>(seeds);
        while (queue.TryDequeue(out var index))
        {
            foreach (var offset in _offsets)
            {
                var neighbour = IndexOf(_cells[index] + offset);
                if (neighbour != NotFlat && steps[neighbour] == 0)
                {
                    steps[neighbour] = steps[index] + 1;
                    queue.Enqueue(neighbour);
                }
            }
        }
        return steps;
    }

    private void DrainInterior(byte[] directions, int[] stepsFromHigh, int[] stepsFromLow)
    {
        for (var index = 0; index < _cells.Count; index++)
        {
            var cell = _cells[index];
            if (directions[cell] != Unresolved)
            {
                continue;
            }

            var lowest = VirtualHeight(stepsFromHigh[index], stepsFromLow[index]);
            foreach (var direction in SidesFirst)
            {
                var neighbour = IndexOf(cell + _offsets[direction]);
                if (neighbour == NotFlat)
                {
                    continue;
                }
                var height = VirtualHeight(stepsFromHigh[neighbour], stepsFromLow[neighbour]);
                if (height < lowest)
                {
                    directions[cell] = direction;
                    lowest = height;
                }
            }
        }
    }

    /// <summary>Describes 64 consecutive cells: which are flat, and the index of the first flat one.</summary>
    private readonly record struct Block(ulong FlatBits, int FirstIndex);

    /// <summary>The edges of all flats, as indexes of flat cells.</summary>
    /// <param name="High">The cells beside higher ground.</param>
    /// <param name="Low">The cells beside level ground that already drains.</param>
    private readonly record struct Edges(List<int> High, List<int> Low);
}
