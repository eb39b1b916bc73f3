using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Demo;
using HydroStream.Forecasting;

namespace HydroStream.Commands;

/// <summary>`hydrostream demo` generates a synthetic valley and serves it on a fast clock.</summary>
internal static class DemoCommand
{
    private static readonly TimeSpan RealTimePerHour = TimeSpan.FromSeconds(4);

    public static Command Create()
    {
        var folder = Cli.Option<string?>(
            "--out",
            "Keep the files and their configuration in this folder. Default: a temporary one."
        );
        var filesOnly = Cli.Flag(
            "--files-only",
            "Serve nothing, and keep the files in --out up to date in real time, for another process to read."
        );
        var command = Cli.Command(
            "demo",
            "Generates a synthetic valley and serves it live, an hour every few seconds.",
            "demo --out valley",
            ServeCommand.Urls,
            folder,
            filesOnly
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var keptFolder = parsed.GetValue(folder);
                var directory = keptFolder is null
                    ? Directory.CreateTempSubdirectory("hydrostream-demo-")
                    : Directory.CreateDirectory(keptFolder);
                try
                {
                    if (!parsed.GetValue(filesOnly))
                    {
                        return await Run(directory.FullName, parsed.GetValue(ServeCommand.Urls), cancellation);
                    }
                    if (keptFolder is null)
                    {
                        throw new InputException("--files-only needs --out.");
                    }
                    return await KeepFilesCurrent(keptFolder, cancellation);
                }
                finally
                {
                    if (keptFolder is null)
                    {
                        directory.Delete(recursive: true);
                    }
                }
            }
        );
        return command;
    }

    private static async Task<int> KeepFilesCurrent(string folder, CancellationToken cancellation)
    {
        var clock = TimeProvider.System;
        var now = clock.CurrentHour();
        var files = new DemoFiles(folder, now, now, fast: false);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (!cancellation.IsCancellationRequested && await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            while (now < clock.CurrentHour())
            {
                now++;
                files.Advance(now);
            }
        }
        return Exit.Success;
    }

    private static async Task<int> Run(string folder, string? urls, CancellationToken cancellation)
    {
        await Console.Error.WriteLineAsync($"Generating a synthetic valley in {folder}");
        var now = Hour.Containing(TimeProvider.System.GetUtcNow());
        var yesterday = now - Hour.PerDay;
        var files = new DemoFiles(folder, opening: now, yesterday, fast: true);
        var settings = Settings.Load(files.ConfigPath);
        var clock = new ManualTimeProvider(yesterday.Start);

        // Catching up first gives the page something to show as soon as it answers.
        // Stopping at yesterday on the way leaves it a forecast to compare today's with.
        await RunCommand.Run(settings, clock, RunMode.Live, cancellation);
        foreach (var hour in new HourRange(yesterday, now).EachHour())
        {
            files.Advance(hour + 1);
        }
        clock.Set(now.Start);
        var failures = await RunCommand.Run(settings, clock, RunMode.Live, cancellation);
        if (failures.Count > 0)
        {
            return Exit.Report(failures);
        }
        var options = new ServeOptions(urls) { BackgroundWork = stopping => AdvanceClock(files, clock, now, stopping) };
        return await ServeCommand.Serve(settings, clock, options, cancellation);
    }

    private static async Task AdvanceClock(
        DemoFiles files,
        ManualTimeProvider clock,
        Hour now,
        CancellationToken stopping
    )
    {
        using var timer = new PeriodicTimer(RealTimePerHour);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            now++;
            files.Advance(now);
            clock.Set(now.Start);
        }
    }
}
