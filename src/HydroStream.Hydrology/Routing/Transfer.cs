namespace HydroStream.Hydrology.Routing;

/// <summary>
/// Water that is taken from one place and returned at another. Places are indexes into a list of flows.
/// </summary>
/// <param name="Intake">Where it is taken; null if it comes from outside the basin.</param>
/// <param name="Losing">The places that lack it: those at and below the intake, down to the return.</param>
/// <param name="Gaining">The places that have it in addition.</param>
/// <param name="WantedM3s">What is to be taken over some hours, for a flow at the intake.</param>
internal sealed record Transfer(int? Intake, int[] Losing, int[] Gaining, Func<double, HourRange, double> WantedM3s)
{
    /// <summary>Moves the water. No more is taken than every losing place has, so none is created.</summary>
    public void Apply(Span<double> flowsM3s, HourRange hours)
    {
        var movedM3s = Intake is { } intake
            ? Math.Min(WantedM3s(flowsM3s[intake], hours), flowsM3s[intake])
            : WantedM3s(double.PositiveInfinity, hours);
        foreach (var place in Losing)
        {
            movedM3s = Math.Min(movedM3s, flowsM3s[place]);
        }
        foreach (var place in Losing)
        {
            flowsM3s[place] -= movedM3s;
        }
        foreach (var place in Gaining)
        {
            flowsM3s[place] += movedM3s;
        }
    }
}
