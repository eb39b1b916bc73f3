using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Hydrology.Power;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>A hydropower plant, or a candidate site for one.</summary>
internal sealed record SiteSettings : PositionSettings, IPoint
{
    [Description("Unique among all sites and gauges.")]
    public required string Id { get; init; }

    [Description("Shown instead of the id.")]
    public string? Name { get; init; }

    [
        Description("The published catchment area at the intake, which guides snapping to the river."),
        Range(0.0, 1e7, MinimumIsExclusive = true)
    ]
    public double? AreaKm2 { get; init; }

    [Description("The gross head."), Range(0.0, 2500, MinimumIsExclusive = true)]
    public required double HeadM { get; init; }

    [
        Description("The head lost at the rated flow; it grows with the square of the flow. Default: 4 % of the head."),
        Range(0.0, 2500)
    ]
    public double? HeadLossM { get; init; }

    [Description("Of generator and transformer together. Default: 0.96."), Range(0.1, 1)]
    public double GeneratorEfficiency { get; init; } = Plant.DefaultGeneratorEfficiency;

    [Description("The flow that must stay in the river: one value, or twelve from January."), Range(0.0, 1e6)]
    public IReadOnlyList<double> ResidualFlowM3s { get; init; } = [];

    [
        Description("The share of the flow that must stay in the river. With both rules, the larger holds."),
        Range(0.0, 0.99)
    ]
    public double ResidualFlowShare { get; init; }

    [Description("The river flow from which the plant stops for a flood."), Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double? ShutdownFlowM3s { get; init; }

    [Description("A limit of the generator, grid connection or licence."), Range(0.0, 1e8, MinimumIsExclusive = true)]
    public double? MaxPowerKw { get; init; }

    [
        Description("The river's long-term mean flow at the intake, from a licence or a study."),
        Range(0.0, 1e6, MinimumIsExclusive = true)
    ]
    public double? MeanFlowM3s { get; init; }

    [Description("What the plant makes in a usual year."), Range(0.0, 1e9, MinimumIsExclusive = true)]
    public double? AnnualEnergyMwh { get; init; }

    [Description("The generating units. With none, the site is a candidate, sized from its duration curve.")]
    public IReadOnlyList<TurbineSettings> Turbines { get; init; } = [];

    [Description("For a candidate: the point of its whole-record curve that sizes it. Default: 30."), Range(1.0, 99)]
    public double DesignExceedancePct { get; init; } = 30;

    [Description("true marks a site that has turbines but is not built, so that the fleet's totals leave it out.")]
    public bool Planned { get; init; }

    [Description("Planned stops.")]
    public IReadOnlyList<OutageSettings> Outages { get; init; } = [];

    [Description("The plant's metered output, which then serves as its gauge.")]
    public MeterSettings? Meter { get; init; }

    [
        Description("The usable storage at the intake, between its lowest and highest level. Default: none."),
        Range(0.0, 1e10)
    ]
    public double PondM3 { get; init; }

    [Description("The pond's measured level, from which a schedule starts.")]
    public PondLevelSettings? PondLevel { get; init; }

    [Description("What this plant is paid. Default: the `prices` at the top of the file.")]
    public PriceSettings? Prices { get; init; }

    [Description("What a start from standstill costs in wear. Default: 0."), Range(0.0, 1e6)]
    public double StartCostEur { get; init; }

    /// <summary>Whether the plant exists, so that it counts in totals.</summary>
    public bool IsBuilt => !IsCandidate && !Planned;

    /// <summary>Whether the owner knows a long-term mean that sets the river's water balance.</summary>
    public bool KnowsMean => MeanFlowM3s is not null || AnnualEnergyMwh is not null;

    /// <summary>A candidate has no turbines, or one whose size is left open.</summary>
    public bool IsCandidate =>
        Turbines is [] or [{ DesignFlowM3s: null, CapacityKw: null, Count: 1, CutInFlowM3s: null, Efficiency: [] }];

    /// <summary>A candidate's plant has no turbines yet.</summary>
    public Plant ToPlant(DateTimeZone zone)
    {
        if (ResidualFlowM3s.Count is not (0 or 1 or 12))
        {
            throw Location.Error(
                $"`residual_flow_m3s` takes one value or twelve, not {ResidualFlowM3s.Count}.",
                "residual_flow_m3s"
            );
        }
        if (HeadLossM >= HeadM)
        {
            throw Location.Error("`head_loss_m` must be less than `head_m`.", "head_loss_m");
        }
        var lossM = HeadLossM ?? Plant.DefaultHeadLossShare * HeadM;
        var waterway = new Plant(HeadM, []) { HeadLossM = lossM, GeneratorEfficiency = GeneratorEfficiency };
        Turbine[] turbines = IsCandidate
            ? []
            : [.. Turbines.SelectMany(turbine => Enumerable.Repeat(turbine.ToTurbine(waterway), turbine.Count))];
        if (IsCandidate && Turbines is [var chosen])
        {
            // Its size is not known yet, but its type must suit the head.
            (chosen with { DesignFlowM3s = 1 }).ToTurbine(waterway);
        }
        return waterway with
        {
            Turbines = turbines,
            ResidualM3s = ResidualFlowM3s,
            ResidualShare = ResidualFlowShare,
            ShutdownM3s = ShutdownFlowM3s,
            MaxPowerKw = MaxPowerKw,
            Outages = [.. Outages.Select(outage => outage.ToOutage(zone, turbines.Length))],
        };
    }
}
