using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Ranking;
using HydroStream.Planning.Records;
using HydroStream.Planning.Regional;
using HydroStream.Reports.Formats;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>The planner's commands that work on tables.</summary>
internal static class StudyCommands
{
    private static readonly OptionSet<ReadOptions> Reading = new();

    public static Command Record()
    {
        var (file, options) = (
            new Argument<string>("FILE") { Description = "A record of flow or rain, of float gaugings, or of years." },
            new OptionSet<RecordSettings>()
        );
        var command = Cli.Command(
            "record",
            "Checks a record for gaps, outliers, shifts and trends, and fits its duration curve.",
            "record flows.csv --out checks",
            [file, Cli.MaybeOut, .. options.All, .. Reading.All]
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (path, folder) = (parsed.GetRequiredValue(file), parsed.Folder());
                var study = new RecordStudy(path, options.Read(parsed), Reading.Read(parsed));
                await Save(folder, cancellation, RecordReport.Tables(study));
                await RecordReport.Of(Path.GetFileName(path), study).Publish(folder, cancellation);
            }
        );
        return command;
    }

    public static Command Regional()
    {
        var input = new Argument<string>("GAUGES")
        {
            Description =
                "A table with id, area_km2, path and perhaps rain_mm and unit for each gauge; or a configuration.",
        };
        var options = new OptionSet<RegionalSettings>();
        var command = Cli.Command(
            "regional",
            "Makes a duration curve for an ungauged place from a region's gauges, by the method that does best on them.",
            "regional gauges.csv --area-km2 85 --out region",
            [input, Cli.MaybeOut, .. options.All, .. Reading.All]
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(input);
                var rivers = Cli.IsConfiguration(path)
                    ? await GaugesOf(Settings.Load(path), cancellation)
                    : RegionalStudy.Read(path, Reading.Read(parsed), note => Cli.Warn([note]));
                var (study, folder) = (new RegionalStudy(rivers, options.Read(parsed)), parsed.Folder());
                var series = Table
                    .Of(study.Series().Readings)
                    .Time("start", r => r.Start)
                    .Time("end", r => r.End)
                    .Number("flow_m3s", r => r.Value);
                await Save(
                    folder,
                    cancellation,
                    ("regional.csv", RegionalFile.Of(study.Table(), study.Method.Snake())),
                    ("curve.csv", RecordReport.Duration(study.Curve)),
                    ("series.csv", series)
                );
                await RegionalReport.Of(study).Publish(folder, cancellation);
            }
        );
        return command;
    }

    public static Command Rank()
    {
        var (table, options) = (
            new Argument<string>("TABLE")
            {
                Description = "The sites.csv of `prospect`, or any table of sites and criteria.",
            },
            new OptionSet<RankSettings>()
        );
        var command = Cli.Command(
            "rank",
            "Ranks sites by weighted criteria, which may be numbers or raters' words.",
            "rank sites.csv --weights energy_mwh=2,cost_eur_kw=1",
            [table, Cli.MaybeOut, .. options.All]
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (study, folder) = (
                    new RankStudy(parsed.GetRequiredValue(table), options.Read(parsed)),
                    parsed.Folder()
                );
                await Save(folder, cancellation, ("ranking.csv", RankReport.Ranking(study)));
                await RankReport.Of(study).Publish(folder, cancellation, Console.Error);
                await TableWriter.ToStandardOutput(RankReport.Ranking(study), cancellation);
            }
        );
        return command;
    }

    private static async Task Save(
        string? folder,
        CancellationToken cancellation,
        params IEnumerable<(string Name, Table Table)> tables
    )
    {
        foreach (var (name, table) in folder is null ? [] : tables)
        {
            await TableWriter.ToFile(table, Path.Combine(folder ?? "", name), cancellation);
        }
    }

    private static async Task<List<GaugedRiver>> GaugesOf(Settings settings, CancellationToken cancellation)
    {
        var rivers = new List<GaugedRiver>();
        var failures = await Ingested.ForEachBasin(
            settings,
            null,
            (services, basin) =>
                rivers.AddRange(
                    basin.Settings.Gauges.Select(gauge => new GaugedRiver(
                        gauge.Id,
                        gauge.AreaKm2 ?? basin.Station(gauge.Id).AreaKm2,
                        null,
                        services
                            .GetRequiredService<Store>()
                            .Read(basin.Id, session => session.Readings.Read(gauge.Id, HourRange.All))
                    ))
                ),
            cancellation
        );
        return failures.Count == 0 ? rivers : throw new AggregateException(failures);
    }
}
