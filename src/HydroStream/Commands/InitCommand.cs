using System.CommandLine;
using HydroStream.Configuration;
using NodaTime;

namespace HydroStream.Commands;

internal static class InitCommand
{
    private static readonly Question Lat = new(
        "--lat",
        "Latitude of the intake",
        typeof(double),
        Required: true,
        value => value is >= -89.0 and <= 89.0
    );
    private static readonly Question Lon = new(
        "--lon",
        "Longitude of the intake (west is negative)",
        typeof(double),
        Required: true,
        value => value is >= -180.0 and <= 360.0
    );
    private static readonly Question Area = new(
        "--area-km2",
        "Catchment area in km²",
        typeof(double),
        Required: true,
        value => value is > 0.0
    );
    private static readonly Question Head = new("--head-m", "Gross head in m", typeof(double), Required: true, value =>
        value is > 0.0 and <= 2500.0
    );
    private static readonly Question Type = new(
        "--turbine",
        "Turbine: francis, kaplan, propeller, pelton, turgo or crossflow (empty: the usual one)",
        typeof(TurbineType)
    );
    private static readonly Question Flow = new(
        "--design-flow-m3s",
        "Its design flow in m³/s (empty: sized from the river)",
        typeof(double),
        Fits: value => value is > 0.0
    );

    public static Command Create()
    {
        Question[] questions = [Lat, Lon, Area, Head, Type, Flow];
        var file = new Argument<string>("CONFIG")
        {
            Description = "The file to write.",
            DefaultValueFactory = _ => "hydrostream.yaml",
        };
        var zone = Cli.Option<DateTimeZone?>("--timezone", "The zone of local days. Default: this machine's.");
        var baseUrl = Cli.Option<Uri?>("--base-url", "Your own Open-Meteo server.");
        var command = Cli.Command(
            "init",
            "Writes a configuration that spins up from Open-Meteo's archive and forecasts. It asks for what is not given.",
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
            var asking = questions.Any(question => question.Required && parsed.GetValue(question.Option) is null);
            var answers = questions.ToDictionary(question => question, question => question.Answer(parsed, asking));
            var localZone = parsed.GetValue(zone)
                ?? DateTimeZoneProviders.Tzdb.GetZoneOrNull(TimeZoneInfo.Local.Id)
                ?? DateTimeZone.Utc;
            var folder = Cli.Folder(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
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

    private static string Configuration(Dictionary<Question, object?> answers, DateTimeZone zone, Uri? baseUrl)
    {
        string?[] turbine =
        [
            answers[Type] is TurbineType type ? $"type: {type.Snake()}" : null,
            answers[Flow] is { } flow ? $"design_flow_m3s: {flow}" : null,
        ];
        return $$"""
            # yaml-language-server: $schema={{SettingsSchema.FileName}}
            timezone: {{zone.Id}}
            basins:
              - id: river
                # Snow is modelled better with heights, lowest to highest: hypsometry_m: [770, 980, 1200, 1500, 2500]
                terrain: { area_km2: {{answers[Area]}}, latitude: {{answers[Lat]}}, longitude: {{answers[Lon]}} }
                weather:
                  # Three years of archive to spin up, then forecasts. Weather from Open-Meteo.com, CC BY 4.0.
                  # Its free service is non-commercial; paying users add api_key. Add ensemble: true for many members.
                  - { provider: open-meteo{{(
                baseUrl is null ? "" : $", base_url: '{baseUrl.AbsoluteUri.Replace("'", "''")}'"
            )}} }
                # A gauge or the plant's own meter makes the forecast far better:
                # gauges: [{ id: weir, path: flows.csv }]
                sites:
                  - id: plant
                    head_m: {{answers[Head]}}
                    residual_flow_m3s: 0  # what must stay in the river
                    turbines: [{{(
                turbine.Any(part => part is not null) ? $"{{ {string.Join(", ", turbine.OfType<string>())} }}" : ""
            )}}]  # without design_flow_m3s, sized from the river

            """;
    }

    private sealed record Question(
        string Flag,
        string Text,
        Type Type,
        bool Required = false,
        Func<object, bool>? Fits = null
    )
    {
        public Option<string?> Option { get; } = Cli.Option<string?>(Flag, $"{Text}.");

        public object? Answer(ParseResult parsed, bool asking)
        {
            var given = parsed.GetValue(Option);
            while (true)
            {
                Console.Error.Write(given is null && asking ? $"{Text}: " : "");
                var text = given ?? (asking ? Console.ReadLine()?.Trim() : null);
                if (string.IsNullOrEmpty(text) && !Required)
                {
                    return null;
                }
                var (value, expected) = Scalars.Parse(
                    Type,
                    text ?? throw new InputException($"{Flag} is missing. {Text}?")
                );
                if (value is not null && Fits?.Invoke(value) != false)
                {
                    return value;
                }
                var complaint = value is null
                    ? $"{Flag} must be {expected}, not '{text}'."
                    : $"{Flag} cannot be {text}.";
                Console.Error.WriteLine(
                    given is null && !Console.IsInputRedirected ? complaint : throw new InputException(complaint)
                );
            }
        }
    }
}
