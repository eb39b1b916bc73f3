using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Tables;
using HydroStream.Reports;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace HydroStream.Commands;

/// <summary>The options that several commands share, and the helpers that declare and read them.</summary>
internal static class Cli
{
    public static Argument<string> Config { get; } = new("CONFIG") { Description = "The configuration file." };

    public static Option<Timestamp?> From { get; } = Option<Timestamp?>("--from", "The first time, included.");

    public static Option<Timestamp?> To { get; } = Option<Timestamp?>("--to", "The end, not included.");

    public static Option<string> Out { get; } = Option<string>("--out", "The folder for the results.", required: true);

    public static Option<string?> OptionalOut { get; } =
        Option<string?>("--out", "A folder for report.html and the tables.");

    public static Option<string?> Basin { get; } = Option<string?>("--basin", "Only this basin.");

    public static Option<string[]> LeaveOut { get; } =
        new("--leave-out") { Description = "A gauge to treat as absent; may be repeated, or be several with commas." };

    public static Command Command(string name, string description, string example, params Symbol[] symbols)
    {
        var command = new Command(name, $"{description}\nExample: hydrostream {example}");
        foreach (var argument in symbols.OfType<Argument>())
        {
            command.Add(argument);
        }
        foreach (var option in symbols.OfType<Option>())
        {
            command.Add(option);
        }
        return command;
    }

    /// <summary>Declares an option whose value is written as it would be in the configuration.</summary>
    public static Option<T> Option<T>(string name, string description, bool required = false) =>
        new(name)
        {
            Description = description,
            Required = required,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var (value, expected) = ScalarParser.Parse(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T), text);
                if (value is null)
                {
                    result.AddError($"{name} must be {expected}, not '{text}'.");
                    return default;
                }
                return (T)value;
            },
        };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static NumberPair ParsePair(string text, string option, string form)
    {
        var parts = text.Split(',');
        if (
            parts.Length == 2
            && double.TryParse(parts[0], out var first)
            && double.TryParse(parts[1], out var second)
            && double.IsFinite(first + second)
        )
        {
            return new NumberPair(first, second);
        }
        throw new InputException($"{option} must be two numbers with decimal points, as {form}, not '{text}'.");
    }

    public static Settings Settings(this ParseResult parsed) =>
        Configuration.Settings.Load(parsed.GetRequiredValue(Config));

    /// <summary>A time that names no offset is UTC.</summary>
    public static DateTimeOffset? Time(this ParseResult parsed, Option<Timestamp?> option) =>
        parsed.GetValue(option)?.ToDateTimeOffset(DateTimeZone.Utc);

    public static HourRange Range(this ParseResult parsed) => StationReports.Range(parsed.Time(From), parsed.Time(To));

    public static string[] LeftOut(this ParseResult parsed, Settings settings)
    {
        string[] known = [.. settings.Basins.SelectMany(basin => basin.GaugesAndMeters).Select(gauge => gauge.Id)];
        var given = parsed.GetValue(LeaveOut) ?? [];

        // An id may itself contain a comma, so only text that is not an id is split.
        string[] ids = [.. given.SelectMany(text => known.Contains(text) ? [text] : text.Split(','))];
        var unknown = ids.Except(known).FirstOrDefault();
        if (unknown is not null)
        {
            throw new InputException(
                $"There is no gauge '{unknown}'. Did you mean '{Spelling.Nearest(unknown, known)}'?"
            );
        }
        return ids;
    }

    /// <summary>Returns the settings with one basin alone, or with all when none is named.</summary>
    public static Settings SelectBasin(Settings settings, string? basinId)
    {
        if (basinId is null)
        {
            return settings;
        }
        var basin = settings.Basins.FirstOrDefault(known => known.Id == basinId);
        if (basin is null)
        {
            var nearest = Spelling.Nearest(basinId, settings.Basins.Select(known => known.Id));
            throw new InputException($"There is no basin '{basinId}'. Did you mean '{nearest}'?");
        }
        var otherIds = settings.Basins.Select(known => known.Id).Where(id => id != basinId);
        return settings with { Basins = [basin], UnselectedBasinIds = [.. otherIds] };
    }

    public static Settings RequireStore(Settings settings) =>
        Storage.Store.Exists(settings.StoreLocation)
            ? settings
            : throw new InputException(
                $"There is no store in {settings.StoreLocation} yet. `hydrostream run` or `serve` makes it."
            );

    public static bool IsConfiguration(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";

    public static string? CreateOutputFolder(this ParseResult parsed) =>
        parsed.GetValue(OptionalOut) is { } path ? CreateOutputFolder(path) : null;

    /// <summary>Makes the folder for results.</summary>
    public static string CreateOutputFolder(string path)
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

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }
    }

    /// <summary>Builds the store and its readers, with no bus and no schedules.</summary>
    public static ServiceProvider BuildOfflineServices(Settings settings, TimeProvider? clock = null) =>
        new ServiceCollection()
            .AddLogging(ConsoleLogging.AddPlain)
            .AddHydroStream(settings, clock ?? TimeProvider.System)
            .BuildServiceProvider();
}
