namespace HydroStream.Hydrology.Power;

/// <summary>CANMET's generic turbine efficiencies (RETScreen Engineering and Cases Textbook, 2004).</summary>
internal static class PartLoad
{
    /// <summary>The Francis curve's exponent reaches zero at 8.82 m and means little just above it.</summary>
    public const double LeastFrancisHeadM = 10;

    private const double ManufactureCoefficient = 4.5;

    /// <summary>Efficiency as a function of the share of the design flow, with its peak at most <paramref name="cap"/>.</summary>
    public static Func<double, double> Curve(TurbineType type, double headM, double designFlowM3s, int jets, double cap)
    {
        var curve = type switch
        {
            TurbineType.Francis => Francis(headM, designFlowM3s),
            TurbineType.Kaplan => Axial(headM, designFlowM3s, share => 3.5 * Math.Pow(1 - share / 0.75, 6)),
            TurbineType.Propeller => Axial(headM, designFlowM3s, share =>
                1.25 * Math.Pow(Math.Max(1 - share, 0), 1.13)
            ),
            TurbineType.Pelton => Impulse(designFlowM3s, jets, cap, penalty: 0),
            TurbineType.Turgo => Impulse(designFlowM3s, jets, cap, penalty: 0.03),
            _ => share => 0.79 - 0.15 * (1 - share) - 1.37 * Math.Pow(1 - share, 14),
        };
        return share => Math.Clamp(curve(share), 0, cap);
    }

    private static double Square(double x) => x * x;

    private static Func<double, double> Francis(double headM, double designFlowM3s)
    {
        var speed = 600 / Math.Sqrt(headM);
        var peak = ReactionPeak(0.919, speedPenalty: Square((speed - 56) / 256), sizeBonus: 0.081, designFlowM3s);
        var peakShare = 0.65 * Math.Pow(speed, 0.05);
        var fullLoadDrop = 0.0072 * Math.Pow(speed, 0.4);
        return share =>
            share < peakShare
                ? peak * (1 - 1.25 * Math.Pow(1 - share / peakShare, 3.94 - 0.0195 * speed))
                : peak * (1 - fullLoadDrop * Square((share - peakShare) / (1 - peakShare)));
    }

    private static Func<double, double> Axial(double headM, double designFlowM3s, Func<double, double> drop)
    {
        var speed = 800 / Math.Sqrt(headM);
        var peak = ReactionPeak(0.905, speedPenalty: Square((speed - 170) / 700), sizeBonus: 0.095, designFlowM3s);
        return share => peak * (1 - drop(share));
    }

    private static double ReactionPeak(double basis, double speedPenalty, double sizeBonus, double designFlowM3s)
    {
        var size = Math.Pow(designFlowM3s, 0.473);
        var throatM = (0.46 * size < 1.8 ? 0.46 : 0.41) * size;
        var bonus = (sizeBonus + speedPenalty) * (1 - 0.789 / Math.Pow(throatM, 0.2));
        return Math.Max(basis - speedPenalty + bonus - 0.0305 + 0.005 * ManufactureCoefficient, 0);
    }

    private static Func<double, double> Impulse(double designFlowM3s, int jets, double cap, double penalty)
    {
        // The head cancels out of the textbook's runner diameter.
        var diameterM = 49.4 * Math.Pow(jets, 0.02) / (31 * Math.Sqrt(designFlowM3s / jets));
        var peak = Math.Min(0.864 * Math.Pow(diameterM, 0.04), cap);
        var peakShare = 0.662 + 0.001 * jets;
        return share =>
            peak * (1 - (1.31 + 0.025 * jets) * Math.Pow(Math.Abs(1 - share / peakShare), 5.6 + 0.4 * jets)) - penalty;
    }
}
