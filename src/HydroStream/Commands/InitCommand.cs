using System.CommandLine;
using HydroStream.Configuration;
using NodaTime;

namespace HydroStream.Commands;

/// <summary>`hydrostream init` writes a first configuration from options or answers.</summary>
internal static class InitCommand
{
    private static readonly InitQuestion Latitude = new(
        "--lat",
        "Latitude of the intake",
        typeof(double),
        Required: true,
        value => value is >= -89.0 and <= 89.0
    );
    private static readonly InitQuestion Longitude = new(
        "--lon",
        "Longitude of the intake (west is negative)",
        typeof(double),
        Required: true,
        value => value is >= -180.0 and <= 360.0
    );
    private static readonly InitQuestion Area = new(
        "--area-km2",
        "Catchment area in km²",
        typeof(double),
        Required: true,
        value => value is > 0.0
    );
    private static readonly InitQuestion Head = new(
        "--head-m",
        "Gross head in m",
        typeof(double),
        Required: true,
        value => value is > 0.0 and <= 2500.0
    );
    private static readonly InitQuestion Turbine = new(
        "--turbine",
        "Turbine: francis, kaplan, propeller, pelton, turgo or crossflow (empty: the usual one)",
        typeof(TurbineType)
    );
    private static readonly InitQuestion DesignFlow = new(
        "--design-flow-m3s",
        "Its design flow in m³/s (empty: sized from the river)",
        typeof(double),
        IsValid: value => value is > 0.0
    );

    public static Command Create()
    {
        InitQuestion[] questions = [Latitude, Longitude, Area, Head, Turbine, DesignFlow];
        var file = new Argument<string>("CONFIG")
        {
            Description = "The file to write.",
            DefaultValueFactory = _ => "hydrostream.yaml",
        };
        var zone = Cli.Option<DateTimeZone?>("--timezone", "The zone of local days. Default: this machine's.");
        var baseUrl = Cli.Option<Uri?>("--base-url", "Your own Open-Meteo server.");
        var command = Cli.Command(
            "init",
            "Writes a configuration that spins up from Open-Meteo's archive and forecasts. "
                + "It asks for what is not given.",
            "init plant.yaml --lat 47.33 --lon 9.41 --area-km2 74 --head-m 30 --turbine francis",
            [file, .. questions.Select(question => question.Option), zone, baseUrl]
        );
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            if (Path.Exists(path))
            {
                throw new InputException($"{path} exists, and was left as it is. Name another file.");
            }
            var mayAsk = questions.Any(question => question.Required && parsed.GetValue(question.Option) is null);
            var answers = questions.ToDictionary(question => question, question => question.Answer(parsed, mayAsk));
            var localZone = parsed.GetValue(zone)
                ?? DateTimeZoneProviders.Tzdb.GetZoneOrNull(TimeZoneInfo.Local.Id)
                ?? DateTimeZone.Utc;
            var folder = Cli.CreateOutputFolder(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            File.WriteAllText(path, Configuration(answers, localZone, parsed.GetValue(baseUrl)));
            try
            {
                Settings.Load(path);
            }
            catch (InputException)
            {
                File.Delete(path);
                throw;
            }
            File.WriteAllText(Path.Combine(folder, SettingsSchema.FileName), SettingsSchema.Text());
            Console.Error.WriteLine($"Wrote {path}. Next: hydrostream serve {path}");
        });
        return command;
    }

    private static string Configuration(Dictionary<InitQuestion, object?> answers, DateTimeZone zone, Uri? baseUrl)
    {
        string?[] turbine =
        [
            answers[Turbine] is TurbineType type ? $"type: {type.ToSnakeCase()}" : null,
            answers[DesignFlow] is { } flow ? $"design_flow_m3s: {flow}" : null,
        ];
        var turbineKeys = string.Join(", ", turbine.OfType<string>());
        var turbineYaml = turbineKeys.Length > 0 ? $"{{ {turbineKeys} }}" : "";
        var positionYaml = $"latitude: {answers[Latitude]}, longitude: {answers[Longitude]}";
        var baseUrlYaml = baseUrl is null ? "" : $", base_url: '{baseUrl.AbsoluteUri.Replace("'", "''")}'";
        return $$"""
            # yaml-language-server: $schema={{SettingsSchema.FileName}}
            timezone: {{zone.Id}}
            basins:
              - id: river
                # Snow is modelled better with heights, lowest to highest: hypsometry_m: [770, 980, 1200, 1500, 2500]
                terrain: { area_km2: {{answers[Area]}}, {{positionYaml}} }
                weather:
                  # Three years of archive to spin up, then forecasts. Weather from Open-Meteo.com, CC BY 4.0.
                  # Its free service is non-commercial; paying users add api_key. Add ensemble: true for many members.
                  - { provider: open-meteo{{baseUrlYaml}} }
                # A gauge or the plant's own meter makes the forecast far better:
                # gauges: [{ id: weir, path: flows.csv }]
                sites:
                  - id: plant
                    head_m: {{answers[Head]}}
                    residual_flow_m3s: 0  # what must stay in the river
                    turbines: [{{turbineYaml}}]  # without design_flow_m3s, sized from the river

            """;
    }
}
