using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace HydroStream.Siting;

/// <summary>The constants of the search for sites, with the studies' values as defaults.</summary>
internal record SitingRules
{
    [Description("The area at which a stream begins. Default: 1."), Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double StreamKm2 { get; init; } = 1;

    [
        Description("The distances along the river from intake to powerhouse. Default: 100, 1000, 2000, 5000, 10000."),
        Range(1.0, 1e5)
    ]
    public IReadOnlyList<double> LengthsM { get; init; } = [100, 1000, 2000, 5000, 10_000];

    [
        Description("Also try the lowest point within this distance downstream; 0 for no such search. Default: 500."),
        Range(0.0, 1e5)
    ]
    public double SearchM { get; init; } = 500;

    [Description("The share of the mean flow that stays in the river. Default: 0.1."), Range(0.0, 1)]
    public double ResidualShare { get; init; } = 0.1;

    [Description("Instead: the point of the duration curve that stays in the river, such as 95."), Range(0.0, 100)]
    public double? ResidualQ { get; init; }

    [Description("The point of the curve whose usable flow is the design flow. Default: 30."), Range(1.0, 99)]
    public double DesignQ { get; init; } = 30;

    [Description("The head lost for each metre from intake to powerhouse. Default: 0.001."), Range(0.0, 1)]
    public double HeadraceLoss { get; init; } = 0.001;

    [Description("The head lost for each metre of penstock. Default: 0.005."), Range(0.0, 1)]
    public double PenstockLoss { get; init; } = 0.005;

    [Description("The penstock's length, for that loss. Default: 250."), Range(0.0, 1e5)]
    public double PenstockM { get; init; } = 250;

    [Description(
        "The live service's part-load curves (default), or a study's fixed efficiency: 0.85 of the "
            + "gross head, 0.88 × 0.96 of the net, or 0.8 of the gross."
    )]
    public PowerFormula Power { get; init; }

    [Description("In place of a study's fixed efficiency; 1 gives the theoretical power."), Range(0.01, 1)]
    public double? Efficiency { get; init; }

    [
        Description(
            "With a fixed efficiency, the power at or below which the plant stands still. Default: 20 "
                + "for paengwangthong, else 0."
        ),
        Range(0.0, 1e6)
    ]
    public double? StandstillKw { get; init; }

    [Description("The least flow at the intake. Default: 0.1."), Range(0.0, 1e6)]
    public double LeastFlowM3s { get; init; } = 0.1;

    [Description("The point of the curve to which least_flow_m3s applies. Default: the mean."), Range(0.0, 100)]
    public double? LeastFlowQ { get; init; }

    [Description("The least gross head. Default: 10."), Range(0.1, 2500)]
    public double LeastHeadM { get; init; } = 10;

    [Description("Default: 10."), Range(0.0, 1e8)]
    public double LeastPowerKw { get; init; } = 10;

    [Description("Default: 10000."), Range(0.0, 1e8)]
    public double MostPowerKw { get; init; } = 10_000;

    [Description("Default: 8000, or 3000 with Schaan's costs."), Range(0.0, 1e9)]
    public double? MostEurKw { get; init; }

    [Description("The least distance between two powerhouses. Default: 500."), Range(0.0, 1e5)]
    public double SpacingM { get; init; } = 500;

    [Description("r_green (default), or schaan, which is the default where one of his own constants is set.")]
    public CostModel? CostModel { get; init; }

    [
        Description("Multiplies the model's costs. Default: 1.29 for r_green, from 2015 to 2025; 1 for schaan."),
        Range(0.01, 1000)
    ]
    public double? CostIndex { get; init; }

    [Description("The mean price that the energy earns. Default: 80."), Range(0.0, 1e5)]
    public double? PriceEurMwh { get; init; }

    [Description("true ranks schemes below a closed basin, or whose catchment the DEM's edge cuts, with the others.")]
    public bool KeepDoubtful { get; init; }

    [Description("Schaan's cost of leat and of penstock, for each metre and m³/s. Default: 200."), Range(0.0, 1e6)]
    public double? WaterwayEur { get; init; }

    [Description("Schaan's metres of leat for each metre of river. Default: 1.2."), Range(0.0, 10)]
    public double? LeatFactor { get; init; }

    [Description("Schaan's metres of penstock for each metre of head. Default: 0.9."), Range(0.0, 100)]
    public double? PenstockFactor { get; init; }

    [Description("A scheme tried at no more than this length needs no leat. Default: 100."), Range(0.0, 1e5)]
    public double LeatFreeM { get; init; } = 100;

    [Description("The cost of a km of line, before the index. Default: 250000, or 60000 for schaan."), Range(0.0, 1e8)]
    public double? LineEurKm { get; init; }

    [Description("The line that each scheme needs, where no `grid` is given. Default: 3."), Range(0.0, 1e4)]
    public double GridKm { get; init; } = 3;

    [Description("Schaan's cost of equipment. Default: 800."), Range(0.0, 1e6)]
    public double? EquipmentEurKw { get; init; }

    [Description("Schaan's cost of any scheme. Default: 200000."), Range(0.0, 1e9)]
    public double? FixedEur { get; init; }

    [Description("For the levelised cost and the net present value. Default: 0.06."), Range(0.0, 1)]
    public double DiscountRate { get; init; } = 0.06;

    [Description("For the levelised cost and the net present value. Default: 30."), Range(1, 200)]
    public int LifeYears { get; init; } = 30;

    [Description("Each year's upkeep, as a share of the cost of building. Default: 0.025."), Range(0.0, 1)]
    public double UpkeepShare { get; init; } = 0.025;

    [Description("Whose classes of size and head to name. Default: portugal.")]
    public SizeClasses Classes { get; init; }

    [Description("Keep only schemes that touch a segment which these methods flag. Default: none, which keeps all.")]
    public KnickpointFilter Knickpoints { get; init; }

    [Description("The window that smooths a stream's profile. Default: 30."), Range(1, 1000)]
    public int SmoothingCells { get; init; } = 30;

    [Description("The length of a segment. Default: 30."), Range(2, 1000)]
    public int SegmentCells { get; init; } = 30;

    [Description("The reference concavity of the steepness index. Default: 0.45."), Range(0.0, 2)]
    public double Concavity { get; init; } = 0.45;

    [Description("true takes steepness from each segment's mean slope, which is steadier than the study's regression.")]
    public bool KsnFromMeanSlope { get; init; }

    [Description("A segment is an anomaly above this many times the mean steepness. Default: 1.1."), Range(0.0, 100)]
    public double AnomalyRatio { get; init; } = 1.1;

    [
        Description(
            "An anomaly is outstanding above this steepness. Default: the lower natural break of three classes."
        ),
        Range(0.0, 1e3)
    ]
    public double? SieveKsn { get; init; }

    [Description("The least abrupt change of slope. Default: 0.0038."), Range(0.0, 10)]
    public double SlopeChange { get; init; } = 0.0038;

    /// <summary>Whoever sets one of Schaan's constants, or takes his power formula, means his costs.</summary>
    public bool UsesSchaansCosts =>
        CostModel is { } chosen
            ? chosen == Siting.CostModel.Schaan
            : Power == PowerFormula.Schaan
                || (WaterwayEur ?? LeatFactor ?? PenstockFactor ?? EquipmentEurKw ?? FixedEur) is not null;

    public double CostLimitEurKw => MostEurKw ?? (UsesSchaansCosts ? 3000 : 8000);

    public double EarnedEurMwh => PriceEurMwh ?? 80;
}
