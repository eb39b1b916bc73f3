using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>
/// The whole configuration file. Each property is a key, in snake case, and its description is the manual's.
/// </summary>
internal sealed record Settings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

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
            "How long providers' whole weather runs are kept for hindcasts. Their first hours stay for good, "
                + "as do the runs of `hindcast --fetch-runs`. Default: 90."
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

    [Description("Whether the service calibrates by itself on its gauges and meters. Default: true.")]
    public bool AutoCalibrate { get; init; } = true;

    [Description("How much new record the service waits for before it calibrates again. Default: 30d.")]
    public TimeSpan RecalibrateEvery { get; init; } = TimeSpan.FromDays(30);

    [Description("The rivers.")]
    public required IReadOnlyList<BasinSettings> Basins { get; init; }

    [Description("What the plants are paid; see plants.md. Default: no prices.")]
    public PriceSettings? Prices { get; init; }

    [Description("Schedules that are sent every day; see plants.md.")]
    public IReadOnlyList<ScheduleSettings> Schedules { get; init; } = [];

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
        "Tiles to lay under the page's map, as https://host/{z}/{x}/{y}.png. "
            + "Default: none, so the page needs no internet."
    )]
    public string? MapTiles { get; init; }

    [Description("The credit that the tiles' provider asks for.")]
    public string? MapCredit { get; init; }

    /// <summary>The files that these settings were read from.</summary>
    internal ConfigurationFiles Files { get; private init; } = new();

    /// <summary>The ids of the file's basins that a command's `--basin` has left out.</summary>
    internal IReadOnlyList<string> UnselectedBasinIds { get; init; } = [];

    public bool StoreIsShared => StoreAddress.IsServer(Store);

    /// <summary>Whether the store is a file and there is no broker.</summary>
    public bool IsLocal => Bus is null && !StoreIsShared;

    public string StoreLocation =>
        StoreIsShared ? Store : FilePath.From(Store, Path.GetDirectoryName(Path.GetFullPath(Location.File)) ?? "").Full;

    public static Settings Load(string path) => Load(path, new ConfigurationFiles());

    /// <param name="path">The configuration file.</param>
    /// <param name="files">Receives each file that is read, even if the settings then prove wrong.</param>
    public static Settings Load(string path, ConfigurationFiles files)
    {
        var settings = YamlBinder.Load<Settings>(path, files) with { Files = files };
        settings.Validate();
        return settings;
    }

    public PriceSettings? PricesOf(SiteSettings site) => site.Prices ?? Prices;

    private void Validate()
    {
        if (Basins.Count == 0)
        {
            throw Location.Error("`basins` is empty. Add a basin.", "basins");
        }
        var storeIsUrl = Store.Contains("://", StringComparison.Ordinal);
        var storeIsPostgresUrl = PostgresUrl.Parse(Store) is not null;
        if (storeIsUrl && !storeIsPostgresUrl)
        {
            throw Location.Error(
                "`store` must be a folder, or postgres://user:password@host/database with odd characters "
                    + "percent-encoded.",
                "store"
            );
        }
        var busIsAmqpUrl = Uri.TryCreate(Bus, UriKind.Absolute, out var bus) && bus.Scheme is "amqp" or "amqps";
        if (Bus is not null && !busIsAmqpUrl)
        {
            throw Location.Error("`bus` must be amqp://user:password@host with odd characters percent-encoded.", "bus");
        }
        UniqueIds.Require(Basins, basin => basin.Id, "basin");
        UniqueIds.Require(Basins.SelectMany(basin => basin.Points), point => point.Id, "site or gauge");
        foreach (var basin in Basins)
        {
            basin.Validate(Timezone);
        }
        UniqueIds.Require(Alerts, rule => rule.Id, "alert");
        foreach (var rule in Alerts)
        {
            rule.Validate(Basins);
        }
        Prices?.Validate();
        ValidateSideSources();
        UniqueIds.Require(Schedules, schedule => schedule.Id, "schedule");
        foreach (var schedule in Schedules)
        {
            schedule.Validate(Basins);
        }
        Smtp.Validate();
        Access.Validate();
        if (MapTiles is not null && ScalarParser.ParseHttpUrl(MapTiles) is null)
        {
            throw Location.Error("`map_tiles` must be an address such as https://host/{z}/{x}/{y}.png.", "map_tiles");
        }
    }

    private void ValidateSideSources()
    {
        foreach (var basin in Basins)
        {
            var sources = SideSources.Of(this, basin);
            sources.ForEach(source => source.Validate());
            UniqueIds.Require(basin.Outlets.Concat(sources), point => point.Id, "site, gauge or source");
        }
    }
}
