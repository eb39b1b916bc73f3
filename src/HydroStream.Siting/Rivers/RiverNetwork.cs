using HydroStream.Hydrology.Terrain;

namespace HydroStream.Siting.Rivers;

/// <summary>One cell of a stream.</summary>
/// <param name="Cell">Its place in the grid.</param>
/// <param name="Downstream">The next node, or -1.</param>
/// <param name="StepM">The distance to that node.</param>
/// <param name="AreaKm2">What drains through it.</param>
/// <param name="ElevationM">As the DEM has it.</param>
internal readonly record struct RiverNode(int Cell, int Downstream, double StepM, double AreaKm2, double ElevationM);

/// <summary>The stream cells of a terrain, each listed before the one it drains to.</summary>
internal sealed class RiverNetwork
{
    private readonly double[] _lowestAboveM,
        _highestBelowM;

    public RiverNetwork(IReadOnlyList<RiverNode> nodes)
    {
        Nodes = nodes;
        (_lowestAboveM, _highestBelowM) = (
            [.. nodes.Select(node => node.ElevationM)],
            [.. nodes.Select(node => node.ElevationM)]
        );
        for (int down = 0, up = nodes.Count - 1; up >= 0; down++, up--)
        {
            if (nodes[down].Downstream is >= 0 and var next)
            {
                _lowestAboveM[next] = Math.Min(_lowestAboveM[next], _lowestAboveM[down]);
            }
            _highestBelowM[up] = Math.Max(
                _highestBelowM[up],
                nodes[up].Downstream < 0 ? double.MinValue : _highestBelowM[nodes[up].Downstream]
            );
        }
    }

    public IReadOnlyList<RiverNode> Nodes { get; }

    public int Count => Nodes.Count;

    public static RiverNetwork Of(Drainage drainage, float[] elevationM, Func<int, bool> isStream)
    {
        var cells = new List<int>();
        drainage.Flow.VisitUpstreamFirst(cell =>
        {
            if (isStream(cell))
            {
                cells.Add(cell);
            }
        });
        var nodeOf = cells.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return new([
            .. from cell in cells
            let next = nodeOf.GetValueOrDefault(drainage.Flow.Downstream(cell), -1)
            select new RiverNode(
                cell,
                next,
                next < 0 ? 0 : drainage.Flow.StepM(cell),
                drainage.AreaKm2[cell],
                elevationM[cell]
            ),
        ]);
    }

    /// <summary>
    /// The fall that no bump or pit in the DEM can inflate: water at the intake stands no higher than anywhere upstream,
    /// and at the powerhouse no lower than anywhere downstream.
    /// </summary>
    public double HeadM(int intake, int powerhouse) => _lowestAboveM[intake] - _highestBelowM[powerhouse];

    /// <summary>The nodes from one to the river's end, with the distance come.</summary>
    public IEnumerable<(int Node, double DistanceM)> Below(int node)
    {
        for (
            var distanceM = 0.0;
            node >= 0;
            (distanceM, node) = (distanceM + Nodes[node].StepM, Nodes[node].Downstream)
        )
        {
            yield return (node, distanceM);
        }
    }

    /// <summary>The nodes from an intake to its powerhouse, both included.</summary>
    public List<int> Stretch(int intake, int powerhouse) =>
        [.. Below(intake).Select(step => step.Node).TakeWhile(node => node != powerhouse), powerhouse];

    /// <summary>The nodes from each source or confluence down to the next, both included.</summary>
    public List<List<int>> Reaches()
    {
        var inflows = Nodes.CountBy(node => node.Downstream).ToDictionary();
        bool Starts(int node) => inflows.GetValueOrDefault(node) != 1;
        return
        [
            .. from start in Enumerable.Range(0, Count)
            where Starts(start) && Nodes[start].Downstream >= 0
            select Stretch(
                start,
                Below(start).Skip(1).First(step => Starts(step.Node) || Nodes[step.Node].Downstream < 0).Node
            ),
        ];
    }

    /// <summary>Each stream from its mouth up to its source, taking the larger branch at every fork. The largest comes first.</summary>
    public List<List<int>> Streams()
    {
        var main = Enumerable.Repeat(-1, Count).ToArray();
        foreach (var (i, node) in Nodes.Index().Where(pair => pair.Item.Downstream >= 0))
        {
            main[node.Downstream] =
                main[node.Downstream] < 0 || node.AreaKm2 > Nodes[main[node.Downstream]].AreaKm2
                    ? i
                    : main[node.Downstream];
        }
        List<int> From(int mouth)
        {
            var stream = new List<int>();
            for (var node = mouth; node >= 0; node = main[node])
            {
                stream.Add(node);
            }
            return stream;
        }
        return
        [
            .. Enumerable
                .Range(0, Count)
                .Where(i => Nodes[i].Downstream < 0 || main[Nodes[i].Downstream] != i)
                .OrderByDescending(i => Nodes[i].AreaKm2)
                .Select(From),
        ];
    }
}
