namespace HydroStream.Hydrology.Routing;

/// <summary>
/// Converts between the natural and the real flow at one place, where only that place's flow is known. The natural flow
/// at each intake is taken to be in proportion to its area.
/// </summary>
/// <param name="transfers">The transfers, upstream first. The place itself has the index 0.</param>
/// <param name="areasKm2">The catchment of each place.</param>
internal sealed class DivertedPlace(IReadOnlyList<Transfer> transfers, IReadOnlyList<double> areasKm2)
{
    private const int Bisections = 40;
    private const int LargerFlowsTried = 20;

    /// <summary>The search for the natural flow covers this much, on a logarithmic scale.</summary>
    private const double LeastM3s = 1e-5;
    private const double MostM3s = 1e6;

    /// <summary>A reading tells the natural flow if a change of this ratio there would move it by a tenth.</summary>
    private const double TellingRatio = 1.3;
    private const double ReadingTolerance = 0.1;

    public double RealM3s(double naturalM3s, HourRange hours)
    {
        Span<double> flowsM3s = stackalloc double[areasKm2.Count];
        for (var place = 0; place < flowsM3s.Length; place++)
        {
            flowsM3s[place] = naturalM3s * areasKm2[place] / areasKm2[0];
        }
        for (var i = 0; i < transfers.Count; i++)
        {
            transfers[i].Apply(flowsM3s, hours);
        }
        return flowsM3s[0];
    }

    public HourlySeries RealM3s(HourlySeries naturalM3s)
    {
        var realM3s = naturalM3s
            .Range.EachHour()
            .Select(hour => (float)RealM3s(naturalM3s[hour], HourRange.From(hour, hours: 1)));
        return new HourlySeries(naturalM3s.Range.Start, [.. realM3s]);
    }

    /// <summary>
    /// The natural flow behind a reading. It is null where many would give the same reading, as in a depleted reach
    /// that
    /// carries just its residual flow.
    /// </summary>
    public double? NaturalM3s(double realM3s, HourRange hours)
    {
        var lowM3s = LeastM3s;
        var highM3s = MostM3s;
        for (var bisection = 0; bisection < Bisections; bisection++)
        {
            var middleM3s = Math.Sqrt(lowM3s * highM3s);
            if (RealM3s(middleM3s, hours) < realM3s)
            {
                lowM3s = middleM3s;
            }
            else
            {
                highM3s = middleM3s;
            }
        }

        bool WouldFit(double naturalM3s) =>
            Math.Abs(RealM3s(naturalM3s, hours) - realM3s) <= ReadingTolerance * realM3s;

        // A plant that lacks the water to start leaves all of it, and that looks like a small spill.
        var mayBeUndiverted = highM3s > TellingRatio * realM3s && WouldFit(realM3s);
        var hasLargerFit = Enumerable
            .Range(1, LargerFlowsTried)
            .Any(step => WouldFit(highM3s * Math.Pow(TellingRatio, step)));
        var isAmbiguous = mayBeUndiverted || hasLargerFit || WouldFit(highM3s / TellingRatio);
        return realM3s > 0 && WouldFit(highM3s) && !isAmbiguous ? highM3s : null;
    }
}
