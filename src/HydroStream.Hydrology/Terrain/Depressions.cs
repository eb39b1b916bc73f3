using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>
/// Raises every depression to its spill level. The cells that run down to the same pit form a basin and share a label,
/// so that only the passes between basins need sorting, not the cells (Cordonnier, Bovy and Braun 2019).
/// </summary>
internal static class Depressions
{
    private const int Unlabelled = 0;

    /// <summary>The label of all cells whose water leaves the grid. The basins of pits have higher labels.</summary>
    private const int Outside = 1;

    private const int RowsPerStrip = 32;

    /// <summary>The filled surface. Water leaves at the edge, beside no-data (NaN) and at the terminal cells.</summary>
    public static float[] Fill(CellGrid grid, float[] elevationM, IReadOnlyCollection<int> terminals)
    {
        // Each cell's label is kept where its filled elevation will go, which saves an array of the grid's size.
        var filledM = LargeArray.Filled(grid.Length, 0f);
        var directions = SteepestDescent.Directions(grid, elevationM, terminals, leaveAtBorder: true);
        var strips = SplitIntoStrips(grid);

        var labelCount = LabelPits(grid, elevationM, directions, AsLabels(filledM));
        Parallel.ForEach(strips, strip => LabelBasins(grid, directions, AsLabels(filledM), strip));

        var passes = strips.AsParallel().SelectMany(strip => FindPasses(grid, elevationM, AsLabels(filledM), strip));
        var spillLevelsM = SpillLevels(labelCount, [.. passes]);
        Parallel.ForEach(strips, strip => ReplaceLabelsWithElevations(filledM, elevationM, spillLevelsM, strip));

        filledM.AsSpan(..grid.FirstCell).Fill(float.NaN);
        filledM.AsSpan(grid.EndCell..).Fill(float.NaN);
        return filledM;
    }

    private static Span<int> AsLabels(float[] cells) => MemoryMarshal.Cast<float, int>(cells.AsSpan());

    private static Strip[] SplitIntoStrips(CellGrid grid)
    {
        var strips = new List<Strip>();
        for (var row = 0; row < grid.Height; row += RowsPerStrip)
        {
            var end = Math.Min(grid.Cell(0, row + RowsPerStrip), grid.EndCell);
            strips.Add(new Strip(grid.Cell(0, row), end));
        }
        return [.. strips];
    }

    /// <summary>
    /// Gives each pit a label of its own. Every cell of level ground would be a pit, so a cell that has a level
    /// neighbour earlier in the grid drains to that neighbour instead.
    /// </summary>
    /// <returns>One more than the highest label.</returns>
    private static int LabelPits(CellGrid grid, float[] elevationM, byte[] directions, Span<int> labels)
    {
        var nextLabel = Outside + 1;
        foreach (var cell in Flats.UnresolvedCells(directions))
        {
            // The directions from west onwards lead to earlier cells, and the value after the last one is Outlet.
            byte direction = CellGrid.West;
            while (direction < FlowGrid.Outlet && elevationM[cell + grid.Offsets[direction]] != elevationM[cell])
            {
                direction++;
            }

            directions[cell] = direction;
            if (direction == FlowGrid.Outlet)
            {
                labels[cell] = nextLabel;
                nextLabel++;
            }
        }
        return nextLabel;
    }

    /// <summary>
    /// Gives each cell the label at the end of its path. Paths cross strips, but no lock is needed, because two threads
    /// on the same path write the same label.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LabelBasins(CellGrid grid, byte[] directions, Span<int> labels, Strip strip)
    {
        var offsets = grid.Offsets;
        for (var first = strip.First; first < strip.End; first++)
        {
            var last = first;
            while (labels[last] == Unlabelled && directions[last] < FlowGrid.Outlet)
            {
                last += offsets[directions[last]];
            }

            // A path that ends without meeting a label has left the grid.
            var label = Math.Max(labels[last], Outside);
            labels[last] = label;
            for (var cell = first; cell != last; cell += offsets[directions[cell]])
            {
                labels[cell] = label;
            }
        }
    }

    /// <summary>The lowest pass between each two basins that meet in a strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Pass> FindPasses(CellGrid grid, float[] elevationM, ReadOnlySpan<int> labels, Strip strip)
    {
        var lowestM = new Dictionary<BasinPair, float>();

        // Only the neighbour to the east and the three to the south are compared. Earlier cells cover the other four.
        var laterNeighbours = grid.Offsets.AsSpan(..CellGrid.West);
        for (var first = strip.First; first < strip.End; first += Vector<int>.Count)
        {
            var end = Math.Min(first + Vector<int>.Count, strip.End);
            var fillsVector = end - first == Vector<int>.Count;
            foreach (var offset in laterNeighbours)
            {
                if (fillsVector && new Vector<int>(labels[first..]) == new Vector<int>(labels[(first + offset)..]))
                {
                    continue;
                }

                for (var cell = first; cell < end; cell++)
                {
                    var own = labels[cell];
                    var other = labels[cell + offset];
                    if (own != other && other != Unlabelled)
                    {
                        var basins = new BasinPair(Math.Min(own, other), Math.Max(own, other));
                        var heightM = Math.Max(elevationM[cell], elevationM[cell + offset]);
                        ref var passM = ref CollectionsMarshal.GetValueRefOrAddDefault(lowestM, basins, out var exists);
                        passM = exists ? Math.Min(passM, heightM) : heightM;
                    }
                }
            }
        }
        return [.. lowestM.Select(pass => new Pass(pass.Key, pass.Value))];
    }

    /// <summary>
    /// Joins basins into groups across their passes, from the lowest pass up. All basins of a group spill at the pass
    /// that joins the group to the outside.
    /// </summary>
    private static float[] SpillLevels(int labelCount, Pass[] passes)
    {
        Array.Sort(keys: Array.ConvertAll(passes, pass => pass.HeightM), items: passes);
        var levelsM = new float[labelCount];
        levelsM[Outside] = float.NegativeInfinity;

        // The groups are a union-find forest with the lowest label as root. Their members also form circular lists.
        var parents = Enumerable.Range(0, labelCount).ToArray();
        var nextInGroup = Enumerable.Range(0, labelCount).ToArray();
        foreach (var pass in passes)
        {
            var a = FindRoot(parents, pass.Between.LowerLabel);
            var b = FindRoot(parents, pass.Between.HigherLabel);
            var root = Math.Min(a, b);
            var joined = Math.Max(a, b);
            parents[joined] = root;
            if (root == Outside && joined != Outside)
            {
                var basin = joined;
                do
                {
                    levelsM[basin] = pass.HeightM;
                    basin = nextInGroup[basin];
                } while (basin != joined);
            }
            else
            {
                // Swapping one link of each circular list makes one list of the two.
                (nextInGroup[a], nextInGroup[b]) = (nextInGroup[b], nextInGroup[a]);
            }
        }
        return levelsM;
    }

    /// <summary>Finds the root of a basin's group, and halves the path to it on the way.</summary>
    private static int FindRoot(int[] parents, int basin)
    {
        while (parents[basin] != basin)
        {
            var grandparent = parents[parents[basin]];
            parents[basin] = grandparent;
            basin = grandparent;
        }
        return basin;
    }

    private static void ReplaceLabelsWithElevations(
        float[] cells,
        float[] elevationM,
        float[] spillLevelsM,
        Strip strip
    )
    {
        var labels = AsLabels(cells);
        for (var cell = strip.First; cell < strip.End; cell++)
        {
            var spillM = spillLevelsM[labels[cell]];
            cells[cell] = spillM > elevationM[cell] ? spillM : elevationM[cell];
        }
    }

    /// <summary>The cells [First, End) of some consecutive rows, which one thread works on.</summary>
    private readonly record struct Strip(int First, int End);

    private readonly record struct BasinPair(int LowerLabel, int HigherLabel);

    private readonly record struct Pass(BasinPair Between, float HeightM);
}
