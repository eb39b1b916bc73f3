using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

/// <summary>The condition under which an alert is raised.</summary>
internal sealed record ConditionSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("The river's flow is below this."), Range(0.0, 1e7, MinimumIsExclusive = true)]
    public double? FlowBelowM3s { get; init; }

    [
        Description("The flow is below this point of the site's whole-record duration curve: 95 for Q95."),
        Range(1.0, 100)
    ]
    public double? FlowBelowQ { get; init; }

    [Description("true: the flow is below what the plant needs to run, residual flow included.")]
    public bool FlowBelowCutIn { get; init; }

    [Description("The available power is below this, whatever the reason."), Range(0.0, 1e8, MinimumIsExclusive = true)]
    public double? PowerBelowKw { get; init; }

    [Description("true: the plant stops for high water.")]
    public bool FloodShutdown { get; init; }

    [
        Description("The metered power is below the available power by at least this share: 0.3 for 30 %."),
        Range(0.0, 1, MinimumIsExclusive = true)
    ]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Underproducing { get; init; }

    [Description("true: a weather source or gauge is failing, or its data are older than its stale_after.")]
    public bool SourceStale { get; init; }

    [Description("How far to look ahead for the start of a period. Default: the whole forecast.")]
    public TimeSpan? Within { get; init; }

    [Description("The least probability, from 0 to 1. Default: 0.5."), Range(0.0, 1, MinimumIsExclusive = true)]
    public double Probability { get; init; } = 0.5;

    [Description("The least duration. Default: 1h.")]
    public TimeSpan For { get; init; } = TimeSpan.FromHours(1);

    [
        Description("The share by which the river must clear the threshold for a period to end. Default: 0.1."),
        Range(0.0, 0.9)
    ]
    public double RecoveryMargin { get; init; } = 0.1;

    /// <summary>Whether it is a fact when it holds, and so needs no second forecast to confirm it.</summary>
    [JsonIgnore]
    public bool IsMeasured => SourceStale || Underproducing is not null;

    public bool NeedsPlant => FlowBelowCutIn || PowerBelowKw is not null || FloodShutdown || Underproducing is not null;

    public void Validate()
    {
        bool[] conditions =
        [
            FlowBelowM3s is not null,
            FlowBelowQ is not null,
            FlowBelowCutIn,
            PowerBelowKw is not null,
            FloodShutdown,
            Underproducing is not null,
            SourceStale,
        ];
        if (conditions.Count(isSet => isSet) != 1)
        {
            throw Location.Error(
                "`when` takes exactly one of flow_below_m3s, flow_below_q, flow_below_cut_in, power_below_kw, "
                    + "flood_shutdown, underproducing and source_stale."
            );
        }
    }
}
