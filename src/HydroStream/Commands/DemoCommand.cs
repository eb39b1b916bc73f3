using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Demo;
using HydroStream.Forecasting;

namespace HydroStream.Commands;

internal static class DemoCommand
{
    private static readonly TimeSpan RealTimePerHour = TimeSpan.FromSeconds(4);

    public static Command Create()
    {
        var folder = Cli.Option<string?>(
            "--out",
            "Keep the files and their configuration in this folder. Default: a temporary one."
        );
        var feed = Cli.Flag(
            "--files-only",
            "Serve nothing, and keep the files in --out up to date in real time, for another process to read."
        );
        var command = Cli.Command(
            "demo",
            "Generates a synthetic valley and serves it live, an hour every few seconds.",
            "demo --out valley",
            ServeCommand.Urls,
            folder,
            feed
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var kept = parsed.GetValue(folder);
                var directory = kept is null
                    ? Directory.CreateTempSubdirectory("hydrostream-demo-")
                    : Directory.CreateDirectory(kept);
                try
                {
                    return await (
                        parsed.GetValue(feed)
                            ? Feed(kept ?? throw new InputException("--files-only needs --out."), cancellation)
                            : Run(directory.FullName, parsed.GetValue(ServeCommand.Urls), cancellation)
                    );
                }
                finally
                {
                    if (kept is null)
                    {
                        directory.Delete(recursive: true);
                    }
                }
            }
        );
        return command;
    }

    private static async Task<int> Feed(string folder, CancellationToken cancellation)
    {
        var clock = TimeProvider.System;
        var now = clock.CurrentHour();
        var files = new DemoFiles(folder, now, fast: false);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (!cancellation.IsCancellationRequested && await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            while (now < clock.CurrentHour())
            {
                files.Advance(++now);
            }
        }
        return Exit.Success;
    }

    private static async Task<int> Run(string folder, string? urls, CancellationToken cancellation)
    {
        await Console.Error.WriteLineAsync($"Generating a synthetic valley in {folder}");
        var now = Hour.Containing(TimeProvider.System.GetUtcNow());
        var files = new DemoFiles(folder, now, fast: true);
        var (settings, clock) = (Settings.Load(files.ConfigPath), new ManualTimeProvider(now.Start));

        // Caught up first, so that the page has something to show as soon as it answers.
        if (await RunCommand.Run(settings, clock, RunMode.Live, cancellation) is [_, ..] failures)
        {
            return Exit.Report(failures);
        }
        return await ServeCommand.Serve(settings, clock, new(urls) { Alongside = Tick }, cancellation);

        async Task Tick(CancellationToken stopping)
        {
            using var timer = new PeriodicTimer(RealTimePerHour);
            while (await timer.WaitForNextTickAsync(stopping))
            {
                files.Advance(++now);
                clock.Set(now.Start);
            }
        }
    }
}
