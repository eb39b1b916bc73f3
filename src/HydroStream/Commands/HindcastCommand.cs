using System.CommandLine;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Outlook;
using HydroStream.Forecasting.Verification;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>`hydrostream hindcast` replays past forecasts and scores them.</summary>
internal static class HindcastCommand
{
    private static readonly Option<bool> FetchRuns = Cli.Flag(
        "--fetch-runs",
        "First fetch the period's past weather runs from Open-Meteo, one a day."
    );

    public static Command Create()
    {
        var every = Cli.Option<TimeSpan?>("--every", "The time between forecasts. Default: 24h.");
        var command = Cli.Command(
            "hindcast",
            "Replays forecasts over a past period from what was known at each time, and scores them.",
            "hindcast plant.yaml --from 2022-01-01 --to 2025-01-01 --out skill",
            Cli.Config,
            Cli.From,
            Cli.To,
            Cli.Out,
            Cli.Basin,
            Cli.LeaveOut,
            FetchRuns,
            every
        );
        command.SetAction((parsed, cancellation) => Run(parsed, parsed.GetValue(every), cancellation));
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, TimeSpan? interval, CancellationToken cancellation)
    {
        var settings = parsed.Settings();
        var leftOut = parsed.LeftOut(settings);
        var intervalHours = Math.Max((int)(interval?.TotalHours ?? Hour.PerDay), 1);
        var results = new List<GaugeHindcast>();
        var outlooks = new List<ScoredMonth>();
        var failures = await BasinStudyRunner.ForEachBasin(
            settings,
            parsed.GetValue(Cli.Basin),
            (services, basin) =>
            {
                var store = services.GetRequiredService<Store>();
                var ofBasin = store.Read(basin.Id, session =>
                {
                    var period = parsed.Range();
                    var parameters = ParametersWithout(session, basin, leftOut, cancellation);
                    var hindcast = new Hindcast(session, basin, period, parameters, leftOut);
                    var ofSeasons = new OutlookHindcast(session, basin, parameters, leftOut);
                    outlooks.AddRange(ofSeasons.Run(period, Progress(basin), cancellation));
                    return hindcast.Run(intervalHours, Progress(basin), cancellation);
                });
                var couldFetchRuns = !parsed.GetValue(FetchRuns) && PastRunFetching.IsPossible(basin);
                results.AddRange(ofBasin.Select(result => result with { CouldFetchRuns = couldFetchRuns }));
            },
            cancellation,
            parsed.GetValue(FetchRuns)
                ? (services, basin) => PastRunFetching.Run(services, basin, parsed.Range(), cancellation)
                : null
        );

        if (results.Count > 0)
        {
            await WriteResults(
                results,
                outlooks,
                Cli.CreateOutputFolder(parsed.GetRequiredValue(Cli.Out)),
                cancellation
            );
        }
        else if (failures.Count == 0)
        {
            failures.Add(
                new InputException(
                    "No gauge or meter has readings in that period, so there is nothing to score against."
                )
            );
        }
        return Exit.Report(failures);
    }

    private static async Task WriteResults(
        List<GaugeHindcast> results,
        List<ScoredMonth> outlooks,
        string folder,
        CancellationToken cancellation
    )
    {
        await TableWriter.ToFile(SkillReports.Hindcast(results), Path.Combine(folder, "skill.csv"), cancellation);
        await File.WriteAllTextAsync(
            Path.Combine(folder, "report.html"),
            HindcastReport.Of(results, outlooks),
            cancellation
        );
        if (outlooks.Count > 0)
        {
            await TableWriter.ToFile(
                OutlookReports.Hindcast(outlooks),
                Path.Combine(folder, "outlook.csv"),
                cancellation
            );
        }
        Cli.Warn(results.SelectMany(HindcastReport.Caveats).Distinct());
        foreach (var line in results.SelectMany(HindcastReport.WeathersShare))
        {
            Console.Error.WriteLine(line);
        }
        Console.WriteLine($"Wrote skill.csv{(outlooks.Count > 0 ? ", outlook.csv" : "")} and report.html to {folder}");
    }

    private static Action<string> Progress(Basin basin) => step => Console.Error.WriteLine($"{basin.Id}: {step}");

    /// <summary>
    /// A gauge that helped to fit the parameters is not ungauged, so they are fitted again without it, and not stored.
    /// </summary>
    private static ParameterSet? ParametersWithout(
        Session session,
        Basin basin,
        string[] leftOut,
        CancellationToken cancellation
    )
    {
        var inUse = ParametersInUse.Of(session, basin);
        Cli.Warn(inUse.Warnings.Select(warning => $"{basin.Id}: {warning}"));
        var set = inUse.Set;
        if (set is null || !leftOut.Any(set.Gauges.ContainsKey))
        {
            return set;
        }
        var excluded = basin
            .Settings.GaugesAndMeters.Select(gauge => gauge.Id)
            .Where(id => leftOut.Contains(id) || !set.Gauges.ContainsKey(id));
        var calibration = new BasinCalibration(session, basin, set.Period, [.. excluded]);
        return calibration.HasReadings ? calibration.Fit(set.Created, seed: 1, Progress(basin), cancellation) : null;
    }
}
