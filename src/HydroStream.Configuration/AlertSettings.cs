using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

internal sealed record AlertSettings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("Names the rule in messages and in the history.")]
    public required string Id { get; init; }

    [Description("The sites or gauges to watch; for a stale source, their basins. Default: every site.")]
    public IReadOnlyList<string> Sites { get; init; } = [];

    [Description("The condition.")]
    public required ConditionSettings When { get; init; }

    [Description("The receivers. With none, the alert shows on the page alone.")]
    public IReadOnlyList<ReceiverSettings> Notify { get; init; } = [];

    public IEnumerable<IPoint> PointsIn(BasinSettings basin) =>
        Sites.Count == 0 ? basin.Sites : basin.Points.Where(point => Sites.Contains(point.Id));

    public void Validate(IReadOnlyList<BasinSettings> basins)
    {
        var points = basins.SelectMany(basin => basin.Points).ToDictionary(point => point.Id);
        if (Sites.FirstOrDefault(id => !points.ContainsKey(id)) is { } unknown)
        {
            throw Place.Error(
                $"there is no site or gauge '{unknown}'. Did you mean '{Scalars.Nearest(unknown, points.Keys)}'?",
                "sites"
            );
        }
        When.Validate();
        if (When.NeedsPlant && Sites.FirstOrDefault(id => points[id] is not SiteSettings) is { } gauge)
        {
            throw Place.Error($"{gauge} is a gauge, and this condition needs a plant.", "sites");
        }
        var cannotStop = basins
            .SelectMany(PointsIn)
            .Select(point => point is SiteSettings { ShutdownFlowM3s: null })
            .ToList();
        if (When.FloodShutdown && (Sites.Count > 0 ? cannotStop.Contains(true) : !cannotStop.Contains(false)))
        {
            throw Place.Error("`flood_shutdown` needs the site's `shutdown_flow_m3s`.", "when");
        }
        Notify.ToList().ForEach(receiver => receiver.Validate());
    }
}

internal sealed record ConditionSettings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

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

    public bool NeedsPlant => FlowBelowCutIn || PowerBelowKw is not null || FloodShutdown;

    public void Validate()
    {
        if (
            new[]
            {
                FlowBelowM3s is not null,
                FlowBelowQ is not null,
                FlowBelowCutIn,
                PowerBelowKw is not null,
                FloodShutdown,
                SourceStale,
            }.Count(set => set) != 1
        )
        {
            throw Place.Error(
                "`when` takes exactly one of flow_below_m3s, flow_below_q, flow_below_cut_in, power_below_kw, flood_shutdown and source_stale."
            );
        }
    }
}
