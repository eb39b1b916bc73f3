using System.Reflection;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A model parameter that calibration may change, with its range mapped to positions from 0 to 1.</summary>
/// <param name="Name">The property of <see cref="ModelParameters"/>.</param>
/// <param name="Low">The value at position 0.</param>
/// <param name="High">The value at position 1.</param>
/// <param name="IsLogarithmic">Whether equal steps in position are equal ratios, not equal differences.</param>
internal sealed record ParameterRange(string Name, double Low, double High, bool IsLogarithmic = false)
{
    public static ParameterRange[] Gr4h { get; } =
    [
        new(nameof(ModelParameters.SoilCapacityMm), 10, 2500, IsLogarithmic: true),
        new(nameof(ModelParameters.ExchangeMmPerHour), -4, 4),
        new(nameof(ModelParameters.RoutingCapacityMm), 5, 1500, IsLogarithmic: true),
        new(nameof(ModelParameters.TimeBaseHours), 0.5, 72, IsLogarithmic: true),
    ];

    public static ParameterRange[] Snow { get; } =
    [
        new(nameof(ModelParameters.SnowInertia), 0, 0.999) { IsShareKept = true },
        new(nameof(ModelParameters.MeltMmPerDegreeHour), 0.03, 0.8, IsLogarithmic: true),
        new(nameof(ModelParameters.FullCoverMm), 10, 1500, IsLogarithmic: true),
    ];

    public static ParameterRange[] Extensions { get; } =
    [
        new(nameof(ModelParameters.PrecipitationFactor), 0.7, 1.45, IsLogarithmic: true),
        new(nameof(ModelParameters.EvaporationFactor), 0.6, 1.65, IsLogarithmic: true),
        new(nameof(ModelParameters.InterceptionMm), 0, 8),
        new(nameof(ModelParameters.PercolationConstant), 1.8, 15, IsLogarithmic: true),
        new(nameof(ModelParameters.DirectShare), 0, 0.6),
        new(nameof(ModelParameters.GroundwaterShare), 0, 0.7),
        new(nameof(ModelParameters.GroundwaterDays), 4, 400, IsLogarithmic: true),
    ];

    public static ParameterRange[] SnowExtensions { get; } =
    [
        new(nameof(ModelParameters.SnowfallFactor), 0.6, 1.65, IsLogarithmic: true),
        new(nameof(ModelParameters.SnowfallWarmingC), -4, 4),
        new(nameof(ModelParameters.MeltWarmingC), -4, 4),
        new(nameof(ModelParameters.MeltSeasonality), 0, 0.9),
        new(nameof(ModelParameters.RainMeltPerDegree), 0, 0.3),
    ];

    public static ParameterRange Relief { get; } = new(nameof(ModelParameters.ReliefM), 0, 2500);

    public static ParameterRange IceMelt { get; } = new(nameof(ModelParameters.IceMeltFactor), 1, 3.5);

    public static ParameterRange Celerity { get; } =
        new(nameof(ModelParameters.CelerityMPerS), 0.3, 6, IsLogarithmic: true);

    public static ParameterRange[] InitialStores { get; } =
    [new(nameof(ModelParameters.StartingSoilShare), 0, 1), new(nameof(ModelParameters.StartingRoutingShare), 0, 0.5)];

    /// <summary>
    /// Whether the value is a share that is kept from hour to hour. From 0.9 to 0.99 is then as far as from 0 to 0.9,
    /// since each makes the memory ten times as long.
    /// </summary>
    public bool IsShareKept { get; init; }

    private PropertyInfo Property { get; } =
        typeof(ModelParameters).GetProperty(Name) ?? throw new ArgumentException($"No parameter {Name}.", nameof(Name));

    /// <summary>A copy of <paramref name="basis"/> with each range's parameter set to its position.</summary>
    public static ModelParameters Apply(IReadOnlyList<ParameterRange> ranges, ModelParameters basis, double[] positions)
    {
        var copy = basis with { };
        foreach (var (range, position) in ranges.Zip(positions))
        {
            range.Property.SetValue(copy, range.ValueAt(position));
        }
        return copy;
    }

    /// <summary>This range, widened if need be, so that a search can start at these parameters.</summary>
    public ParameterRange Including(ModelParameters parameters)
    {
        var value = ValueIn(parameters);
        var hasPosition = double.IsFinite(OnScale(value));
        return hasPosition ? this with { Low = Math.Min(Low, value), High = Math.Max(High, value) } : this;
    }

    /// <summary>The position of this parameter's value. A value outside the range is at the nearer end.</summary>
    public double PositionIn(ModelParameters parameters)
    {
        var position = (OnScale(ValueIn(parameters)) - OnScale(Low)) / (OnScale(High) - OnScale(Low));
        return Math.Clamp(position, 0, 1);
    }

    private double ValueIn(ModelParameters parameters) => (double)(Property.GetValue(parameters) ?? 0.0);

    /// <summary>A value on the scale on which equal steps in position are equal differences.</summary>
    private double OnScale(double value)
    {
        if (IsShareKept)
        {
            return Math.Log(1 - value);
        }
        return IsLogarithmic ? Math.Log(value) : value;
    }

    private double ValueAt(double position)
    {
        var onScale = double.Lerp(OnScale(Low), OnScale(High), position);
        if (IsShareKept)
        {
            return Math.Clamp(1 - Math.Exp(onScale), Low, High);
        }
        return Math.Clamp(IsLogarithmic ? Math.Exp(onScale) : onScale, Low, High);
    }
}
