using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Hydrology.Runoff;
using NodaTime;

namespace HydroStream.Configuration;

internal enum ModelKind
{
    Extended,
    Gr4h,
    Accumulation,
}

internal sealed record BasinSettings : IPlaced
{
    public const double DefaultAnnualPetMm = 600;

    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("Names the basin's data in the store; changing it starts afresh.")]
    public required string Id { get; init; }

    [Description("The land that feeds the sites.")]
    public required TerrainSettings Terrain { get; init; }

    [Description(
        "Sources of weather. Where several have an hour, observed comes before forecast, then the first listed."
    )]
    public required IReadOnlyList<WeatherSettings> Weather { get; init; }

    [Description("River gauges, which correct the model.")]
    public IReadOnlyList<GaugeSettings> Gauges { get; init; } = [];

    [Description("Plants and candidate sites.")]
    public IReadOnlyList<SiteSettings> Sites { get; init; } = [];

    [Description("The flow model. Default: extended.")]
    public ModelKind Model { get; init; }

    [Description("Fixed values for the model's parameters, which calibration leaves alone.")]
    public IReadOnlyList<ParameterSettings> Parameters { get; init; } = [];

    [Description("The share of the basin, taken from the top down, that is glacier."), Range(0.0, 1)]
    public double GlacierShare { get; init; }

    [Description("For model accumulation: an SCS curve number, or a raster of them. Default: all rain runs off.")]
    public FilePath? CurveNumber { get; init; }

    [
        Description(
            "Mean annual potential evaporation, for weather with neither evaporation nor temperature. Default: 600."
        ),
        Range(0.0, 4000)
    ]
    public double? AnnualPetMm { get; init; }

    [Description(
        "The regional.csv of `regional`. It stands in for the sites' duration curves until they have a year of history."
    )]
    public FilePath? Regional { get; init; }

    public IEnumerable<IPoint> Points => Sites.Concat<IPoint>(Gauges);

    /// <summary>The gauges, then the meters of sites as gauges under their sites' ids.</summary>
    public IReadOnlyList<GaugeSettings> Measured =>
        field ??= [
            .. Gauges,
            .. Sites
                .Select(site => site.Meter is { } meter ? new GaugeSettings(site, meter) : null)
                .OfType<GaugeSettings>(),
        ];

    /// <summary>The weather sources, with Open-Meteo as two where no role is given: its archive and its forecast.</summary>
    public IReadOnlyList<WeatherSettings> Sources =>
        field ??= [
            .. Weather.SelectMany(source =>
                source is { Provider: WeatherProvider.OpenMeteo, Role: null }
                    ? new[]
                    {
                        source with
                        {
                            Role = WeatherRole.Observed,
                            Id = source.Id is null ? null : $"{source.Id}-archive",
                        },
                        source with
                        {
                            Role = WeatherRole.Forecast,
                        },
                    }
                    : [source]
            ),
        ];

    public void Validate(DateTimeZone zone)
    {
        Terrain.Validate();
        if (!Points.Any() || Weather.Count == 0)
        {
            throw Place.Error(
                $"basin {Id} needs at least one source under `weather:`, and one entry under `sites:` or `gauges:`."
            );
        }
        if (
            CurveNumber is not null
            && (
                Model != ModelKind.Accumulation
                || (double.TryParse(CurveNumber.Written, out var number) && number is not (> 0 and <= 100))
            )
        )
        {
            throw Place.Error(
                "`curve_number` must be above 0 and at most 100, and needs `model: accumulation`.",
                "curve_number"
            );
        }
        foreach (var point in Points)
        {
            var (planar, global) = (
                new[] { point.X, point.Y }.Count(v => v is not null),
                new[] { point.Lat, point.Lon }.Count(v => v is not null)
            );
            if ((planar, global) is not ((2, 0) or (0, 2)) && (Terrain.AreaKm2 is null || planar + global > 0))
            {
                throw point.Place.Error(
                    $"{point.Id} needs a position: either `x` and `y` in the terrain's coordinates, or `lat` and `lon`."
                );
            }
        }
        Settings.RequireIds(Sources.Select(source => (SourceId(source), source.Place)), "weather source");
        Weather.ToList().ForEach(source => source.Validate(Terrain));
        Measured.ToList().ForEach(gauge => gauge.Validate());
        if (
            Parameters.FirstOrDefault(given =>
                given.Gauge is not null && !Points.Any(point => point.Id == given.Gauge)
            ) is
            { } stray
        )
        {
            throw stray.Place.Error($"basin {Id} has no gauge or site '{stray.Gauge}'.", "gauge");
        }
        Sites.ToList().ForEach(site => site.ToPlant(zone));
    }

    /// <summary>A source's own id, or one from what it provides, so that reordering the list mixes no data.</summary>
    public string SourceId(WeatherSettings source)
    {
        var earlier = Sources
            .TakeWhile(other => !ReferenceEquals(other, source))
            .Count(other => other.Id is null && other.Kind == source.Kind);
        return source.Id ?? (earlier == 0 ? source.Kind : $"{source.Kind}-{earlier + 1}");
    }
}

internal sealed record ParameterSettings : ModelParameters, IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("The gauge to whose own land these apply. Default: the whole basin.")]
    public string? Gauge { get; init; }

    /// <summary>Other parameters, with those that the user wrote in their place.</summary>
    public ModelParameters Over(ModelParameters other)
    {
        var merged = other with { };
        foreach (
            var (_, property) in YamlBinder
                .Keys(typeof(ModelParameters))
                .Where(key => Place.KeyLines.ContainsKey(key.Key))
        )
        {
            property.SetValue(merged, property.GetValue(this));
        }
        return merged;
    }
}
