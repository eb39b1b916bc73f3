using System.CommandLine;
using HydroStream.Forecasting.Calibration;
using HydroStream.Reports;
using HydroStream.Reports.Formats;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

internal static class CalibrateCommand
{
    public static Command Create()
    {
        var seed = Cli.Option<int?>("--seed", "The same seed finds the same parameters. Default: 1.");
        var command = Cli.Command(
            "calibrate",
            "Fits the model to a period's gauges and meters, and stores the parameters; the next run replays with them.",
            "calibrate plant.yaml --from 2015-01-01 --to 2022-01-01",
            Cli.Config,
            Cli.From,
            Cli.To,
            Cli.Basin,
            Cli.LeaveOut,
            seed
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (settings, fitted) = (parsed.Settings(), new List<ListedSet>());
                var leftOut = parsed.LeftOut(settings);
                var failures = await Ingested.ForEachBasin(
                    settings,
                    parsed.GetValue(Cli.Basin),
                    (services, basin) =>
                    {
                        var store = services.GetRequiredService<Store>();
                        if (
                            basin.Settings.Measured.Count == 0
                            && settings.Basins.Any(other => other.Measured.Count > 0)
                            && parsed.GetValue(Cli.Basin) is null
                        )
                        {
                            return;
                        }
                        var set = store
                            .Read(basin.Id, session => new BasinCalibration(session, basin, parsed.Range(), leftOut))
                            .Fit(
                                TimeProvider.System.GetUtcNow(),
                                parsed.GetValue(seed) ?? 1,
                                step => Console.Error.WriteLine($"{basin.Id}: {step}"),
                                cancellation
                            );
                        var (number, pinned) = store.Write(basin.Id, session =>
                            (new ParameterLog(session).Add(set, adopt: true), new ParameterLog(session).Pinned)
                        );
                        Cli.Warn(
                            pinned
                                ?
                                [
                                    $"{basin.Id}: another set is pinned, so set {number} is stored but not used. `parameters CONFIG pin {number}` takes it.",
                                ]
                                : []
                        );
                        fitted.Add(new(basin.Id, number, set, pinned ? "stored" : "in use"));
                    },
                    cancellation
                );
                await TableWriter.ToStandardOutput(SkillReports.Sets(fitted), cancellation);
                return Exit.Report(failures);
            }
        );
        return command;
    }
}
