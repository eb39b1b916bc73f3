using System.CommandLine;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using HydroStream.Forecasting.Verification;
using HydroStream.Reports;
using HydroStream.Reports.Formats;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

internal static class HindcastCommand
{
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
            every
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (settings, results) = (parsed.Settings(), new List<GaugeHindcast>());
                var (leftOut, everyHours) = (
                    parsed.LeftOut(settings),
                    Math.Max((int)(parsed.GetValue(every)?.TotalHours ?? 24), 1)
                );
                var failures = await Ingested.ForEachBasin(
                    settings,
                    parsed.GetValue(Cli.Basin),
                    (services, basin) =>
                        results.AddRange(
                            services
                                .GetRequiredService<Store>()
                                .Read(basin.Id, session =>
                                    new Hindcast(
                                        session,
                                        basin,
                                        parsed.Range(),
                                        SetWithout(session, basin, leftOut, cancellation),
                                        leftOut
                                    ).Run(everyHours, Progress(basin), cancellation)
                                )
                        ),
                    cancellation
                );
                if (results.Count == 0)
                {
                    return Exit.Report(
                        failures.Count > 0
                            ? failures
                            :
                            [
                                new InputException(
                                    "No gauge or meter has readings in that period, so there is nothing to score against."
                                ),
                            ]
                    );
                }

                var folder = Cli.Folder(parsed.GetRequiredValue(Cli.Out));
                await TableWriter.ToFile(
                    SkillReports.Hindcast(results),
                    Path.Combine(folder, "skill.csv"),
                    cancellation
                );
                await File.WriteAllTextAsync(
                    Path.Combine(folder, "report.html"),
                    HindcastReport.Of(results),
                    cancellation
                );
                Cli.Warn(results.SelectMany(HindcastReport.Caveats).Distinct());
                Console.WriteLine($"Wrote skill.csv and report.html to {folder}");
                return Exit.Report(failures);
            }
        );
        return command;
    }

    private static Action<string> Progress(Basin basin) => step => Console.Error.WriteLine($"{basin.Id}: {step}");

    /// <summary>A gauge that helped to fit the parameters is not ungauged, so they are fitted again without it, and not stored.</summary>
    private static ParameterSet? SetWithout(
        Session session,
        Basin basin,
        string[] leftOut,
        CancellationToken cancellation
    )
    {
        var set = new ParameterLog(session).InUse;
        if (set is null || !leftOut.Any(set.Gauges.ContainsKey))
        {
            return set;
        }
        var others = new BasinCalibration(
            session,
            basin,
            set.Period,
            [
                .. basin
                    .Settings.Measured.Select(gauge => gauge.Id)
                    .Where(id => leftOut.Contains(id) || !set.Gauges.ContainsKey(id)),
            ]
        );
        return others.HasReadings ? others.Fit(set.Created, seed: 1, Progress(basin), cancellation) : null;
    }
}
