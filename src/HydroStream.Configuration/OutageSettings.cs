using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Power;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>A planned stop of some or all of a plant's turbines.</summary>
internal sealed record OutageSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("The start; in the configured time zone unless it names an offset.")]
    public required Timestamp From { get; init; }

    [Description("The end, which is not included.")]
    public required Timestamp To { get; init; }

    [Description("The units that stop, counted from 1. Default: all."), Range(1, 1000)]
    public IReadOnlyList<int> Turbines { get; init; } = [];

    public Outage ToOutage(DateTimeZone zone, int turbineCount)
    {
        var end = To.ToDateTimeOffset(zone);
        var start = From.ToDateTimeOffset(zone);
        if (end <= start)
        {
            throw Location.Error("an outage's `to` must come after its `from`; `to` itself is not included.", "to");
        }
        if (Turbines.Any(number => number > turbineCount))
        {
            throw Location.Error($"the site has only {turbineCount} turbines.", "turbines");
        }
        return new Outage(HourRange.Covering(start, end), [.. Turbines.Select(number => number - 1)]);
    }
}
