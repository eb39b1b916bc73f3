using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Configuration;

internal enum GaugeProvider
{
    Table,
    Usgs,
    EnvironmentAgency,
    Hubeau,
    Snirh,
    Push,
}

internal sealed record RatingSettings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("Pairs of level in m and flow in m³/s, rising: [[0.1, 0], [0.5, 1.2], [1, 5]].")]
    public IReadOnlyList<IReadOnlyList<double>> Table { get; init; } = [];

    [
        Description("Instead of a table: flow = coefficient × (level − zero_level_m) ^ exponent."),
        Range(0.0, 1e6, MinimumIsExclusive = true)
    ]
    public double? Coefficient { get; init; }

    [Description("The level at which flow stops. Default: 0.")]
    public double ZeroLevelM { get; init; }

    [Description("Of the power law."), Range(0.3, 6)]
    public double? Exponent { get; init; }

    public Rating ToRating() =>
        this switch
        {
            { Table: [], Coefficient: { } coefficient, Exponent: { } exponent } => Rating.PowerLaw(
                coefficient,
                ZeroLevelM,
                exponent
            ),
            { Table.Count: > 1, Coefficient: null }
                when Table.All(pair => pair is [_, >= 0])
                    && Table.Zip(Table.Skip(1)).All(p => p.Second[0] > p.First[0] && p.Second[1] >= p.First[1]) =>
                Rating.Table([.. Table.Select(pair => new RatingPoint(pair[0], pair[1]))]),
            _ => throw Place.Error(
                "`rating` takes either a `table` of two or more rising [level, flow] pairs, or a `coefficient` and an `exponent`."
            ),
        };
}

internal sealed record MeterSettings : SourceSettings
{
    [Description("table (default), with a path or an address, or push.")]
    public GaugeProvider Provider { get; init; }
}

internal sealed record GaugeSettings : SourceSettings, IPoint
{
    public GaugeSettings() { }

    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public GaugeSettings(SiteSettings site, MeterSettings meter)
        : base(meter) => (Id, Provider, Meter) = (site.Id, meter.Provider, site);

    /// <summary>The site whose meter this is; null for a river gauge.</summary>
    public SiteSettings? Meter { get; }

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
        get =>
            field
            ?? (
                Uri.TryCreate(Path?.Written, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                    ? url
                    : null
            );
        init;
    }

    [Description("Makes it a gauge of water level, and turns that into flow.")]
    public RatingSettings? Rating { get; init; }

    public Quantity Measures =>
        Meter is not null ? Quantity.Power
        : Rating is null ? Quantity.Flow
        : Quantity.Level;

    // An address may hold a key that changes while the data stay the same.
    public override string Reading() =>
        SettingsSignature.Of(
            Url is null ? base.Reading() : (this with { Path = null, Url = null }).Reading(),
            Url?.WithoutSecrets(),
            Provider,
            Rating
        );

    public void Validate()
    {
        ValidateReading([Measures]);
        Rating?.ToRating();
        if (
            Provider is GaugeProvider.Hubeau or GaugeProvider.EnvironmentAgency
            && Rating is not null
            && Interval >= TimeSpan.FromDays(1)
        )
        {
            throw Place.Error("this provider has no daily mean levels. Remove `interval` or `rating`.", "interval");
        }
        if (Meter is not null && (Meter.IsCandidate || Provider is not (GaugeProvider.Table or GaugeProvider.Push)))
        {
            throw Place.Error(
                "a `meter` is a table or is pushed, and needs the site's `turbines` with their design flows."
            );
        }
        if (Provider == GaugeProvider.Table == (Path is null && Url is null))
        {
            throw Place.Error(
                Provider == GaugeProvider.Table
                    ? $"gauge {Id} needs a `path`, a `url` or a `provider`."
                    : "this provider takes no `path`. Saved files are read by `provider: table`."
            );
        }
    }

    /// <summary>The client of the national service that publishes this gauge.</summary>
    /// <param name="request">What to read from its replies.</param>
    /// <param name="serviceZone">The configuration's time zone.</param>
    public AgencyClient CreateAgency(TableRequest request, DateTimeZone serviceZone)
    {
        var station = Station ?? Id;

        // The USGS dates a daily mean by the station's own day, and names no time zone.
        var withLocalDays = request with { Options = this with { Timezone = Timezone ?? serviceZone } };
        return Provider switch
        {
            GaugeProvider.Usgs => new Usgs(Fetcher(Usgs.KeyHeader), BaseUrl, station, withLocalDays),
            GaugeProvider.Hubeau => new Hubeau(Fetcher(), BaseUrl, station, request),
            GaugeProvider.Snirh => new Snirh(Fetcher(), BaseUrl, station, request),
            GaugeProvider.EnvironmentAgency => new EnvironmentAgency(Fetcher(), BaseUrl, station, request),
            _ => throw new InvalidOperationException($"{Provider} is not a national service."),
        };
    }
}
