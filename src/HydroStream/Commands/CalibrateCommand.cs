using System.Collections.Concurrent;
using System.CommandLine;
using HydroStream.Forecasting.Calibration;
using HydroStream.Forecasting.Formats;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>`hydrostream calibrate` fits and stores each basin's parameters.</summary>
internal static class CalibrateCommand
{
    public static Command Create()
    {
        var seed = Cli.Option<int?>("--seed", "The same seed finds the same parameters. Default: 1.");
        var command = Cli.Command(
            "calibrate",
            "Fits the model to a period's gauges and meters, and stores the parameters; "
                + "the next run replays with them.",
            "calibrate plant.yaml --from 2015-01-01 --to 2022-01-01",
            Cli.Config,
            Cli.From,
            Cli.To,
            Cli.Basin,
            Cli.LeaveOut,
            seed
        );
        command.SetAction((parsed, cancellation) => Run(parsed, parsed.GetValue(seed) ?? 1, cancellation));
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, int seed, CancellationToken cancellation)
    {
        var settings = parsed.Settings();
        var leftOut = parsed.LeftOut(settings);
        var basinId = parsed.GetValue(Cli.Basin);

        // An ungauged basin is an error only if it was asked for, or if no basin has a gauge.
        var skipsUngauged = basinId is null && settings.Basins.Any(basin => basin.GaugesAndMeters.Count > 0);
        var fitted = new ConcurrentDictionary<string, ListedSet>();
        var failures = await BasinStudyRunner.ForEachBasin(
            settings,
            basinId,
            (services, basin) =>
            {
                if (skipsUngauged && basin.Settings.GaugesAndMeters.Count == 0)
                {
                    return;
                }
                var store = services.GetRequiredService<Store>();
                var calibration = store.Read(basin.Id, session => new BasinCalibration(
                    session,
                    basin,
                    parsed.Range(),
                    leftOut
                ));
                var set = calibration.Fit(
                    TimeProvider.System.GetUtcNow(),
                    seed,
                    step => Console.Error.WriteLine($"{basin.Id}: {step}"),
                    cancellation
                );
                fitted[basin.Id] = Save(store, basin.Id, set, calibration.Review(set));
            },
            cancellation,
            sideBySide: true
        );
        var inOrder = settings.Basins.Select(basin => fitted.GetValueOrDefault(basin.Id)).OfType<ListedSet>();
        await TableWriter.ToStandardOutput(SkillReports.Sets([.. inOrder]), cancellation);
        return Exit.Report(failures);
    }

    private static ListedSet Save(Store store, string basinId, ParameterSet set, FitReview review)
    {
        if (!review.IsUsable)
        {
            return SaveUnused(store, basinId, set with { Verdict = CalibrationVerdict.Distrust(review) });
        }
        if (review.Doubt is { } doubt)
        {
            Cli.Warn([$"{basinId}: {doubt}."]);
        }
        var (number, anotherIsPinned) = store.Write(basinId, session =>
        {
            var added = new ParameterLog(session).Add(set, adopt: true);
            return (added, new ParameterLog(session).Pinned);
        });
        if (anotherIsPinned)
        {
            Cli.Warn([
                $"{basinId}: another set is pinned, so set {number} is stored but not used. "
                    + $"`parameters CONFIG pin {number}` takes it.",
            ]);
        }
        return new ListedSet(basinId, number, set, anotherIsPinned ? "stored" : "in use");
    }

    private static ListedSet SaveUnused(Store store, string basinId, ParameterSet set)
    {
        var number = store.Write(basinId, session => new ParameterLog(session).Add(set, adopt: false));
        Cli.Warn([
            $"{basinId}: set {number} is {set.Verdict}. It is stored but not used, so forecasts go on as before; "
                + $"`parameters CONFIG pin {number}` takes it all the same.",
        ]);
        return new ListedSet(basinId, number, set, "stored");
    }
}
