using System.ComponentModel;
using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

/// <summary>An alert rule: a condition, the sites to check it at, and whom to tell.</summary>
internal sealed record AlertSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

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
            throw Location.Error(
                $"there is no site or gauge '{unknown}'. Did you mean '{Spelling.Nearest(unknown, points.Keys)}'?",
                "sites"
            );
        }
        When.Validate();
        if (When.NeedsPlant && Sites.FirstOrDefault(id => points[id] is not SiteSettings) is { } gauge)
        {
            throw Location.Error($"{gauge} is a gauge, and this condition needs a plant.", "sites");
        }
        if (When.FloodShutdown && !HasShutdownFlows(basins))
        {
            throw Location.Error("`flood_shutdown` needs the site's `shutdown_flow_m3s`.", "when");
        }
        var sites = basins.SelectMany(PointsIn).OfType<SiteSettings>().ToList();
        var lacksMeter =
            Sites.Count > 0 ? sites.Exists(site => site.Meter is null) : sites.TrueForAll(site => site.Meter is null);
        if (When.Underproducing is not null && lacksMeter)
        {
            throw Location.Error("`underproducing` needs the site's `meter`.", "when");
        }
        foreach (var receiver in Notify)
        {
            receiver.Validate();
        }
    }

    /// <summary>
    /// Every site that the rule names needs a shutdown flow. A rule for all sites needs only one site that has it.
    /// </summary>
    private bool HasShutdownFlows(IReadOnlyList<BasinSettings> basins)
    {
        var sites = basins.SelectMany(PointsIn).OfType<SiteSettings>();
        return Sites.Count > 0
            ? sites.All(site => site.ShutdownFlowM3s is not null)
            : sites.Any(site => site.ShutdownFlowM3s is not null);
    }
}
