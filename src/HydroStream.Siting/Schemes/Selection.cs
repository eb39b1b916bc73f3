using HydroStream.Siting.Rivers;
using NetTopologySuite.Geometries;

namespace HydroStream.Siting.Schemes;

/// <summary>Schaan's (2010) greedy choice: the cheapest scheme per kW takes its stretch of river, then the next that still can.</summary>
internal static class Selection
{
    /// <param name="candidates">The schemes that passed the screens.</param>
    /// <param name="rivers">Their network.</param>
    /// <param name="places">Each node's position in metres.</param>
    /// <param name="grid">Its spare capacity is used up.</param>
    /// <param name="rules">The costs and the spacing.</param>
    /// <param name="dropped">Counts those that are passed over.</param>
    public static List<Scheme> Choose(
        IEnumerable<Scheme> candidates,
        RiverNetwork rivers,
        IReadOnlyList<Coordinate> places,
        PowerGrid grid,
        SitingRules rules,
        Dictionary<Reason, int> dropped
    )
    {
        var queue = new PriorityQueue<Scheme, (double, int, int)>();
        void Offer(Scheme scheme) => queue.Enqueue(scheme, (scheme.EurKw(rules), scheme.Intake, scheme.Powerhouse));
        void Drop(Reason reason) => dropped[reason] = dropped.GetValueOrDefault(reason) + 1;
        candidates.ToList().ForEach(Offer);

        // One scheme may begin where another ends, so ends are kept apart from the nodes between them.
        var (chosen, diverted, inside, powerhouses) = (
            new List<Scheme>(),
            new HashSet<int>(),
            new HashSet<int>(),
            new HashSet<int>()
        );
        while (queue.TryDequeue(out var scheme, out _))
        {
            var stretch = rivers.Stretch(scheme.Intake, scheme.Powerhouse);
            if (
                stretch[..^1].Exists(diverted.Contains)
                || inside.Contains(scheme.Powerhouse)
                || stretch[1..^1].Exists(powerhouses.Contains)
            )
            {
                Drop(Reason.OverlapsACheaperScheme);
            }
            else if (powerhouses.Any(other => places[other].Distance(places[scheme.Powerhouse]) < rules.SpacingM))
            {
                Drop(Reason.TooNearACheaperScheme);
            }
            else if (grid.TryTake(scheme.Connection, scheme.PowerKw))
            {
                chosen.Add(scheme);
                diverted.UnionWith(stretch[..^1]);
                inside.UnionWith(stretch[1..^1]);
                powerhouses.Add(scheme.Powerhouse);
            }
            else if (
                grid.NearestWithRoom(scheme.Powerhouse, scheme.PowerKw) is { } further
                && scheme with { Connection = further } is var dearer
                && dearer.EurKw(rules) <= rules.MostEurKw
            )
            {
                Offer(dearer);
            }
            else
            {
                Drop(Reason.NoSpareGridCapacity);
            }
        }
        return chosen;
    }
}
