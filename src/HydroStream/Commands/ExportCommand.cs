using System.CommandLine;
using HydroStream.Forecasting.Formats;
using HydroStream.Reports;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>`hydrostream export` writes a report to standard output.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var reportName = new Argument<string>("WHAT")
        {
            Description = string.Join('\n', ReportCatalog.All.Select(report => $"{report.Name}: {report.Description}")),
            HelpName = "WHAT",
        }.AcceptOnlyFromAmong([.. ReportCatalog.All.Select(report => report.Name)]);
        var format = Cli.Option<TableFormat?>("--format", "csv (default), json, parquet or xlsx.");
        var options = new OptionSet<Query>();
        var command = Cli.Command(
            "export",
            "Writes stored results.",
            "export plant.yaml forecast --site mill",
            [Cli.Config, reportName, format, .. options.All]
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var services = Cli.BuildOfflineServices(Cli.RequireStore(parsed.Settings()));
                var report = ReportCatalog.All.Single(report => report.Name == parsed.GetValue(reportName));
                var table = services.GetRequiredService<ReportCatalog>().Run(report, options.Given(parsed));
                Cli.Warn(table.Warnings);
                await using var output = Console.OpenStandardOutput();
                await TableWriter.Write(table, parsed.GetValue(format) ?? TableFormat.Csv, output, cancellation);
            }
        );
        return command;
    }
}
