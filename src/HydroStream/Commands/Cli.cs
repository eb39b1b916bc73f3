using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Tables;
using HydroStream.Reports;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace HydroStream.Commands;

/// <summary>What commands have in common.</summary>
internal static class Cli
{
    public static Argument<string> Config { get; } = new("CONFIG") { Description = "The configuration file." };

    public static Option<Timestamp?> From { get; } = Option<Timestamp?>("--from", "The first time, included.");

    public static Option<Timestamp?> To { get; } = Option<Timestamp?>("--to", "The end, not included.");

    public static Option<string> Out { get; } = Option<string>("--out", "The folder for the results.", required: true);

    public static Option<string?> MaybeOut { get; } =
        Option<string?>("--out", "A folder for report.html and the tables.");

    public static Option<string?> Basin { get; } = Option<string?>("--basin", "Only this basin.");

    public static Option<string[]> LeaveOut { get; } =
        new("--leave-out") { Description = "A gauge to treat as absent; may be repeated, or be several with commas." };

    public static Command Command(string name, string description, string example, params Symbol[] symbols)
    {
        var command = new Command(name, $"{description}\nExample: hydrostream {example}");
        symbols.OfType<Argument>().ToList().ForEach(command.Add);
        symbols.OfType<Option>().ToList().ForEach(command.Add);
        return command;
    }

    /// <summary>An option whose value is written as it would be in the configuration.</summary>
    public static Option<T> Option<T>(string name, string description, bool required = false) =>
        new(name)
        {
            Description = description,
            Required = required,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var (value, expected) = Scalars.Parse(
                    Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T),
                    result.Tokens[0].Value
                );
                if (value is null)
                {
                    result.AddError($"{name} must be {expected}, not '{result.Tokens[0].Value}'.");
                }
                return value is null ? default : (T)value;
            },
        };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static (double First, double Second) Pair(string text, string option, string form) =>
        text.Split(',') is [var a, var b]
        && double.TryParse(a, out var first)
        && double.TryParse(b, out var second)
        && double.IsFinite(first + second)
            ? (first, second)
            : throw new InputException($"{option} must be two numbers with decimal points, as {form}, not '{text}'.");

    public static Settings Settings(this ParseResult parsed) =>
        Configuration.Settings.Load(parsed.GetRequiredValue(Config));

    /// <summary>A time that names no offset is UTC.</summary>
    public static DateTimeOffset? Time(this ParseResult parsed, Option<Timestamp?> option) =>
        parsed.GetValue(option)?.In(DateTimeZone.Utc);

    public static HourRange Range(this ParseResult parsed) => StationReports.Range(parsed.Time(From), parsed.Time(To));

    public static string[] LeftOut(this ParseResult parsed, Settings settings)
    {
        string[] known = [.. settings.Basins.SelectMany(basin => basin.Measured).Select(gauge => gauge.Id)];
        string[] ids =
        [
            .. (parsed.GetValue(LeaveOut) ?? []).SelectMany(text => known.Contains(text) ? [text] : text.Split(',')),
        ];
        return ids.Except(known).FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"There is no gauge '{unknown}'. Did you mean '{Spelling.Nearest(unknown, known)}'?"
            )
            : ids;
    }

    /// <summary>The settings with one basin alone, or with all when none is named.</summary>
    public static Settings Only(Settings settings, string? basin) =>
        basin is null ? settings
        : settings.Basins.FirstOrDefault(known => known.Id == basin) is { } only ? settings with { Basins = [only] }
        : throw new InputException(
            $"There is no basin '{basin}'. Did you mean '{Spelling.Nearest(basin, settings.Basins.Select(known => known.Id))}'?"
        );

    public static Settings RequireStore(Settings settings) =>
        Storage.Store.Exists(settings.StoreLocation)
            ? settings
            : throw new InputException(
                $"There is no store in {settings.StoreLocation} yet. `hydrostream run` or `serve` makes it."
            );

    public static bool IsConfiguration(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";

    public static string? Folder(this ParseResult parsed) =>
        parsed.GetValue(MaybeOut) is { } path ? Folder(path) : null;

    /// <summary>Makes the folder for results.</summary>
    public static string Folder(string path)
    {
        try
        {
            return Directory.CreateDirectory(path).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path} cannot be used as a folder ({error.Message}). Name another.", error);
        }
    }

    public static void Warn(IEnumerable<string> warnings) =>
        warnings.ToList().ForEach(warning => Console.Error.WriteLine($"warning: {warning}"));

    /// <summary>The store and its readers, with no bus and no schedules.</summary>
    public static ServiceProvider Offline(Settings settings, TimeProvider? clock = null) =>
        new ServiceCollection()
            .AddLogging(ToStandardError)
            .AddHydroStream(settings, clock ?? TimeProvider.System)
            .BuildServiceProvider();

    public static void ToStandardError(ILoggingBuilder logging) => Filtered(logging).AddProvider(new PlainLogger());

    /// <summary>An object on each line, with the ids of its trace.</summary>
    public static void AsJson(ILoggingBuilder logging) =>
        Filtered(logging)
            .AddJsonConsole(json =>
                (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, "O")
            )
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .Configure(options =>
                options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId
            );

    private static ILoggingBuilder Filtered(ILoggingBuilder logging) =>
        logging
            .ClearProviders()
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter(nameof(HydroStream), LogLevel.Information)
            // A failure to start reaches the user as an error of its own.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
}
