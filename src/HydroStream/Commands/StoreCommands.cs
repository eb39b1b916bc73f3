using System.CommandLine;
using HydroStream.Storage;

namespace HydroStream.Commands;

/// <summary>`hydrostream backup` and `restore` copy the store to and from a file.</summary>
internal static class StoreCommands
{
    private static readonly Argument<string> BackupFile = new("FILE") { Description = "The backup." };

    public static Command Backup()
    {
        var command = Cli.Command(
            "backup",
            "Writes one moment's state of the whole store to a file, while the service runs.",
            "backup plant.yaml monday.db",
            Cli.Config,
            BackupFile
        );
        command.SetAction(parsed =>
        {
            using var store = Store.Open(Cli.RequireStore(parsed.Settings()).StoreLocation);
            Console.Error.WriteLine($"Saved {Storage.Backup.Save(store, parsed.GetRequiredValue(BackupFile))} rows.");
        });
        return command;
    }

    public static Command Restore()
    {
        var command = Cli.Command(
            "restore",
            "Fills an empty store, on SQLite or PostgreSQL, from a backup of either.",
            "restore cluster.yaml monday.db",
            Cli.Config,
            BackupFile
        );
        command.SetAction(parsed =>
        {
            using var store = Store.Open(parsed.Settings().StoreLocation);
            Console.Error.WriteLine(
                $"Restored {Storage.Backup.Restore(parsed.GetRequiredValue(BackupFile), store)} rows."
            );
        });
        return command;
    }
}
