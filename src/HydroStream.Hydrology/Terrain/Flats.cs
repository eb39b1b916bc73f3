using System.Numerics;
using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>
/// Drains level ground towards its exits and away from its banks, so that a river crosses a flat along its middle
/// (Barnes, Lehman and Mulla 2014).
/// </summary>
internal sealed class Flats
{
    public const byte Unresolved = 9;

    private readonly int[] _offsets;
    private readonly List<int> _cells;

    // For each 64 cells of the grid, which are flat and how many flat ones come before: a map from cell to place in the list.
    private readonly (ulong Bits, int Before)[] _index;

    private Flats(CellGrid grid, byte[] directions)
    {
        (_offsets, _cells, _index) = (grid.Offsets, Cells(directions), new (ulong, int)[directions.Length / 64 + 1]);
        for (var i = _cells.Count - 1; i >= 0; i--)
        {
            _index[_cells[i] >> 6] = (_index[_cells[i] >> 6].Bits | 1UL << _cells[i], i);
        }
    }

    // Ties go to a side rather than a corner, which is the shorter way.
    private static ReadOnlySpan<byte> SidesFirst => [0, 2, 4, 6, 1, 3, 5, 7];

    /// <summary>The unresolved cells, in order.</summary>
    public static List<int> Cells(byte[] directions)
    {
        var cells = new List<int>(directions.AsSpan().Count(Unresolved));
        for (var from = 0; directions.AsSpan(from).IndexOf(Unresolved) is >= 0 and var next; from += next + 1)
        {
            cells.Add(from + next);
        }

        return cells;
    }

    public static void Resolve(CellGrid grid, float[] filledM, byte[] directions)
    {
        var flats = new Flats(grid, directions);
        var (banks, exits) = flats.DrainExits(filledM, directions);
        var distances = new[] { banks, exits }.AsParallel().AsOrdered().Select(flats.Distances).ToArray();
        flats.DrainInside(directions, fromBank: distances[0], fromExit: distances[1]);
    }

    /// <summary>A cell's place in the list; -1 if it is not flat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int cell)
    {
        var (bits, before) = _index[cell >> 6];
        return (bits >> cell & 1) == 0 ? -1 : before + BitOperations.PopCount(bits & ((1UL << cell) - 1));
    }

    /// <summary>Finds the places beside higher ground, and those beside level ground that drains, which then drain to it.</summary>
    private (List<int> Banks, List<int> Exits) DrainExits(float[] filledM, byte[] directions)
    {
        List<int> banks = [],
            exits = [];
        for (var place = 0; place < _cells.Count; place++)
        {
            var (cell, bank) = (_cells[place], false);
            foreach (var direction in SidesFirst)
            {
                var neighbour = cell + _offsets[direction];
                bank |= filledM[neighbour] > filledM[cell];
                if (directions[cell] == Unresolved && filledM[neighbour] == filledM[cell] && PlaceOf(neighbour) < 0)
                {
                    directions[cell] = direction;
                    exits.Add(place);
                }
            }

            if (bank)
            {
                banks.Add(place);
            }
        }

        return (banks, exits);
    }

    /// <summary>By place, the steps from the nearest seed, counted from 1; 0 in a flat without one.</summary>
    private int[] Distances(List<int> seeds)
    {
        var (distances, queue) = (new int[_cells.Count], new Queue<int>(seeds));
        seeds.ForEach(place => distances[place] = 1);
        while (queue.TryDequeue(out var place))
        {
            foreach (var offset in _offsets)
            {
                if (PlaceOf(_cells[place] + offset) is >= 0 and var next && distances[next] == 0)
                {
                    distances[next] = distances[place] + 1;
                    queue.Enqueue(next);
                }
            }
        }

        return distances;
    }

    private void DrainInside(byte[] directions, int[] fromBank, int[] fromExit)
    {
        for (var place = 0; place < _cells.Count; place++)
        {
            // The pull of the exits is twice the push of the banks, so some neighbour is always lower.
            var (cell, lowest) = (_cells[place], 2 * fromExit[place] - fromBank[place]);
            foreach (var direction in directions[cell] == Unresolved ? SidesFirst : [])
            {
                if (
                    PlaceOf(cell + _offsets[direction]) is >= 0 and var next
                    && 2 * fromExit[next] - fromBank[next] < lowest
                )
                {
                    (directions[cell], lowest) = (direction, 2 * fromExit[next] - fromBank[next]);
                }
            }
        }
    }
}
