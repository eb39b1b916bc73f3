using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>The whole configuration file. Each property is a key, in snake case, and its description is the manual's.</summary>
internal sealed record Settings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("The zone of local days and of the page, such as Europe/Paris. Default: UTC.")]
    public DateTimeZone Timezone { get; init; } = DateTimeZone.Utc;

    [Description("The store: a folder, or postgres://user:password@host/database. Default: data.")]
    public string Store { get; init; } = "data";

    [Description("RabbitMQ, as amqp://user:password@host/vhost. Default: a bus in memory.")]
    public string? Bus { get; init; }

    [Description("InfluxDB, for Grafana; see grafana.md. Default: none.")]
    public InfluxSettings? Influx { get; init; }

    [
        Description("How long issued forecasts are kept: each hour's for 30 days, then each day's. Default: 730."),
        Range(1, 36600)
    ]
    public int KeepForecastDays { get; init; } = 730;

    [
        Description(
            "How long providers' whole weather runs are kept for hindcasts. Their first hours stay for good. Default: 90."
        ),
        Range(1, 36600)
    ]
    public int KeepRunDays { get; init; } = 90;

    [Description("A line of text shown at the top of every page.")]
    public string? Notice { get; init; }

    [Description("How far forecasts reach, if the weather does. Default: 240."), Range(1, 1104)]
    public int ForecastHours { get; init; } = 240;

    [Description("The length of the rolling duration curve's window. Default: 365."), Range(1, 36600)]
    public int DurationWindowDays { get; init; } = 365;

    [Description("How often the service tries to fit better parameters, unless a set is pinned. Default: 30d.")]
    public TimeSpan RecalibrateEvery { get; init; } = TimeSpan.FromDays(30);

    [Description("The rivers.")]
    public required IReadOnlyList<BasinSettings> Basins { get; init; }

    [Description("The constants and layers of `prospect`; see siting.md.")]
    public ProspectSettings Prospect { get; init; } = new();

    [Description("Who is told of what; see alerts.md.")]
    public IReadOnlyList<AlertSettings> Alerts { get; init; } = [];

    [Description("The mail server for alerts. Default: localhost, port 25.")]
    public SmtpSettings Smtp { get; init; } = new();

    [Description("The page's address as its readers reach it, for links in messages. Default: http://localhost:8080.")]
    public Uri PublicUrl { get; init; } = new("http://localhost:8080");

    [Description("Who may read and push; see access.md.")]
    public AccessSettings Access { get; init; } = new();

    [Description(
        "Tiles to lay under the page's map, as https://host/{z}/{x}/{y}.png. Default: none, so the page needs no internet."
    )]
    public string? MapTiles { get; init; }

    [Description("The credit that the tiles' provider asks for.")]
    public string? MapCredit { get; init; }

    /// <summary>Of the file before it was read, so that no later edit goes unseen.</summary>
    internal string FileStamp { get; private init; } = "";

    public bool StoreIsShared => StoreAddress.IsServer(Store);

    public string StoreLocation =>
        StoreIsShared ? Store : FilePath.From(Store, Path.GetDirectoryName(Path.GetFullPath(Place.File)) ?? "").Full;

    public static Settings Load(string path)
    {
        var stamp = FilePath.Stamp(path);
        var settings = YamlBinder.Load<Settings>(path) with { FileStamp = stamp };
        settings.Validate();
        return settings;
    }

    private void Validate()
    {
        if (Basins.Count == 0)
        {
            throw Place.Error("`basins` is empty. Add a basin.", "basins");
        }
        if (
            Store.Contains("://", StringComparison.Ordinal)
            && !(StoreIsShared && Uri.TryCreate(Store, UriKind.Absolute, out _))
        )
        {
            throw Place.Error(
                "`store` must be a folder, or postgres://user:password@host/database with odd characters percent-encoded.",
                "store"
            );
        }
        if (Bus is not null && !(Uri.TryCreate(Bus, UriKind.Absolute, out var bus) && bus.Scheme is "amqp" or "amqps"))
        {
            throw Place.Error("`bus` must be amqp://user:password@host with odd characters percent-encoded.", "bus");
        }
        RequireIds(Basins.Select(basin => (basin.Id, basin.Place)), "basin");
        RequireIds(Basins.SelectMany(basin => basin.Points).Select(point => (point.Id, point.Place)), "site or gauge");
        foreach (var basin in Basins)
        {
            basin.Validate(Timezone);
        }
        RequireIds(Alerts.Select(rule => (rule.Id, rule.Place)), "alert");
        Alerts.ToList().ForEach(rule => rule.Validate(Basins));
        Smtp.Validate();
        Access.Validate();
        if (MapTiles is not null && Scalars.Parse(typeof(Uri), MapTiles).Value is null)
        {
            throw Place.Error("`map_tiles` must be an address such as https://host/{z}/{x}/{y}.png.", "map_tiles");
        }
    }

    public static void RequireIds(IEnumerable<(string Id, Place Place)> items, string kind)
    {
        var seen = new HashSet<string>();
        foreach (var (id, place) in items)
        {
            if (string.IsNullOrWhiteSpace(id) || id.Length > 200 || id.Any(char.IsControl))
            {
                throw place.Error("an id must be one line of 1 to 200 characters.", "id");
            }
            if (!seen.Add(id))
            {
                throw place.Error($"another {kind} has the id '{id}' already. Give each its own.", "id");
            }
        }
    }
}

internal sealed record InfluxSettings
{
    [Description("The server, of version 1 or 2.")]
    public required Uri Url { get; init; }

    [Description("The bucket; in version 1 the database, which is created. Default: hydrostream.")]
    public string Bucket { get; init; } = "hydrostream";

    [Description("The organisation. Default: hydrostream.")]
    public string Org { get; init; } = "hydrostream";

    [Description("A token that may read, write and delete; in version 1, user:password.")]
    public string? Token { get; init; }
}
