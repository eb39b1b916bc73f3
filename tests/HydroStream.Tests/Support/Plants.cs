using HydroStream.Hydrology.Power;

namespace HydroStream.Tests.Support;

/// <summary>Plants whose power can be worked out by hand.</summary>
internal static class Plants
{
    /// <summary>9.81 × 40 m × 0.8.</summary>
    public const double KwPerM3s = 313.92;

    /// <summary>The keys of a site with the plant of <see cref="Linear"/>.</summary>
    public const string LinearYaml =
        "head_m: 40, head_loss_m: 0, generator_efficiency: 1, "
        + "turbines: [{ design_flow_m3s: 2, efficiency: [[0.1, 0.8], [1, 0.8]] }]";

    /// <summary>It runs from 0.2 to 2 m³/s at one efficiency, and so makes up to 627.84 kW.</summary>
    public static Plant Linear(int units = 1) =>
        new(
            GrossHeadM: 40,
            [
                .. Enumerable.Repeat(
                    new Turbine(TurbineType.Francis, 2.0 / units) { Measured = [new(0.1, 0.8), new(1, 0.8)] },
                    units
                ),
            ]
        )
        {
            HeadLossM = 0,
            GeneratorEfficiency = 1,
        };

    public static PowerCurve Curve(this Plant plant) => new(plant, _ => 1);
}
