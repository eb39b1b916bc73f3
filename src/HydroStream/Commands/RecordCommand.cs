using System.CommandLine;
using HydroStream.Feeds;
using HydroStream.Forecasting.Formats;
using HydroStream.Planning.Records;

namespace HydroStream.Commands;

/// <summary>`hydrostream record` checks a record of flow or rain.</summary>
internal static class RecordCommand
{
    private static readonly Argument<string> Input = new("FILE")
    {
        Description = "A record of flow or rain, of float gaugings, or of years.",
    };
    private static readonly OptionSet<RecordSettings> Options = new();
    private static readonly OptionSet<ReadOptions> ReadingOptions = new();

    public static Command Create()
    {
        var command = Cli.Command(
            "record",
            "Checks a record for gaps, outliers, shifts and trends, and fits its duration curve.",
            "record flows.csv --out checks",
            [Input, Cli.OptionalOut, .. Options.All, .. ReadingOptions.All]
        );
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(Input);
        var folder = parsed.CreateOutputFolder();
        var study = new RecordStudy(path, Options.Read(parsed), ReadingOptions.Read(parsed));
        if (folder is not null)
        {
            await TableWriter.ToFile(RecordTables.Duration(study), Path.Combine(folder, "duration.csv"), cancellation);
            await TableWriter.ToFile(RecordTables.Months(study), Path.Combine(folder, "months.csv"), cancellation);
            await TableWriter.ToFile(RecordTables.Years(study), Path.Combine(folder, "years.csv"), cancellation);
        }
        await RecordReport.Of(Path.GetFileName(path), study).Publish(folder, cancellation);
    }
}
