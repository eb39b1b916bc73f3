using System.CommandLine;
using HydroStream.Configuration;

namespace HydroStream.Commands;

/// <summary>`hydrostream schema` prints the configuration's JSON Schema.</summary>
internal static class SchemaCommand
{
    public static Command Create()
    {
        var command = Cli.Command(
            "schema",
            "Prints the configuration's JSON Schema, which gives editors completion.",
            $"schema > {SettingsSchema.FileName}"
        );
        command.SetAction(_ => Console.Write(SettingsSchema.Text()));
        return command;
    }
}
