namespace HydroStream.Hydrology.Power;

/// <summary>Converts between a turbine's design flow and the power on its nameplate.</summary>
internal static class Nameplate
{
    /// <summary>What 1 m³/s gives through 1 m of gross head in a usual plant, after all its losses.</summary>
    private const double UsualKwPerM3sM = 7.8;

    private const int MaxIterations = 30;
    private const double Tolerance = 1e-9;

    /// <summary>A first estimate of the flow behind a power, for when the turbine is not known.</summary>
    public static double RoughFlowM3s(double powerKw, double grossHeadM) => powerKw / (UsualKwPerM3sM * grossHeadM);

    /// <summary>
    /// A unit's power with the whole plant at full load. The head loss is stated for that load, so it does not depend
    /// on the other units.
    /// </summary>
    public static double PowerKw(Plant plant, Turbine turbine) =>
        new Dispatch(plant with { Turbines = [turbine] }, [turbine]).CapacityKw;

    /// <summary>The design flow at which a turbine of this kind gives the power.</summary>
    public static double DesignFlowM3s(Plant plant, Turbine kind, double capacityKw)
    {
        // Efficiency changes only slowly with size, so scaling the flow by the power's error settles in a few rounds.
        var flowM3s = RoughFlowM3s(capacityKw, plant.GrossHeadM);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var powerKw = PowerKw(plant, kind with { DesignFlowM3s = flowM3s, CutInM3s = 0 });
            if (powerKw <= 0 || Math.Abs(powerKw / capacityKw - 1) < Tolerance)
            {
                break;
            }
            flowM3s *= capacityKw / powerKw;
        }
        return flowM3s;
    }
}
