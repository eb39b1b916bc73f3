using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Hydrology.Power;

namespace HydroStream.Configuration;

/// <summary>One or more identical generating units.</summary>
internal sealed record TurbineSettings : IHasYamlLocation
{
    /// <summary>A generic curve that gives less than this at full load is being used outside its range.</summary>
    private const double MinFullLoadEfficiency = 0.3;

    /// <summary>A real turbine's power may differ by this share from what a generic curve gives.</summary>
    private const double ToleratedCapacityError = 0.1;

    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("Chooses the generic part-load curve. Default: the usual type for the head and flow.")]
    public TurbineType? Type { get; init; }

    [
        Description(
            "The flow of one unit at full load. Without it or capacity_kw, a site's only turbine is a candidate."
        ),
        Range(0.0001, 1e5)
    ]
    public double? DesignFlowM3s { get; init; }

    [
        Description("Instead of design_flow_m3s: the power of one unit at full load, from its nameplate."),
        Range(0.0, 1e7, MinimumIsExclusive = true)
    ]
    public double? CapacityKw { get; init; }

    [Description("The unit stops below this flow. Default: a tenth of the design flow."), Range(0.0, 1e5)]
    public double? CutInFlowM3s { get; init; }

    [Description("The number of such units. Default: 1."), Range(1, 24)]
    public int Count { get; init; } = 1;

    [Description("The jets of a Pelton or Turgo. Default: 3."), Range(1, 6)]
    public int Jets { get; init; } = Turbine.DefaultJets;

    [Description("A measured curve, as [share of design flow, turbine efficiency] pairs: [[0.2, 0.7], [1, 0.9]].")]
    public IReadOnlyList<IReadOnlyList<double>> Efficiency { get; init; } = [];

    /// <param name="waterway">The plant's head and losses. Its turbines do not matter.</param>
    public Turbine ToTurbine(Plant waterway)
    {
        var ratedHeadM = waterway.RatedHeadM;
        if (!HasValidEfficiency())
        {
            throw Location.Error(
                "`efficiency` takes two or more [share of design flow, efficiency] pairs, "
                    + "all between 0 and 1 and no share twice.",
                "efficiency"
            );
        }
        var points = Efficiency
            .Select(pair => new EfficiencyPoint(pair[0], pair[1]))
            .OrderBy(point => point.FlowShare)
            .ToList();
        var cutInShare = points.Count > 0 ? points[0].FlowShare : Turbine.DefaultCutInShare;

        // The type is settled first, because the flow that gives a capacity depends on it.
        var roughM3s = RoughFlowM3s(waterway);
        var kind = new Turbine(Type ?? Turbine.SuggestType(ratedHeadM, roughM3s), roughM3s)
        {
            Jets = Jets,
            Measured = [.. points],
        };
        var designM3s = DesignFlowM3s ?? Nameplate.DesignFlowM3s(waterway, kind, CapacityKw.GetValueOrDefault());
        if (CutInFlowM3s >= designM3s)
        {
            throw Location.Error(
                $"`cut_in_flow_m3s` must be less than `design_flow_m3s`, which is {designM3s:0.####}.",
                "cut_in_flow_m3s"
            );
        }
        var turbine = kind with { DesignFlowM3s = designM3s, CutInM3s = CutInFlowM3s ?? designM3s * cutInShare };
        if (points.Count == 0 && IsOutsideGenericCurve(turbine, ratedHeadM))
        {
            throw Location.Error(
                $"the generic {turbine.Type.ToSnakeCase()} curve does not hold at a net head of {ratedHeadM:0.#} m. "
                    + "Give the turbine's own `efficiency`, or another `type`."
            );
        }
        RequireCapacity(waterway, turbine);
        return turbine;
    }

    private double RoughFlowM3s(Plant waterway) =>
        this switch
        {
            { DesignFlowM3s: { } designM3s } => designM3s,
            { CapacityKw: { } capacityKw } => Nameplate.RoughFlowM3s(capacityKw, waterway.GrossHeadM),
            _ => throw Location.Error("this turbine needs its `design_flow_m3s` or its `capacity_kw`."),
        };

    private void RequireCapacity(Plant waterway, Turbine turbine)
    {
        if (CapacityKw is not { } capacityKw)
        {
            return;
        }
        var powerKw = Nameplate.PowerKw(waterway, turbine);
        if (Math.Abs(powerKw / capacityKw - 1) > ToleratedCapacityError)
        {
            var cure = DesignFlowM3s is null
                ? "Check the turbine's `efficiency`."
                : "Give only one of `capacity_kw` and `design_flow_m3s`, or check them and the head.";
            throw Location.Error(
                $"`capacity_kw` is {capacityKw}, but {turbine.DesignFlowM3s:0.####} m³/s at a head of "
                    + $"{waterway.GrossHeadM} m give {powerKw:0.#} kW. {cure}",
                "capacity_kw"
            );
        }
    }

    private bool HasValidEfficiency()
    {
        var hasOnlyPairsOfShares = Efficiency.All(pair => pair is [>= 0 and <= 1, >= 0 and <= 1]);
        if (Efficiency.Count == 1 || !hasOnlyPairsOfShares)
        {
            return false;
        }
        var distinctFlowShares = Efficiency.DistinctBy(pair => pair[0]).Count();
        return distinctFlowShares == Efficiency.Count;
    }

    private static bool IsOutsideGenericCurve(Turbine turbine, double ratedHeadM)
    {
        if (turbine.Type == TurbineType.Francis && ratedHeadM < PartLoad.MinFrancisHeadM)
        {
            return true;
        }
        var efficiencyAtFlowShare = turbine.EfficiencyCurve(ratedHeadM);
        return efficiencyAtFlowShare(1) < MinFullLoadEfficiency;
    }
}
