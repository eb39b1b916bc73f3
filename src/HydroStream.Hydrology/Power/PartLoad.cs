namespace HydroStream.Hydrology.Power;

/// <summary>
/// CANMET's generic turbine efficiency curves (RETScreen Engineering and Cases Textbook, 2004). The coefficients are
/// the textbook's. A load is the flow as a share of the design flow.
/// </summary>
internal static class PartLoad
{
    /// <summary>The Francis curve's exponent reaches zero at 8.82 m and means little just above it.</summary>
    public const double MinFrancisHeadM = 10;

    private const double ManufactureCoefficient = 4.5;

    /// <summary>A Turgo's efficiency is a Pelton's less this.</summary>
    private const double TurgoPenalty = 0.03;

    /// <summary>Efficiency as a function of the load, never above <paramref name="cap"/>.</summary>
    public static Func<double, double> Curve(TurbineType type, double headM, double designFlowM3s, int jets, double cap)
    {
        var curve = type switch
        {
            TurbineType.Francis => Francis(headM, designFlowM3s),
            TurbineType.Kaplan => Axial(headM, designFlowM3s, KaplanDrop),
            TurbineType.Propeller => Axial(headM, designFlowM3s, PropellerDrop),
            TurbineType.Pelton => Impulse(designFlowM3s, jets, cap, penalty: 0),
            TurbineType.Turgo => Impulse(designFlowM3s, jets, cap, TurgoPenalty),
            _ => Crossflow,
        };
        return load => Math.Clamp(curve(load), 0, cap);
    }

    private static double Square(double x) => x * x;

    private static double Sixth(double x) => Square(x * x * x);

    private static double Crossflow(double load) =>
        0.79 - 0.15 * (1 - load) - 1.37 * Square(Sixth(1 - load) * (1 - load));

    private static double KaplanDrop(double load) => 3.5 * Sixth(1 - load / 0.75);

    private static double PropellerDrop(double load) => 1.25 * Math.Pow(Math.Max(1 - load, 0), 1.13);

    private static Func<double, double> Francis(double headM, double designFlowM3s)
    {
        var specificSpeed = 600 / Math.Sqrt(headM);
        var speedPenalty = Square((specificSpeed - 56) / 256);
        var peak = ReactionPeak(baseEfficiency: 0.919, speedPenalty, sizeBonus: 0.081, designFlowM3s);
        var peakLoad = 0.65 * Math.Pow(specificSpeed, 0.05);
        var partLoadExponent = 3.94 - 0.0195 * specificSpeed;
        var fullLoadDrop = 0.0072 * Math.Pow(specificSpeed, 0.4);
        return load =>
        {
            var drop =
                load < peakLoad
                    ? 1.25 * Math.Pow(1 - load / peakLoad, partLoadExponent)
                    : fullLoadDrop * Square((load - peakLoad) / (1 - peakLoad));
            return peak * (1 - drop);
        };
    }

    /// <summary>Kaplan and propeller turbines share their peak, and differ in how efficiency drops from it.</summary>
    private static Func<double, double> Axial(double headM, double designFlowM3s, Func<double, double> dropAtLoad)
    {
        var specificSpeed = 800 / Math.Sqrt(headM);
        var speedPenalty = Square((specificSpeed - 170) / 700);
        var peak = ReactionPeak(baseEfficiency: 0.905, speedPenalty, sizeBonus: 0.095, designFlowM3s);
        return load => peak * (1 - dropAtLoad(load));
    }

    private static double ReactionPeak(double baseEfficiency, double speedPenalty, double sizeBonus, double designM3s)
    {
        var flowTerm = Math.Pow(designM3s, 0.473);
        var isSmallRunner = 0.46 * flowTerm < 1.8;
        var throatDiameterM = (isSmallRunner ? 0.46 : 0.41) * flowTerm;
        var sizeAdjustment = (sizeBonus + speedPenalty) * (1 - 0.789 / Math.Pow(throatDiameterM, 0.2));
        var peak = baseEfficiency - speedPenalty + sizeAdjustment - 0.0305 + 0.005 * ManufactureCoefficient;
        return Math.Max(peak, 0);
    }

    private static Func<double, double> Impulse(double designFlowM3s, int jets, double cap, double penalty)
    {
        // The head cancels out of the textbook's runner diameter.
        var diameterM = 49.4 * Math.Pow(jets, 0.02) / (31 * Math.Sqrt(designFlowM3s / jets));
        var peak = Math.Min(0.864 * Math.Pow(diameterM, 0.04), cap);
        var peakLoad = 0.662 + 0.001 * jets;
        var dropFactor = 1.31 + 0.025 * jets;
        var dropExponent = 5.6 + 0.4 * jets;
        return load =>
        {
            var drop = dropFactor * Math.Pow(Math.Abs(1 - load / peakLoad), dropExponent);
            return peak * (1 - drop) - penalty;
        };
    }
}
