using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>Where a gauge's readings come from: a table, an agency's service, or pushes to the API.</summary>
internal enum GaugeProvider
{
    Table,
    Usgs,
    EnvironmentAgency,
    Hubeau,
    Snirh,
    Push,
    Nve,
    Foen,
    Eccc,
}

/// <summary>A river gauge: where it stands, and where its readings come from.</summary>
internal sealed record GaugeSettings : SourceSettings, IPoint
{
    private readonly Quantity _sideQuantity;

    public GaugeSettings() { }

    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public GaugeSettings(SiteSettings site, MeterSettings meter)
        : base(meter)
    {
        Id = site.Id;
        Provider = meter.Provider;
        MeteredSite = site;
    }

    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public GaugeSettings(string id, Quantity measures, SourceSettings sideSource)
        : base(sideSource)
    {
        Id = id;
        SideSource = sideSource;
        _sideQuantity = measures;
    }

    /// <summary>
    /// The settings of the prices, pond level or diversion that this reads; null for a gauge or meter.
    /// </summary>
    public SourceSettings? SideSource { get; }

    /// <summary>The site whose meter this is; null for a river gauge.</summary>
    public SiteSettings? MeteredSite { get; }

    [Description("Unique among all sites and gauges.")]
    public required string Id { get; init; }

    [Description("Shown instead of the id.")]
    public string? Name { get; init; }

    [Description("Where the readings come from. Default: table.")]
    public GaugeProvider Provider { get; init; }

    [Description("Easting in the terrain's coordinate system.")]
    public double? X { get; init; }

    [Description("Northing in the terrain's coordinate system.")]
    public double? Y { get; init; }

    [Description("Instead of x and y: latitude."), Range(-90.0, 90)]
    public double? Lat { get; init; }

    [Description("Instead of x and y: longitude."), Range(-180.0, 360)]
    public double? Lon { get; init; }

    [
        Description("The published catchment area, which guides snapping to the river."),
        Range(0.0, 1e7, MinimumIsExclusive = true)
    ]
    public double? AreaKm2 { get; init; }

    [Description("Instead of path: the address of a table.")]
    public Uri? Url
    {
        get => field ?? ScalarParser.ParseHttpUrl(Path?.Written);
        init;
    }

    [Description("Makes it a gauge of water level, and turns that into flow.")]
    public RatingSettings? Rating { get; init; }

    public Quantity Measures =>
        this switch
        {
            { SideSource: not null } => _sideQuantity,
            { MeteredSite: not null } => Quantity.Power,
            { Rating: not null } => Quantity.Level,
            _ => Quantity.Flow,
        };

    public override string ReadSignature()
    {
        // An address may hold an API key that changes while the data stay the same, so it counts without its secrets.
        var withoutAddress = Url is null
            ? base.ReadSignature()
            : (this with { Path = null, Url = null }).ReadSignature();
        var signature = SettingsSignature.Of(withoutAddress, Url?.WithoutSecrets(), Provider, Rating);

        if (SideSource is not null)
        {
            return SettingsSignature.Of(signature, Measures, (SideSource as PriceSettings)?.Zone);
        }

        // Without a series the signature is that of earlier releases, so an upgrade reads nothing again.
        return Series is null ? signature : SettingsSignature.Of(signature, Series);
    }

    public void Validate()
    {
        ValidateReadOptions([Measures]);

        // Building the rating curve checks its settings.
        Rating?.ToRating();

        var lacksDailyLevels = Provider is GaugeProvider.Hubeau or GaugeProvider.EnvironmentAgency;
        var wantsDailyLevels = Rating is not null && Interval >= TimeSpan.FromDays(1);
        if (lacksDailyLevels && wantsDailyLevels)
        {
            throw Location.Error("this provider has no daily mean levels. Remove `interval` or `rating`.", "interval");
        }
        var isTableOrPush = Provider is GaugeProvider.Table or GaugeProvider.Push;
        if (MeteredSite is not null && (MeteredSite.IsCandidate || !isTableOrPush))
        {
            throw Location.Error(
                "a `meter` is a table or is pushed, and needs the site's `turbines` with a design flow or capacity."
            );
        }
        if (SideSource is not null && !isTableOrPush)
        {
            throw Location.Error("this is a table, or is pushed.", "provider");
        }
        if (Series is not null && Provider is not (GaugeProvider.Usgs or GaugeProvider.Foen or GaugeProvider.Table))
        {
            throw Location.Error(
                "`series` is for usgs, foen and saved files. Here `station` names what is read.",
                "series"
            );
        }
        if (Provider == GaugeProvider.Nve && ApiKey is null && BaseUrl is null)
        {
            throw Location.Error("nve needs an `api_key`, which is free at hydapi.nve.no/Users.", "provider");
        }

        if (Provider == GaugeProvider.Foen && Rating is not null)
        {
            throw Location.Error("foen is read for its flows. Remove `rating`.", "rating");
        }

        var hasPathOrUrl = Path is not null || Url is not null;
        if (Provider == GaugeProvider.Table && !hasPathOrUrl && SideSource is not PriceSettings)
        {
            throw Location.Error($"gauge {Id} needs a `path`, a `url` or a `provider`.");
        }
        if (Provider != GaugeProvider.Table && hasPathOrUrl)
        {
            throw Location.Error("this provider takes no `path`. Saved files are read by `provider: table`.");
        }
    }

    /// <summary>The client of the national service that publishes this gauge.</summary>
    /// <param name="request">What to read from its replies.</param>
    /// <param name="serviceZone">The configuration's time zone.</param>
    public AgencyClient CreateAgency(TableRequest request, DateTimeZone serviceZone)
    {
        var station = Station ?? Id;

        // The USGS and ECCC date a daily mean by the station's own day, and name no time zone.
        var withLocalDays = request with { Options = this with { Timezone = Timezone ?? serviceZone } };
        return Provider switch
        {
            GaugeProvider.Usgs => new Usgs(CreateHttpFetcher(Usgs.KeyHeader), BaseUrl, station, withLocalDays),
            GaugeProvider.Hubeau => new Hubeau(CreateHttpFetcher(), BaseUrl, station, request),
            GaugeProvider.Nve => new Nve(CreateHttpFetcher(Nve.KeyHeader), BaseUrl, station, request),
            GaugeProvider.Foen => new Foen(CreateHttpFetcher(), BaseUrl, station, request),
            GaugeProvider.Eccc => new Eccc(CreateHttpFetcher(), BaseUrl, station, withLocalDays),
            GaugeProvider.Snirh => new Snirh(CreateHttpFetcher(), BaseUrl, station, request),
            GaugeProvider.EnvironmentAgency => new EnvironmentAgency(CreateHttpFetcher(), BaseUrl, station, request),
            _ => throw new InvalidOperationException($"{Provider} is not a national service."),
        };
    }
}
