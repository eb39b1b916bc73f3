using HydroStream.Siting.Rivers;
using NetTopologySuite.Geometries;

namespace HydroStream.Siting.Schemes;

/// <summary>
/// Schaan's (2010) greedy choice: the scheme that is cheapest per kW takes its stretch of river, then the next
/// cheapest that still can, and so on.
/// </summary>
internal static class SchemeSelection
{
    /// <param name="candidates">The schemes that passed the screens.</param>
    /// <param name="rivers">Their network.</param>
    /// <param name="places">Each node's position in metres.</param>
    /// <param name="grid">The power grid, whose spare capacity the chosen schemes use up.</param>
    /// <param name="rules">The costs and the spacing.</param>
    /// <param name="dropped">The counts by reason, to which the schemes that are passed over are added.</param>
    public static List<Scheme> Choose(
        IEnumerable<Scheme> candidates,
        RiverNetwork rivers,
        IReadOnlyList<Coordinate> places,
        PowerGrid grid,
        SitingRules rules,
        Dictionary<RejectionReason, int> dropped
    )
    {
        var cheapestFirst = new PriorityQueue<Scheme, (double EurKw, int Intake, int Powerhouse)>();
        foreach (var candidate in candidates)
        {
            cheapestFirst.Enqueue(candidate, (candidate.CostEurPerKw(rules), candidate.Intake, candidate.Powerhouse));
        }

        var chosen = new List<Scheme>();
        var taken = new TakenStretches(places);
        while (cheapestFirst.Count > 0)
        {
            var scheme = cheapestFirst.Dequeue();
            var stretch = rivers.Stretch(scheme.Intake, scheme.Powerhouse);
            if (taken.Overlaps(stretch))
            {
                Increment(dropped, RejectionReason.OverlapsACheaperScheme);
            }
            else if (taken.HasPowerhouseNear(scheme.Powerhouse, rules.SpacingM))
            {
                Increment(dropped, RejectionReason.TooNearACheaperScheme);
            }
            else if (grid.TryReserve(scheme.Connection, scheme.PowerKw))
            {
                chosen.Add(scheme);
                taken.Add(stretch);
            }
            else if (Reconnect(scheme, grid, rules) is { } dearer)
            {
                cheapestFirst.Enqueue(dearer, (dearer.CostEurPerKw(rules), dearer.Intake, dearer.Powerhouse));
            }
            else
            {
                Increment(dropped, RejectionReason.NoSpareGridCapacity);
            }
        }
        return chosen;
    }

    /// <summary>Joins a scheme to the nearest feature that can take it. Returns null if none is affordable.</summary>
    private static Scheme? Reconnect(Scheme scheme, PowerGrid grid, SitingRules rules)
    {
        if (grid.NearestWithCapacity(scheme.Powerhouse, scheme.PowerKw) is not { } connection)
        {
            return null;
        }
        var reconnected = scheme with { Connection = connection };
        return reconnected.CostEurPerKw(rules) <= rules.CostLimitEurKw ? reconnected : null;
    }

    private static void Increment(Dictionary<RejectionReason, int> counts, RejectionReason reason) =>
        counts[reason] = counts.GetValueOrDefault(reason) + 1;

    /// <summary>
    /// The nodes that the chosen schemes use. One scheme may begin where another ends, so the ends of a stretch are
    /// kept apart from the nodes between them.
    /// </summary>
    private sealed class TakenStretches(IReadOnlyList<Coordinate> places)
    {
        private readonly HashSet<int> _diverted = [];
        private readonly HashSet<int> _interior = [];
        private readonly HashSet<int> _powerhouses = [];

        public void Add(List<int> stretch)
        {
            _diverted.UnionWith(stretch[..^1]);
            _interior.UnionWith(stretch[1..^1]);
            _powerhouses.Add(stretch[^1]);
        }

        public bool Overlaps(List<int> stretch) =>
            stretch[..^1].Exists(_diverted.Contains)
            || _interior.Contains(stretch[^1])
            || stretch[1..^1].Exists(_powerhouses.Contains);

        public bool HasPowerhouseNear(int node, double distanceM) =>
            _powerhouses.Any(powerhouse => places[powerhouse].Distance(places[node]) < distanceM);
    }
}
