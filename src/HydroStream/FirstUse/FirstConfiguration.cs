using System.Text.Encodings.Web;
using System.Text.Json;
using HydroStream.Configuration;
using NodaTime;

namespace HydroStream.FirstUse;

/// <summary>The configuration that `init` writes: one site on one river, with weather from Open-Meteo.</summary>
/// <param name="Site">The site, with its position.</param>
/// <param name="AreaKm2">The area that the owner gave; null if the catchment comes from the DEM.</param>
/// <param name="Zone">The zone of local days.</param>
/// <param name="WeatherUrl">The owner's own Open-Meteo server.</param>
/// <param name="DemUrl">A mirror of the DEM.</param>
internal sealed record FirstConfiguration(
    SiteSettings Site,
    double? AreaKm2,
    DateTimeZone Zone,
    Uri? WeatherUrl,
    Uri? DemUrl
)
{
    private static readonly JsonSerializerOptions Quoting = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public string ToYaml() =>
        $$"""
            # yaml-language-server: $schema={{SettingsSchema.FileName}}
            timezone: {{Zone.Id}}
            basins:
              - id: river
                {{string.Join("\n    ", TerrainLines())}}
                weather:
                  # Twenty years of archive, then forecasts. Weather from Open-Meteo.com, CC BY 4.0.
                  # Its free service is non-commercial; paying users add api_key. Add ensemble: true for many members.
                  - { provider: open-meteo{{BaseUrl(WeatherUrl)}} }
                # A gauge or the plant's own meter makes the forecast far better:
                # gauges: [{ id: weir, path: flows.csv }]
                sites:
                  - id: {{Site.Id}}
                    {{string.Join("\n        ", SiteLines().OfType<string>())}}

            """;

    private string[] TerrainLines() =>
        AreaKm2 is null
            ?
            [
                "# The catchment is found above the site, on tiles that are kept in the folder copernicus.",
                $"terrain: {{ dem: {TerrainSettings.Copernicus}{BaseUrl(DemUrl)} }}",
            ]
            :
            [
                "# Snow is modelled better with heights, lowest to highest: hypsometry_m: [770, 980, 1200, 1500, 2500]",
                $"terrain: {{ area_km2: {AreaKm2}, latitude: {Site.Lat}, longitude: {Site.Lon} }}",
            ];

    private string?[] SiteLines() =>
        [
            AreaKm2 is null ? Key("lat", Site.Lat) : null,
            AreaKm2 is null ? Key("lon", Site.Lon) : null,
            Key("head_m", Site.HeadM),
            "residual_flow_m3s: 0  # what must stay in the river",
            Key("mean_flow_m3s", Site.MeanFlowM3s),
            Key("annual_energy_mwh", Site.AnnualEnergyMwh),
            TurbinesLine(),
            Site.Meter is { Path: { } path } meter
                ? $"meter: {Group(Key("path", Quoted(path.Written)), Key("timezone", meter.Timezone?.Id))}"
                : null,
        ];

    private string TurbinesLine()
    {
        var turbines = Site.Turbines.Select(turbine =>
            Group(
                Key("type", turbine.Type?.ToSnakeCase()),
                Key("design_flow_m3s", turbine.DesignFlowM3s),
                Key("capacity_kw", turbine.CapacityKw)
            )
        );
        var comment = Site.IsCandidate ? "  # without capacity_kw or design_flow_m3s, sized from the river" : "";
        return $"turbines: [{string.Join(", ", turbines)}]{comment}";
    }

    private static string? Key(string key, object? value) => value is null ? null : $"{key}: {value}";

    private static string Group(params string?[] keys) => $"{{ {string.Join(", ", keys.OfType<string>())} }}";

    private static string BaseUrl(Uri? url) => url is null ? "" : $", base_url: '{url.AbsoluteUri.Replace("'", "''")}'";

    /// <summary>A JSON string is also a YAML one, and can hold any character.</summary>
    private static string Quoted(string text) =>
        text.Any(char.IsControl) ? JsonSerializer.Serialize(text, Quoting) : $"'{text.Replace("'", "''")}'";
}
