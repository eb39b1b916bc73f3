using System.CommandLine;
using HydroStream.Forecasting.Formats;
using HydroStream.Planning.Ranking;

namespace HydroStream.Commands;

/// <summary>`hydrostream rank` orders sites by weighted criteria.</summary>
internal static class RankCommand
{
    private static readonly Argument<string> Input = new("TABLE")
    {
        Description = "The sites.csv of `prospect`, or any table of sites and criteria.",
    };
    private static readonly OptionSet<RankSettings> Options = new();

    public static Command Create()
    {
        var command = Cli.Command(
            "rank",
            "Ranks sites by weighted criteria, which may be numbers or raters' words.",
            "rank sites.csv --weights energy_mwh=2,cost_eur_kw=1",
            [Input, Cli.OptionalOut, .. Options.All]
        );
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var study = new RankStudy(parsed.GetRequiredValue(Input), Options.Read(parsed), AskIfLessIsBetter);
        var folder = parsed.CreateOutputFolder();
        if (folder is not null)
        {
            await TableWriter.ToFile(RankReport.Ranking(study), Path.Combine(folder, "ranking.csv"), cancellation);
        }

        // The report goes to standard error, so that standard output holds only the table.
        await RankReport.Of(study).Publish(folder, cancellation, Console.Error);
        await TableWriter.ToStandardOutput(RankReport.Ranking(study), cancellation);
    }

    /// <summary>A script cannot answer, and gets the question in the report instead.</summary>
    private static bool? AskIfLessIsBetter(string criterion)
    {
        if (Console.IsInputRedirected || Console.IsErrorRedirected)
        {
            return null;
        }

        Console.Error.Write($"Is more or less of '{criterion}' better? [more/less] ");
        return Console.ReadLine()?.Trim().ToLowerInvariant() switch
        {
            "less" or "l" => true,
            "more" or "m" => false,
            _ => null,
        };
    }
}
