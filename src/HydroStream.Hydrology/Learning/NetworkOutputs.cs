using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using MathNet.Numerics;

namespace HydroStream.Hydrology.Learning;

/// <summary>
/// What the networks' outputs mean. Each moves one parameter away from its default, on a logistic scale that keeps it
/// within its range. So outputs of zero give the defaults, and smaller outputs give parameters nearer to them.
/// </summary>
internal static class NetworkOutputs
{
    /// <summary>These decide when the water arrives.</summary>
    private static readonly ParameterRange[] Timing =
    [
        new(nameof(ModelParameters.RoutingCapacityMm), 8, 1500, IsLogarithmic: true),
        new(nameof(ModelParameters.TimeBaseHours), 0.5, 72, IsLogarithmic: true),
        new(nameof(ModelParameters.DirectShare), 0, 0.6),
        new(nameof(ModelParameters.GroundwaterShare), 0, 0.7),
        new(nameof(ModelParameters.GroundwaterDays), 4, 400, IsLogarithmic: true),
        new(nameof(ModelParameters.MeltMmPerDegreeHour), 0.03, 0.8, IsLogarithmic: true),
        new(nameof(ModelParameters.FullCoverMm), 10, 1500, IsLogarithmic: true),
        new(nameof(ModelParameters.SnowfallWarmingC), -4, 4),
        new(nameof(ModelParameters.MeltWarmingC), -4, 4),
    ];

    /// <summary>These decide how much arrives, and so they have also learned to make up for ERA5's rain.</summary>
    private static readonly ParameterRange[] Volume =
    [
        new(nameof(ModelParameters.SoilCapacityMm), 20, 2500, IsLogarithmic: true),
        new(nameof(ModelParameters.ExchangeMmPerHour), -2, 1),
        new(nameof(ModelParameters.PrecipitationFactor), 0.5, 2, IsLogarithmic: true),
        new(nameof(ModelParameters.SnowfallFactor), 0.5, 2, IsLogarithmic: true),
        new(nameof(ModelParameters.EvaporationFactor), 0.5, 2, IsLogarithmic: true),
        new(nameof(ModelParameters.InterceptionMm), 0, 8),
    ];

    /// <summary>With the unchanged set, these fifteen fill two blocks of SIMD lanes in the training.</summary>
    private static readonly ParameterRange[] Ranges = [.. Timing, .. Volume];

    public static int Count => Ranges.Length;

    /// <summary>Whether an output would spoil measured weather.</summary>
    public static bool CorrectsReanalysis(int output) => output >= Timing.Length;

    /// <summary>The parameters of some land that is modelled as one unit.</summary>
    public static ModelParameters ToParameters(double[] outputs, Reach land)
    {
        var defaults = ModelParameters.ExtendedFor(new ReachTree([land]));
        var positions = Ranges.Zip(outputs, (range, output) =>
            SpecialFunctions.Logistic(SpecialFunctions.Logit(range.PositionIn(defaults)) + output)
        );
        return ParameterRange.Apply(Ranges, defaults, [.. positions]);
    }
}
