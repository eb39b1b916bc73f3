using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Formats;
using HydroStream.Hydrology.Runoff;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Commands;

/// <summary>`hydrostream parameters` lists, exports and chooses stored parameter sets.</summary>
internal static class ParametersCommand
{
    public static Command Create()
    {
        var action = new Argument<string>("ACTION") { DefaultValueFactory = _ => "list" }.AcceptOnlyFromAmong(
            "list",
            "export",
            "pin",
            "unpin",
            "rollback",
            "learn"
        );
        var number = new Argument<int?>("SET")
        {
            Description = "For export and pin: a set's number. Default: the one in use. 0 is the learned one.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = Cli.Command(
            "parameters",
            "Lists stored parameter sets with their scores, exports one as YAML, pins one, rolls back, "
                + "or has the parameters of an ungauged river learned again from all its weather.",
            "parameters plant.yaml pin 2",
            Cli.Config,
            action,
            number,
            Cli.Basin
        );
        command.SetAction(
            (parsed, cancellation) => Run(parsed, parsed.GetValue(action), parsed.GetValue(number), cancellation)
        );
        return command;
    }

    private static async Task Run(ParseResult parsed, string? action, int? number, CancellationToken cancellation)
    {
        var settings = Cli.SelectBasin(parsed.Settings(), parsed.GetValue(Cli.Basin));
        if (action != "list" && settings.Basins.Count > 1)
        {
            throw new InputException("There are several basins. Say which with --basin.");
        }
        using var store = Store.Open(Cli.RequireStore(settings).StoreLocation);
        var sets = new List<ListedSet>();
        foreach (var configured in settings.Basins)
        {
            var basin = store.Read(configured.Id, session => AsConfigured(session, settings, configured));
            var chosen = number ?? store.Read(basin.Id, session => ParametersInUse.Of(session, basin).Number);
            if (action == "export")
            {
                Console.Write(
                    store.Read(basin.Id, session =>
                        chosen == 0 ? LearnedYaml(session, basin) : ToYaml(new ParameterLog(session), chosen)
                    )
                );
                return;
            }
            if (action != "list")
            {
                store.Write(basin.Id, session => Change(session, basin, action, chosen));
            }
            sets.AddRange(store.Read(basin.Id, session => List(session, basin)));
        }
        await TableWriter.ToStandardOutput(SkillReports.Sets(sets), cancellation);
    }

    /// <summary>
    /// An edit must show before the next run. Changed terrain is not stored here, since a service may be using the old.
    /// </summary>
    private static Basin AsConfigured(Session session, Settings settings, BasinSettings basin)
    {
        var stored = session.Documents.Get<Catchment>(StoreKeys.Catchment);
        if (stored is not null && stored.Signature == CatchmentBuilder.Signature(basin))
        {
            return new Basin(settings, basin, stored);
        }
        try
        {
            return new Basin(settings, basin, CatchmentBuilder.Build(basin, _ => { }).Catchment);
        }
        catch (InputException error) when (stored is not null && HasEveryPoint(stored, basin))
        {
            // In a cluster, only the machine that ingests needs to have the terrain's files.
            Cli.Warn([$"{basin.Id}: the sets are compared with the terrain as last processed. {error.Message}"]);
            return new Basin(settings, basin, stored);
        }
    }

    private static bool HasEveryPoint(Catchment catchment, BasinSettings basin) =>
        !basin.Points.Select(point => point.Id).Except(catchment.Stations.Select(station => station.Id)).Any();

    private static void Change(Session session, Basin basin, string? action, int number)
    {
        var log = new ParameterLog(session);
        switch (action)
        {
            case "pin":
                log.Pin(number);
                break;
            case "unpin":
                log.Unpin();
                break;
            case "learn":
                BasinLearning.Forget(session);
                Console.Error.WriteLine("The parameters will be learned again, and the history worked out anew.");
                return;
            default:
                log.RollBack();
                break;
        }
        var inUse = ParametersInUse.Of(session, basin);
        var subject = inUse.Set is null ? "The uncalibrated parameters are" : $"Set {inUse.Number} is";
        var pinned = log.Pinned ? ", and pinned" : "";
        Console.Error.WriteLine($"{subject} in use{pinned}.");
    }

    private static List<ListedSet> List(Session session, Basin basin)
    {
        var log = new ParameterLog(session);
        var inUse = ParametersInUse.Of(session, basin);
        Cli.Warn(inUse.Warnings.Select(warning => $"{basin.Id}: {warning}"));
        if (inUse.Set is null && LearnedSet.Of(session) is { Trust: > 0 } learned)
        {
            Console.Error.WriteLine(
                $"{basin.Id}: no calibration is in use. The parameters were learned from its land, and its weather of "
                    + $"{learned.Years.Hours}; `parameters CONFIG export 0` shows them."
            );
        }

        string StateOf(NumberedParameterSet entry)
        {
            var isChosen = entry.Number == inUse.Number;
            if (new CheckedSet(basin, entry.Set).Change is not null)
            {
                return isChosen && log.Pinned ? "pinned but out of date" : "out of date";
            }
            if (!isChosen)
            {
                return "stored";
            }
            return log.Pinned ? "pinned" : "in use";
        }

        return log.All().ConvertAll(entry => new ListedSet(basin.Id, entry.Number, entry.Set, StateOf(entry)));
    }

    /// <summary>Returns YAML that is ready to paste under a basin.</summary>
    private static string ToYaml(ParameterLog log, int number)
    {
        var set = log.Get(number)
            ?? throw new InputException("There is no such parameter set. `hydrostream calibrate` makes one.");
        List<string> lines = ["parameters:"];
        foreach (var (gaugeId, fit) in set.Gauges)
        {
            var escapedId = gaugeId.Replace("'", "''");
            lines.Add($"  - gauge: '{escapedId}'  # NSE {fit.Nse:0.000}, KGE {fit.Kge:0.000} from {set.Period}");
            lines.AddRange(YamlLines(fit.Parameters).Select(line => $"    {line}"));
        }
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>The parameters that the basin has before any calibration.</summary>
    private static string LearnedYaml(Session session, Basin basin)
    {
        var learned = new BasinLearning(session, basin).Current(Hour.Latest)
            ?? throw new InputException(
                "There is no such parameter set. Learning one needs a year of weather, "
                    + "and `hydrostream calibrate` fits one to a gauge or meter."
            );
        var lines = YamlLines(new ModelSetup(basin, learned, set: null).Prior);
        var heading = $"parameters:  # uncalibrated, from the weather of {learned.Years.Hours}";
        return $"{heading}\n  - {string.Join("\n    ", lines)}\n";
    }

    private static IEnumerable<string> YamlLines(ModelParameters parameters) =>
        YamlBinder.Keys(typeof(ModelParameters)).Select(key => $"{key.Key}: {key.Value.GetValue(parameters)}");
}
