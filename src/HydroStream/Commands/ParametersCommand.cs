using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Hydrology.Runoff;
using HydroStream.Reports;
using HydroStream.Reports.Formats;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Commands;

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
            async (parsed, cancellation) =>
            {
                var settings = Cli.Only(parsed.Settings(), parsed.GetValue(Cli.Basin));
                var (what, chosen) = (parsed.GetValue(action), parsed.GetValue(number));
                if (what != "list" && settings.Basins.Count > 1)
                {
                    throw new InputException("There are several basins. Say which with --basin.");
                }
                using var store = Store.Open(Cli.RequireStore(settings).StoreLocation);
                if (what == "export")
                {
                    Console.Write(store.Read(settings.Basins[0].Id, session => Yaml(new(session), chosen)));
                    return;
                }
                if (what != "list")
                {
                    store.Write(settings.Basins[0].Id, session => Change(new(session), what, chosen));
                }
                await TableWriter.ToStandardOutput(
                    SkillReports.Sets(
                        settings.Basins.SelectMany(basin =>
                            store.Read(basin.Id, session => List(basin.Id, new(session)))
                        )
                    ),
                    cancellation
                );
            }
        );
        return command;
    }

    private static void Change(ParameterLog log, string? what, int? number)
    {
        Action change = what switch
        {
            "pin" => () => log.Pin(number ?? log.Active),
            "unpin" => log.Unpin,
            _ => log.RollBack,
        };
        change();
        Console.Error.WriteLine(
            $"{(log.Active == 0 ? "The defaults are" : $"Set {log.Active} is")} in use{(log.Pinned ? ", and pinned" : "")}."
        );
    }

    private static List<ListedSet> List(string basin, ParameterLog log) =>
        log.All()
            .ConvertAll(entry => new ListedSet(
                basin,
                entry.Number,
                entry.Set,
                entry.Number != log.Active ? "stored"
                    : log.Pinned ? "pinned"
                    : "in use"
            ));

    /// <summary>Ready to paste under a basin.</summary>
    private static string Yaml(ParameterLog log, int? number)
    {
        var set = log.Get(number ?? log.Active)
            ?? throw new InputException("There is no such parameter set. `hydrostream calibrate` makes one.");
        return "parameters:\n"
            + string.Concat(
                set.Gauges.Select(gauge =>
                    $"  - gauge: '{gauge.Key.Replace("'", "''")}'  # NSE {gauge.Value.Nse:0.000}, KGE {gauge.Value.Kge:0.000} from {set.Period}\n"
                    + string.Concat(
                        YamlBinder
                            .Keys(typeof(ModelParameters))
                            .Select(key => $"    {key.Key}: {key.Value.GetValue(gauge.Value.Parameters)}\n")
                    )
                )
            );
    }
}
