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
        var study = new RankStudy(parsed.GetRequiredValue(Input), Options.Read(parsed));
        var folder = parsed.CreateOutputFolder();
        if (folder is not null)
        {
            await TableWriter.ToFile(RankReport.Ranking(study), Path.Combine(folder, "ranking.csv"), cancellation);
        }

        // The report goes to standard error, so that standard output holds only the table.
        await RankReport.Of(study).Publish(folder, cancellation, Console.Error);
        await TableWriter.ToStandardOutput(RankReport.Ranking(study), cancellation);
    }
}
