using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Power;
using NodaTime;

namespace HydroStream.Configuration;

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

    public bool IsCandidate =>
        Turbines is [] or [{ DesignFlowM3s: null, Count: 1, CutInFlowM3s: null, Efficiency: [] }];

    /// <summary>A candidate's plant has no turbines yet.</summary>
    public Plant ToPlant(DateTimeZone zone)
    {
        if (ResidualFlowM3s.Count is not (0 or 1 or 12))
        {
            throw Place.Error(
                $"`residual_flow_m3s` takes one value or twelve, not {ResidualFlowM3s.Count}.",
                "residual_flow_m3s"
            );
        }
        if (HeadLossM >= HeadM)
        {
            throw Place.Error("`head_loss_m` must be less than `head_m`.", "head_loss_m");
        }
        var lossM = HeadLossM ?? Plant.DefaultHeadLossShare * HeadM;
        Turbine[] turbines = IsCandidate
            ? []
            : [.. Turbines.SelectMany(turbine => Enumerable.Repeat(turbine.ToTurbine(HeadM - lossM), turbine.Count))];
        if (IsCandidate && Turbines is [var chosen])
        {
            // Its size is not known yet, but its type must suit the head.
            (chosen with { DesignFlowM3s = 1 }).ToTurbine(HeadM - lossM);
        }
        return new(HeadM, turbines)
        {
            HeadLossM = lossM,
            GeneratorEfficiency = GeneratorEfficiency,
            ResidualM3s = ResidualFlowM3s,
            ResidualShare = ResidualFlowShare,
            ShutdownM3s = ShutdownFlowM3s,
            MaxPowerKw = MaxPowerKw,
            Outages = [.. Outages.Select(outage => outage.ToOutage(zone, turbines.Length))],
        };
    }
}

internal sealed record TurbineSettings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("Chooses the generic part-load curve. Default: the usual type for the head and flow.")]
    public TurbineType? Type { get; init; }

    [
        Description(
            "The flow of one unit at full load. Without it, a site's only turbine is sized as a candidate's is."
        ),
        Range(0.0001, 1e5)
    ]
    public double? DesignFlowM3s { get; init; }

    [Description("The unit stops below this flow. Default: a tenth of the design flow."), Range(0.0, 1e5)]
    public double? CutInFlowM3s { get; init; }

    [Description("The number of such units. Default: 1."), Range(1, 24)]
    public int Count { get; init; } = 1;

    [Description("The jets of a Pelton or Turgo. Default: 3."), Range(1, 6)]
    public int Jets { get; init; } = Turbine.DefaultJets;

    [Description("A measured curve, as [share of design flow, turbine efficiency] pairs: [[0.2, 0.7], [1, 0.9]].")]
    public IReadOnlyList<IReadOnlyList<double>> Efficiency { get; init; } = [];

    public Turbine ToTurbine(double ratedHeadM)
    {
        var designM3s = DesignFlowM3s ?? throw Place.Error("this turbine needs its `design_flow_m3s`.");
        if (
            Efficiency.Count == 1
            || Efficiency.Any(pair => pair is not [>= 0 and <= 1, >= 0 and <= 1])
            || Efficiency.DistinctBy(pair => pair[0]).Count() < Efficiency.Count
        )
        {
            throw Place.Error(
                "`efficiency` takes two or more [share of design flow, efficiency] pairs, all between 0 and 1 and no share twice.",
                "efficiency"
            );
        }
        if (CutInFlowM3s >= DesignFlowM3s)
        {
            throw Place.Error("`cut_in_flow_m3s` must be less than `design_flow_m3s`.", "cut_in_flow_m3s");
        }
        var turbine = new Turbine(Type ?? Turbine.SuggestType(ratedHeadM, designM3s), designM3s)
        {
            Jets = Jets,
            Measured =
            [
                .. Efficiency.Select(pair => new EfficiencyPoint(pair[0], pair[1])).OrderBy(point => point.FlowShare),
            ],
            CutInM3s = CutInFlowM3s
                ?? designM3s * Efficiency.Select(pair => pair[0]).DefaultIfEmpty(Turbine.DefaultCutInShare).Min(),
        };
        var meaningless =
            Efficiency.Count == 0
            && (
                (turbine.Type == TurbineType.Francis && ratedHeadM < PartLoad.MinFrancisHeadM)
                || turbine.EfficiencyCurve(ratedHeadM)(1) < 0.3
            );
        return meaningless
            ? throw Place.Error(
                $"the generic {turbine.Type.Snake()} curve does not hold at a net head of {ratedHeadM:0.#} m. Give the turbine's own `efficiency`, or another `type`."
            )
            : turbine;
    }
}

internal sealed record OutageSettings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("The start; in the configured time zone unless it names an offset.")]
    public required Timestamp From { get; init; }

    [Description("The end, which is not included.")]
    public required Timestamp To { get; init; }

    [Description("The units that stop, counted from 1. Default: all."), Range(1, 1000)]
    public IReadOnlyList<int> Turbines { get; init; } = [];

    public Outage ToOutage(DateTimeZone zone, int turbines) =>
        To.In(zone) <= From.In(zone)
            ? throw Place.Error("an outage's `to` must come after its `from`; `to` itself is not included.", "to")
        : Turbines.Any(number => number > turbines)
            ? throw Place.Error($"the site has only {turbines} turbines.", "turbines")
        : new(HourRange.Covering(From.In(zone), To.In(zone)), [.. Turbines.Select(number => number - 1)]);
}
