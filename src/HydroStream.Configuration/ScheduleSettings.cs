using System.ComponentModel;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>The kinds of file in which a schedule can be sent.</summary>
internal enum ScheduleFormat
{
    Csv,
    Xlsx,
}

/// <summary>The length of a schedule's rows.</summary>
internal enum ScheduleStep
{
    QuarterHour,
    Hour,
}

/// <summary>A schedule for the next day that is sent every day.</summary>
internal sealed record ScheduleSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("Names it in the file's name and in the list of deliveries.")]
    public required string Id { get; init; }

    [Description("The local time at which the next day's schedule is sent, such as 10:30.")]
    public required string At { get; init; }

    [Description("The plants. Default: every built one.")]
    public IReadOnlyList<string> Sites { get; init; } = [];

    [Description("true sends their sum, instead of each plant.")]
    public bool Total { get; init; }

    [Description("kw (default), mw, kwh or mwh.")]
    public ScheduleUnit Unit { get; init; }

    [Description("quarter-hour (default) or hour.")]
    public ScheduleStep Step { get; init; }

    [Description("p10, p50 (default) or p90.")]
    public Quantile Quantile { get; init; } = Quantile.P50;

    [Description("csv (default) or xlsx.")]
    public ScheduleFormat Format { get; init; }

    [Description("The receivers, as for an alert.")]
    public required IReadOnlyList<ReceiverSettings> Notify { get; init; }

    public LocalTime Time =>
        TimeOnly.TryParseExact(At, "H:mm", out var time)
            ? new LocalTime(time.Hour, time.Minute)
            : throw Location.Error("`at` must be a local time such as 10:30.", "at");

    public IEnumerable<SiteSettings> SitesIn(BasinSettings basin) =>
        basin.Sites.Where(site => Sites.Count == 0 ? site.IsBuilt : Sites.Contains(site.Id));

    public void Validate(IReadOnlyList<BasinSettings> basins)
    {
        _ = Time;
        var ids = basins.SelectMany(basin => basin.Sites).Select(site => site.Id).ToList();
        if (Sites.Except(ids).FirstOrDefault() is { } unknown)
        {
            throw Location.Error(
                $"there is no site '{unknown}'. Did you mean '{Spelling.Nearest(unknown, ids)}'?",
                "sites"
            );
        }
        if (!basins.SelectMany(SitesIn).Any())
        {
            throw Location.Error(
                "there is no built plant to schedule. Give a site its `turbines`, or name it under `sites`."
            );
        }
        if (Notify.Count == 0)
        {
            throw Location.Error("a schedule needs a receiver under `notify`.", "notify");
        }
        foreach (var receiver in Notify)
        {
            receiver.Validate();
        }
    }
}
