using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Hydrology.Runoff;
using HydroStream.Reports;
using HydroStream.Reports.Formats;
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
            "rollback"
        );
        var number = new Argument<int?>("SET")
        {
            Description = "For export and pin: a set's number. Default: the one in use. 0 is the defaults.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = Cli.Command(
            "parameters",
            "Lists stored parameter sets with their scores, exports one as YAML, pins one, or rolls back.",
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
        if (action == "export")
        {
            Console.Write(store.Read(settings.Basins[0].Id, session => ToYaml(new ParameterLog(session), number)));
            return;
        }
        if (action != "list")
        {
            store.Write(settings.Basins[0].Id, session => Change(new ParameterLog(session), action, number));
        }
        var sets = settings.Basins.SelectMany(basin =>
            store.Read(basin.Id, session => List(basin.Id, new ParameterLog(session)))
        );
        await TableWriter.ToStandardOutput(SkillReports.Sets(sets), cancellation);
    }

    private static void Change(ParameterLog log, string? action, int? number)
    {
        switch (action)
        {
            case "pin":
                log.Pin(number ?? log.ActiveNumber);
                break;
            case "unpin":
                log.Unpin();
                break;
            default:
                log.RollBack();
                break;
        }
        var subject = log.ActiveNumber == 0 ? "The defaults are" : $"Set {log.ActiveNumber} is";
        var pinned = log.Pinned ? ", and pinned" : "";
        Console.Error.WriteLine($"{subject} in use{pinned}.");
    }

    private static List<ListedSet> List(string basinId, ParameterLog log)
    {
        var activeState = log.Pinned ? "pinned" : "in use";
        return log.All()
            .ConvertAll(entry => new ListedSet(
                basinId,
                entry.Number,
                entry.Set,
                entry.Number == log.ActiveNumber ? activeState : "stored"
            ));
    }

    /// <summary>Returns YAML that is ready to paste under a basin.</summary>
    private static string ToYaml(ParameterLog log, int? number)
    {
        var set = log.Get(number ?? log.ActiveNumber)
            ?? throw new InputException("There is no such parameter set. `hydrostream calibrate` makes one.");
        List<string> lines = ["parameters:"];
        foreach (var (gaugeId, fit) in set.Gauges)
        {
            var escapedId = gaugeId.Replace("'", "''");
            lines.Add($"  - gauge: '{escapedId}'  # NSE {fit.Nse:0.000}, KGE {fit.Kge:0.000} from {set.Period}");
            foreach (var (key, property) in YamlBinder.Keys(typeof(ModelParameters)))
            {
                lines.Add($"    {key}: {property.GetValue(fit.Parameters)}");
            }
        }
        return string.Join('\n', lines) + "\n";
    }
}
