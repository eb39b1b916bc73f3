using HydroStream.Hydrology.Terrain;

namespace HydroStream.Siting.Rivers;

/// <summary>A node on a path down a river, with its distance from the start of the path.</summary>
internal readonly record struct PathNode(int Node, double DistanceM);

/// <summary>The stream cells of a terrain, each listed before the one that it drains to.</summary>
internal sealed class RiverNetwork
{
    private readonly double[] _lowestUpstreamM;
    private readonly double[] _highestDownstreamM;

    public RiverNetwork(IReadOnlyList<RiverNode> nodes)
    {
        Nodes = nodes;
        _lowestUpstreamM = LowestUpstreamM(nodes);
        _highestDownstreamM = HighestDownstreamM(nodes);
    }

    public IReadOnlyList<RiverNode> Nodes { get; }

    public int Count => Nodes.Count;

    public static RiverNetwork Extract(Drainage drainage, float[] elevationM, Func<int, bool> isStream)
    {
        var cells = new List<int>();
        drainage.Flow.VisitUpstreamFirst(cell =>
        {
            if (isStream(cell))
            {
                cells.Add(cell);
            }
        });
        var nodeOfCell = cells.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var nodes = new List<RiverNode>(cells.Count);
        foreach (var cell in cells)
        {
            var downstream = nodeOfCell.GetValueOrDefault(drainage.Flow.Downstream(cell), RiverNode.None);
            var stepM = downstream == RiverNode.None ? 0 : drainage.Flow.StepM(cell);
            nodes.Add(new RiverNode(cell, downstream, stepM, drainage.AreaKm2[cell], elevationM[cell]));
        }
        return new RiverNetwork(nodes);
    }

    /// <summary>
    /// Gives a gross head that no bump or pit in the DEM can inflate. Water at the intake stands no higher than
    /// anywhere upstream, and at the powerhouse no lower than anywhere downstream.
    /// </summary>
    public double HeadM(int intake, int powerhouse) => _lowestUpstreamM[intake] - _highestDownstreamM[powerhouse];

    /// <summary>Follows the river from a node, which comes first, to its end.</summary>
    public IEnumerable<PathNode> PathDownstream(int start)
    {
        var distanceM = 0.0;
        for (var node = start; node != RiverNode.None; node = Nodes[node].Downstream)
        {
            yield return new PathNode(node, distanceM);
            distanceM += Nodes[node].StepM;
        }
    }

    /// <summary>Lists the nodes from an intake to its powerhouse, both included.</summary>
    public List<int> Stretch(int intake, int powerhouse)
    {
        var above = PathDownstream(intake).Select(step => step.Node).TakeWhile(node => node != powerhouse);
        return [.. above, powerhouse];
    }

    /// <summary>Lists the nodes from each source or confluence down to the next, both included.</summary>
    public List<List<int>> Reaches()
    {
        var inflowCounts = Nodes.CountBy(node => node.Downstream).ToDictionary();
        var reaches = new List<List<int>>();
        for (var start = 0; start < Count; start++)
        {
            if (IsSourceOrConfluence(start) && !Nodes[start].IsOutlet)
            {
                var end = PathDownstream(start)
                    .Skip(1)
                    .First(step => IsSourceOrConfluence(step.Node) || Nodes[step.Node].IsOutlet);
                reaches.Add(Stretch(start, end.Node));
            }
        }
        return reaches;

        bool IsSourceOrConfluence(int node) => inflowCounts.GetValueOrDefault(node) != 1;
    }

    /// <summary>
    /// Lists each stream's nodes from its mouth up to its source, taking the larger branch at every fork. The largest
    /// stream comes first.
    /// </summary>
    public List<List<int>> Streams()
    {
        var mainInflows = MainInflows();
        var mouths = Enumerable.Range(0, Count).Where(IsMouth).OrderByDescending(node => Nodes[node].AreaKm2);
        var streams = new List<List<int>>();
        foreach (var mouth in mouths)
        {
            var stream = new List<int>();
            for (var node = mouth; node != RiverNode.None; node = mainInflows[node])
            {
                stream.Add(node);
            }
            streams.Add(stream);
        }
        return streams;

        bool IsMouth(int node) => Nodes[node].IsOutlet || mainInflows[Nodes[node].Downstream] != node;
    }

    /// <summary>Finds for each node the one that drains the largest area into it. A source has none.</summary>
    private int[] MainInflows()
    {
        var mainInflows = new int[Count];
        Array.Fill(mainInflows, RiverNode.None);
        foreach (var (index, node) in Nodes.Index())
        {
            if (node.IsOutlet)
            {
                continue;
            }
            var largestSoFar = mainInflows[node.Downstream];
            if (largestSoFar == RiverNode.None || node.AreaKm2 > Nodes[largestSoFar].AreaKm2)
            {
                mainInflows[node.Downstream] = index;
            }
        }
        return mainInflows;
    }

    private static double[] LowestUpstreamM(IReadOnlyList<RiverNode> nodes)
    {
        var lowestM = nodes.Select(node => node.ElevationM).ToArray();
        for (var i = 0; i < nodes.Count; i++)
        {
            var downstream = nodes[i].Downstream;
            if (downstream != RiverNode.None)
            {
                lowestM[downstream] = Math.Min(lowestM[downstream], lowestM[i]);
            }
        }
        return lowestM;
    }

    private static double[] HighestDownstreamM(IReadOnlyList<RiverNode> nodes)
    {
        var highestM = nodes.Select(node => node.ElevationM).ToArray();
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            var downstream = nodes[i].Downstream;
            if (downstream != RiverNode.None)
            {
                highestM[i] = Math.Max(highestM[i], highestM[downstream]);
            }
        }
        return highestM;
    }
}
