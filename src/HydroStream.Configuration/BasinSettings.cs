using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>The rainfall-runoff model that a basin uses.</summary>
internal enum ModelKind
{
    Extended,
    Gr4h,
    Accumulation,
}

/// <summary>One river basin, with its terrain, weather, gauges and sites.</summary>
internal sealed record BasinSettings : IHasYamlLocation
{
    public const double DefaultAnnualPetMm = 600;

    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("Names the basin's data in the store; `hydrostream rename` moves them to a new id.")]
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

    [Description("Water that is taken from the river, and returned elsewhere or lost; see plants.md.")]
    public IReadOnlyList<DiversionSettings> Diversions { get; init; } = [];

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

    /// <summary>
    /// Every place whose flow the model needs: the sites and gauges, and then the diversions' junctions.
    /// </summary>
    public IEnumerable<IPoint> Outlets => Points.Concat(Diversions.SelectMany(JunctionsOf));

    /// <summary>The gauges, then the meters of sites as gauges under their sites' ids.</summary>
    public IReadOnlyList<GaugeSettings> GaugesAndMeters => field ??= [.. Gauges, .. MetersAsGauges()];

    /// <summary>
    /// The weather sources, with Open-Meteo as two where no role is given: its archive and its forecast.
    /// </summary>
    public IReadOnlyList<WeatherSettings> Sources => field ??= [.. Weather.SelectMany(SplitOpenMeteo)];

    public void Validate(DateTimeZone zone)
    {
        Terrain.Validate();
        if (!Points.Any() || Weather.Count == 0)
        {
            throw Location.Error(
                $"basin {Id} needs at least one source under `weather:`, and one entry under `sites:` or `gauges:`."
            );
        }
        ValidateCurveNumber();
        foreach (var diversion in Diversions)
        {
            diversion.Validate(this);
        }
        UniqueIds.Require(Diversions, DiversionId, "diversion");
        foreach (var point in Outlets)
        {
            ValidatePosition(point);
        }
        UniqueIds.Require(Sources, SourceId, "weather source");
        foreach (var source in Weather)
        {
            source.Validate(Terrain);
        }
        foreach (var gauge in GaugesAndMeters)
        {
            gauge.Validate();
        }
        foreach (var parameters in Parameters)
        {
            if (parameters.Gauge is not null && !Points.Any(point => point.Id == parameters.Gauge))
            {
                throw parameters.Location.Error($"basin {Id} has no gauge or site '{parameters.Gauge}'.", "gauge");
            }
        }
        foreach (var site in Sites)
        {
            site.PondLevel?.Validate(site);
            site.Prices?.Validate();

            // Building the plant checks its settings.
            KnownMeans.CheckAgainstPlant(site, site.ToPlant(zone));
            if (Terrain.AreaKm2 is { } basinKm2)
            {
                KnownMeans.CheckAgainstArea(site, site.AreaKm2 ?? basinKm2);
            }
        }
    }

    /// <summary>A source's own id, or one from what it provides, so that reordering the list mixes no data.</summary>
    public string SourceId(WeatherSettings source)
    {
        if (source.Id is not null)
        {
            return source.Id;
        }
        var earlierAlike = Sources
            .TakeWhile(other => !ReferenceEquals(other, source))
            .Count(other => other.Id is null && other.DefaultId == source.DefaultId);
        return earlierAlike == 0 ? source.DefaultId : $"{source.DefaultId}-{earlierAlike + 1}";
    }

    public string DiversionId(DiversionSettings diversion)
    {
        var number = Diversions.TakeWhile(other => !ReferenceEquals(other, diversion)).Count() + 1;
        return diversion.Id is { } id ? $"diversion/{id}" : $"diversion/{number}";
    }

    public string IntakeId(DiversionSettings diversion) => $"{DiversionId(diversion)}/from";

    /// <summary>The id of the site, gauge or junction at which the water is returned; null if it is lost.</summary>
    public string? ReturnId(DiversionSettings diversion) =>
        diversion.To is { } place ? place.Id ?? $"{DiversionId(diversion)}/to" : null;

    private IEnumerable<IPoint> JunctionsOf(DiversionSettings diversion)
    {
        if (diversion.From is { } intake)
        {
            var point = Points.FirstOrDefault(point => point.Id == intake.Id);
            yield return Junction.At(
                IntakeId(diversion),
                (IPosition?)point ?? intake,
                point?.AreaKm2 ?? intake.AreaKm2
            );
        }
        if (diversion.To is { Id: null } place && ReturnId(diversion) is { } id)
        {
            yield return Junction.At(id, place, place.AreaKm2);
        }
    }

    private IEnumerable<GaugeSettings> MetersAsGauges()
    {
        foreach (var site in Sites)
        {
            if (site.Meter is { } meter)
            {
                yield return new GaugeSettings(site, meter);
            }
        }
    }

    private static IEnumerable<WeatherSettings> SplitOpenMeteo(WeatherSettings source)
    {
        if (source.Provider != WeatherProvider.OpenMeteo || source.Role is not null)
        {
            return [source];
        }
        var archiveId = source.Id is null ? null : $"{source.Id}-archive";
        var archive = source with { Role = WeatherRole.Observed, Id = archiveId };
        var forecast = source with { Role = WeatherRole.Forecast };
        return [archive, forecast];
    }

    private void ValidateCurveNumber()
    {
        if (CurveNumber is null)
        {
            return;
        }

        // Text that is not a number is the path of a raster.
        var isOutOfRange = double.TryParse(CurveNumber.Written, out var number) && number is not (> 0 and <= 100);
        if (Model != ModelKind.Accumulation || isOutOfRange)
        {
            throw Location.Error(
                "`curve_number` must be above 0 and at most 100, and needs `model: accumulation`.",
                "curve_number"
            );
        }
    }

    private void ValidatePosition(IPoint point)
    {
        var isProjected = point is { X: not null, Y: not null, Lat: null, Lon: null };
        var isGeographic = point is { X: null, Y: null, Lat: not null, Lon: not null };
        var isOmitted = point is { X: null, Y: null, Lat: null, Lon: null };
        var mayBeOmitted = Terrain.AreaKm2 is not null;
        var isValid = isProjected || isGeographic || (isOmitted && mayBeOmitted);
        if (!isValid)
        {
            throw point.Location.Error(
                $"{point.Id} needs a position: either `x` and `y` in the terrain's coordinates, or `lat` and `lon`."
            );
        }
    }
}
