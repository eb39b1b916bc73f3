using System.CommandLine;
using HydroStream.Reports;
using HydroStream.Reports.Formats;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var what = new Argument<string>("WHAT")
        {
            Description = string.Join('\n', ReportCatalog.All.Select(report => $"{report.Name}: {report.Description}")),
            HelpName = "WHAT",
        }.AcceptOnlyFromAmong([.. ReportCatalog.All.Select(report => report.Name)]);
        var format = Cli.Option<TableFormat?>("--format", "csv (default), json or parquet.");
        var options = new OptionSet<Query>();
        var command = Cli.Command(
            "export",
            "Writes stored results.",
            "export plant.yaml forecast --site mill",
            [Cli.Config, what, format, .. options.All]
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var services = Cli.Offline(Cli.RequireStore(parsed.Settings()));
                var table = services
                    .GetRequiredService<ReportCatalog>()
                    .Run(
                        ReportCatalog.All.Single(report => report.Name == parsed.GetValue(what)),
                        options.Given(parsed)
                    );
                await using var output = Console.OpenStandardOutput();
                await TableWriter.Write(table, parsed.GetValue(format) ?? TableFormat.Csv, output, cancellation);
            }
        );
        return command;
    }
}
