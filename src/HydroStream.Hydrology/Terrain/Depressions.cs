using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>
/// Raises every depression to its spill level. Cells are grouped by the pit that they run down to, so that only the
/// passes between those hollows need sorting, not the cells (Cordonnier, Bovy and Braun 2019).
/// </summary>
internal static class Depressions
{
    // Hollows are numbered from 2; zero is a cell that has no number yet.
    private const int Outside = 1;
    private const int RowsPerStrip = 32;

    /// <summary>The filled surface. Water leaves at the grid's edge, beside no-data (NaN) and at the terminal cells.</summary>
    public static float[] Fill(CellGrid grid, float[] elevationM, IReadOnlyCollection<int> terminals)
    {
        // Each cell's hollow is kept where its filled height will go, which saves an array of the grid's size.
        var filledM = LargeArray.Filled(grid.Length, 0f);
        var directions = SteepestDescent.Directions(grid, elevationM, terminals, leaveAtBorder: true);
        var strips = Strips(grid);
        var count = NumberPits(grid, elevationM, directions, Hollows(filledM));
        Parallel.ForEach(strips, strip => FollowDown(grid, directions, Hollows(filledM), strip));

        var levelM = SpillLevels(
            count,
            [.. strips.AsParallel().SelectMany(strip => Passes(grid, elevationM, Hollows(filledM), strip))]
        );
        Parallel.ForEach(strips, strip =>
        {
            var hollows = Hollows(filledM);
            for (var cell = strip.First; cell < strip.End; cell++)
            {
                filledM[cell] =
                    levelM[hollows[cell]] is var spillM && spillM > elevationM[cell] ? spillM : elevationM[cell];
            }
        });
        filledM.AsSpan(..grid.Cell(0, 0)).Fill(float.NaN);
        filledM.AsSpan(grid.Cell(grid.Width, grid.Height - 1)..).Fill(float.NaN);
        return filledM;
    }

    private static Span<int> Hollows(float[] cells) => MemoryMarshal.Cast<float, int>(cells.AsSpan());

    private static (int First, int End)[] Strips(CellGrid grid) =>
        [
            .. Enumerable
                .Range(0, grid.Height)
                .Chunk(RowsPerStrip)
                .Select(rows =>
                    (
                        grid.Cell(0, rows[0]),
                        Math.Min(grid.Cell(0, rows[^1] + 1), grid.Cell(grid.Width, grid.Height - 1))
                    )
                ),
        ];

    /// <summary>Level ground would be a pit in every cell, so a cell drains to a level neighbour that comes before it.</summary>
    private static int NumberPits(CellGrid grid, float[] elevationM, byte[] directions, Span<int> hollows)
    {
        var count = Outside + 1;
        foreach (var cell in Flats.Cells(directions))
        {
            byte direction = 4;
            while (direction < FlowGrid.Outlet && elevationM[cell + grid.Offsets[direction]] != elevationM[cell])
            {
                direction++;
            }

            directions[cell] = direction;
            hollows[cell] = direction == FlowGrid.Outlet ? count++ : 0;
        }

        return count;
    }

    /// <summary>Paths cross strips, but two threads that meet on one write the same number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FollowDown(CellGrid grid, byte[] directions, Span<int> hollows, (int First, int End) strip)
    {
        var offsets = grid.Offsets;
        for (var first = strip.First; first < strip.End; first++)
        {
            var last = first;
            while (hollows[last] == 0 && directions[last] < FlowGrid.Outlet)
            {
                last += offsets[directions[last]];
            }

            var hollow = hollows[last] = Math.Max(hollows[last], Outside);
            for (var cell = first; cell != last; cell += offsets[directions[cell]])
            {
                hollows[cell] = hollow;
            }
        }
    }

    /// <summary>The lowest pass between each two hollows that meet in a strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Pass> Passes(
        CellGrid grid,
        float[] elevationM,
        ReadOnlySpan<int> hollows,
        (int First, int End) strip
    )
    {
        var lowestM = new Dictionary<Pair, float>();
        for (var first = strip.First; first < strip.End; first += Vector<int>.Count)
        {
            // East, and the three cells below: the other four sides are those of earlier cells.
            foreach (var offset in grid.Offsets.AsSpan(0, 4))
            {
                var end = Math.Min(first + Vector<int>.Count, strip.End);
                if (
                    end - first == Vector<int>.Count
                    && new Vector<int>(hollows[first..]) == new Vector<int>(hollows[(first + offset)..])
                )
                {
                    continue;
                }

                for (var cell = first; cell < end; cell++)
                {
                    var (own, other) = (hollows[cell], hollows[cell + offset]);
                    if (own != other && other != 0)
                    {
                        var heightM = Math.Max(elevationM[cell], elevationM[cell + offset]);
                        ref var passM = ref CollectionsMarshal.GetValueRefOrAddDefault(
                            lowestM,
                            new(Math.Min(own, other), Math.Max(own, other)),
                            out var known
                        );
                        passM = known ? Math.Min(passM, heightM) : heightM;
                    }
                }
            }
        }

        return [.. lowestM.Select(pass => new Pass(pass.Key, pass.Value))];
    }

    /// <summary>Opens the passes from the lowest up. A group of joined hollows spills at the one that joins it to the outside.</summary>
    private static float[] SpillLevels(int count, Pass[] passes)
    {
        Array.Sort(Array.ConvertAll(passes, pass => pass.HeightM), passes);
        var (levelM, parents, nextInGroup) = (
            new float[count],
            Enumerable.Range(0, count).ToArray(),
            Enumerable.Range(0, count).ToArray()
        );
        int Group(int hollow)
        {
            while (parents[hollow] != hollow)
            {
                hollow = parents[hollow] = parents[parents[hollow]];
            }

            return hollow;
        }

        levelM[Outside] = float.NegativeInfinity;
        foreach (var (pair, heightM) in passes)
        {
            var (a, b) = (Group(pair.Lower), Group(pair.Higher));
            var (kept, joined) = (Math.Min(a, b), Math.Max(a, b));
            parents[joined] = kept;
            if (kept == Outside && joined != Outside)
            {
                var hollow = joined;
                do
                {
                    (levelM[hollow], hollow) = (heightM, nextInGroup[hollow]);
                } while (hollow != joined);
            }
            else
            {
                // Each group is a ring, and swapping two links makes one ring of two.
                (nextInGroup[a], nextInGroup[b]) = (nextInGroup[b], nextInGroup[a]);
            }
        }

        return levelM;
    }

    private readonly record struct Pair(int Lower, int Higher);

    private readonly record struct Pass(Pair Between, float HeightM);
}
