using System.CommandLine;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Storage;

namespace HydroStream.Commands;

/// <summary>`hydrostream rename` moves stored data to a new id.</summary>
internal static class RenameCommand
{
    public static Command Create()
    {
        var oldId = new Argument<string>("OLD") { Description = $"The id in the store. {Inventory.HowToQualify}" };
        var newId = new Argument<string>("NEW") { Description = "The id that the configuration has, or will have." };
        var basin = Cli.Option<string?>("--basin", "The basin in which OLD is stored, if several have that id.");
        var preferNew = Cli.Flag("--prefer-new", "Where the two ids have different values for one time, keep NEW's.");
        var command = Cli.Command(
            "rename",
            "Moves a basin's, site's, gauge's or weather source's data to a new id. It never edits the configuration.",
            "rename plant.yaml mill old-mill",
            Cli.Config,
            oldId,
            newId,
            basin,
            preferNew
        );
        command.SetAction(parsed =>
        {
            var settings = Cli.RequireStore(parsed.Settings());
            using var store = Store.Open(settings.StoreLocation);
            var renaming = Renaming.Plan(
                new Inventory(store, settings),
                parsed.GetRequiredValue(oldId),
                parsed.GetRequiredValue(newId),
                parsed.GetValue(basin)
            );
            renaming.Apply(store, settings, parsed.GetValue(preferNew));

            Console.WriteLine($"Moved the data of {renaming.From} to {renaming.To}.");
            if (!renaming.To.IsIn(settings))
            {
                Console.WriteLine(
                    $"Now give it the id '{renaming.To.Id}' in {settings.Location.File}, or the old id starts afresh."
                );
            }
            Console.WriteLine(ForgetCommand.ResultsFollow);
            if (renaming.From.Kind == ItemKind.Basin)
            {
                ForgetCommand.DeletePoints(settings, renaming.From.Id);
            }
        });
        return command;
    }
}
