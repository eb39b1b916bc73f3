using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Routing;

/// <summary>
/// Lag-and-route channel routing. On its way to the next outlet a reach's flow is delayed, and then attenuated by a
/// linear reservoir. The mean delay of the two is exactly the link's length over the celerity, however short the link.
/// </summary>
internal sealed class ChannelRouting
{
    /// <summary>The share of the travel time that is spent in the reservoir; the rest is pure lag.</summary>
    private const double ReservoirShare = 0.4;

    private readonly Link[] _links;

    // Holds each link's reservoir, followed by the flow that reaches it in each coming hour. A value of 1 is the
    // volume of 1 m³/s for one hour.
    private readonly LaneArray _water;

    public ChannelRouting(ReachTree tree, IReadOnlyList<double> celerityMPerS)
    {
        var links = new List<Link>();
        var stateLength = 0;
        foreach (var (index, reach) in tree.Reaches.Index())
        {
            if (reach.Downstream < 0)
            {
                continue;
            }
            var travelHours = reach.LinkLengthM / celerityMPerS[index] / Hour.Seconds;
            var lagHours = travelHours * (1 - ReservoirShare);
            var link = new Link(
                From: index,
                To: reach.Downstream,
                ReservoirIndex: stateLength,
                WholeLagHours: (int)lagHours,
                LateShare: lagHours % 1,
                ReleasedShare: 1 / (1 + travelHours * ReservoirShare)
            );
            links.Add(link);
            stateLength += 1 + link.QueueLength;
        }
        _links = [.. links];
        _water = LaneArray.Zeros(stateLength);
    }

    public IEnumerable<LaneArray> State => [_water];

    public double StoredM3 => _water.Scalars.ToArray().Sum() * Hour.Seconds;

    /// <summary>Turns each unit's own runoff into the whole flow at its outlet, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<double> flowM3s)
    {
        var water = _water.Scalars;
        foreach (var link in _links)
        {
            var queue = water.Slice(link.ReservoirIndex + 1, link.QueueLength);
            var lateM3s = flowM3s[link.From] * link.LateShare;
            queue[link.WholeLagHours] += flowM3s[link.From] - lateM3s;
            queue[link.WholeLagHours + 1] = lateM3s;

            var held = water[link.ReservoirIndex] + queue[0];
            var releasedM3s = held * link.ReleasedShare;
            water[link.ReservoirIndex] = held - releasedM3s;
            flowM3s[link.To] += releasedM3s;

            for (var hour = 1; hour < queue.Length; hour++)
            {
                queue[hour - 1] = queue[hour];
            }
            queue[^1] = 0;
        }
    }

    /// <summary>The river from one reach's outlet to the next.</summary>
    /// <param name="From">The upstream reach.</param>
    /// <param name="To">The downstream reach.</param>
    /// <param name="ReservoirIndex">Where the link's values begin in the state.</param>
    /// <param name="WholeLagHours">The lag, rounded down.</param>
    /// <param name="LateShare">The share of the flow that arrives an hour later, for the rest of the lag.</param>
    /// <param name="ReleasedShare">The share of the reservoir that leaves in each hour.</param>
    private readonly record struct Link(
        int From,
        int To,
        int ReservoirIndex,
        int WholeLagHours,
        double LateShare,
        double ReleasedShare
    )
    {
        /// <summary>The queue holds the current hour, the hours of the lag, and one for the late share.</summary>
        public int QueueLength => WholeLagHours + 2;
    }
}
