using System.Reflection;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A parameter that calibration may turn, with its range laid evenly, or by ratios, on 0 to 1.</summary>
internal sealed record Knob(string Name, double Low, double High, bool ByRatio = false)
{
    public static Knob[] Gr4h { get; } =
    [
        new(nameof(ModelParameters.SoilCapacityMm), 10, 2500, ByRatio: true),
        new(nameof(ModelParameters.ExchangeMmPerHour), -4, 4),
        new(nameof(ModelParameters.RoutingCapacityMm), 5, 1500, ByRatio: true),
        new(nameof(ModelParameters.TimeBaseHours), 0.5, 72, ByRatio: true),
    ];

    public static Knob[] Snow { get; } =
    [
        new(nameof(ModelParameters.SnowInertia), 0, 0.999),
        new(nameof(ModelParameters.MeltMmPerDegreeHour), 0.03, 0.8, ByRatio: true),
        new(nameof(ModelParameters.FullCoverMm), 10, 1500, ByRatio: true),
    ];

    public static Knob[] Extensions { get; } =
    [
        new(nameof(ModelParameters.PrecipitationFactor), 0.7, 1.45, ByRatio: true),
        new(nameof(ModelParameters.EvaporationFactor), 0.6, 1.65, ByRatio: true),
        new(nameof(ModelParameters.InterceptionMm), 0, 8),
        new(nameof(ModelParameters.PercolationConstant), 1.8, 15, ByRatio: true),
        new(nameof(ModelParameters.DirectShare), 0, 0.6),
        new(nameof(ModelParameters.GroundwaterShare), 0, 0.7),
        new(nameof(ModelParameters.GroundwaterDays), 4, 400, ByRatio: true),
    ];

    public static Knob[] SnowExtensions { get; } =
    [
        new(nameof(ModelParameters.SnowfallFactor), 0.6, 1.65, ByRatio: true),
        new(nameof(ModelParameters.SnowfallWarmingC), -4, 4),
        new(nameof(ModelParameters.MeltWarmingC), -4, 4),
        new(nameof(ModelParameters.MeltSeasonality), 0, 0.9),
        new(nameof(ModelParameters.RainMeltPerDegree), 0, 0.3),
    ];

    public static Knob Relief { get; } = new(nameof(ModelParameters.ReliefM), 0, 2500);

    public static Knob Ice { get; } = new(nameof(ModelParameters.IceMeltFactor), 1, 3.5);

    public static Knob Celerity { get; } = new(nameof(ModelParameters.CelerityMPerS), 0.3, 6, ByRatio: true);

    public static Knob[] Start { get; } =
    [new(nameof(ModelParameters.StartingSoilShare), 0, 1), new(nameof(ModelParameters.StartingRoutingShare), 0, 0.5)];

    private PropertyInfo Property { get; } =
        typeof(ModelParameters).GetProperty(Name) ?? throw new ArgumentException($"No parameter {Name}.", nameof(Name));

    public static ModelParameters Turn(IReadOnlyList<Knob> knobs, ModelParameters basis, double[] positions)
    {
        var turned = basis with { };
        foreach (var (knob, position) in knobs.Zip(positions))
        {
            knob.Property.SetValue(
                turned,
                knob.ByRatio
                    ? knob.Low * Math.Pow(knob.High / knob.Low, position)
                    : double.Lerp(knob.Low, knob.High, position)
            );
        }
        return turned;
    }

    public double PositionIn(ModelParameters parameters) =>
        (double)(Property.GetValue(parameters) ?? 0.0) is var value && ByRatio
            ? Math.Clamp(Math.Log(value / Low) / Math.Log(High / Low), 0, 1)
            : Math.Clamp((value - Low) / (High - Low), 0, 1);
}
