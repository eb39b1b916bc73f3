using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Routing;

/// <summary>
/// Lag-and-route: on its way to the next outlet a reach's flow is delayed, then flattened by a linear reservoir. The
/// two together take the link's length over the celerity, on average and exactly, however short the link.
/// </summary>
internal sealed class Channels
{
    private const double AttenuatedShare = 0.4;
    private const double SecondsPerHour = 3600;

    private readonly Link[] _links;

    // For each link its reservoir, then the flow due in each coming hour; all in m³/s for an hour.
    private readonly Field _water;

    public Channels(ReachTree tree, IReadOnlyList<double> celerityMPerS)
    {
        var links = new List<Link>();
        var length = 0;
        foreach (var (from, reach) in tree.Reaches.Index().Where(reach => reach.Item.Downstream >= 0))
        {
            var travelHours = reach.LinkLengthM / celerityMPerS[from] / SecondsPerHour;
            var lagHours = travelHours * (1 - AttenuatedShare);
            links.Add(
                new(
                    from,
                    reach.Downstream,
                    length,
                    (int)lagHours,
                    lagHours % 1,
                    1 / (1 + travelHours * AttenuatedShare)
                )
            );
            length += (int)lagHours + 3;
        }
        (_links, _water) = ([.. links], Field.Zeros(length));
    }

    public IEnumerable<Field> State => [_water];

    public double StoredM3 => _water.Scalars.ToArray().Sum() * SecondsPerHour;

    /// <summary>Turns each unit's own runoff into the whole flow at its outlet, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<double> flowM3s)
    {
        var water = _water.Scalars;
        foreach (var link in _links)
        {
            var due = water.Slice(link.Start + 1, link.LagHours + 2);
            var lateM3s = flowM3s[link.From] * link.LateShare;
            due[link.LagHours] += flowM3s[link.From] - lateM3s;
            due[link.LagHours + 1] = lateM3s;

            var held = water[link.Start] + due[0];
            var releasedM3s = held * link.ReleasedShare;
            water[link.Start] = held - releasedM3s;
            flowM3s[link.To] += releasedM3s;

            for (var hour = 1; hour < due.Length; hour++)
            {
                due[hour - 1] = due[hour];
            }
            due[^1] = 0;
        }
    }

    private readonly record struct Link(
        int From,
        int To,
        int Start,
        int LagHours,
        double LateShare,
        double ReleasedShare
    );
}
