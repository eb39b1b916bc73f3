using System.IO.Compression;

namespace HydroStream.Benchmarks;

/// <summary>Whole commands, each beside the first release on the same files and with a store of its own.</summary>
internal static class CommandBenchmark
{
    private const string End = "2014-01-01";

    public static Task Calibrate() =>
        Compare(program => CalibrateAndValidate(program, Rivers(program.Folder, 1), "1995-01-01", "2005-01-01", End));

    public static Task Sitter() =>
        Compare(program =>
            CalibrateAndValidate(
                program,
                program.Folder.Write("c.yaml", RealCatchments.Sitter),
                "1982-01-01",
                "2001-01-01",
                "2021-01-01"
            )
        );

    public static Task FirstRun() =>
        Compare(program => program.Time(1, "run", Rivers(program.Folder, 98), "--until", End));

    public static Task Idle() =>
        Compare(async program =>
        {
            string[] run = ["run", Rivers(program.Folder, 1), "--until", End];
            await program.Time(1, run);
            return await program.Time(7, run);
        });

    public static Task Export() =>
        Compare(async program =>
        {
            var config = Rivers(program.Folder, 1);
            await program.Time(1, "run", config, "--until", End);
            return await Whole(
                7,
                "bash",
                "-c",
                $"dotnet '{program.Path}' export '{config}' history --site s0 > '{program.Folder["out.csv"]}'"
            );
        });

    /// <summary>A synthetic record of quarter hours.</summary>
    public static Task Record() =>
        Compare(program =>
        {
            var rows = Enumerable
                .Range(0, 1_000_000)
                .Select(i =>
                    $"{DateTimeOffset.UnixEpoch.AddMinutes(15.0 * i).ToIso()},{3 + 2 * Math.Sin(i / 5577.0):0.000}"
                );
            File.WriteAllLines(program.Folder["flows.csv"], rows.Prepend("time,flow_m3s"));
            return program.Time(1, "record", program.Folder["flows.csv"]);
        });

    /// <summary>
    /// A real global field of 0.25°, repeated in files that hold as many fields as a small ensemble's run.
    /// </summary>
    public static async Task Grib()
    {
        const int Files = 10;
        const int FieldsPerFile = 100;
        var field = await File.ReadAllBytesAsync(Places.Data("weather/ecmwf-ifs.20260716.12z.24h.tp.ccsds.grib2"));
        using var run = new TempFolder();
        await File.WriteAllBytesAsync(
            run["0.grib2"],
            [.. Enumerable.Repeat(field, FieldsPerFile).SelectMany(bytes => bytes)]
        );
        for (var file = 1; file < Files; file++)
        {
            File.Copy(run["0.grib2"], run[$"{file}.grib2"]);
        }

        Task<Usage> Read(Version program, int basins)
        {
            var lines = Enumerable
                .Range(0, basins)
                .Select(i =>
                    $"  - {{ id: b{i}, terrain: {{ area_km2: 80, latitude: {40 + i / 10.0}, longitude: 9 }}, "
                    + $"weather: {{ provider: grids, role: forecast, path: '{run.Path}/*.grib2' }}, "
                    + $"sites: {{ id: s{i}, head_m: 20 }} }}\n"
                );
            var config = program.Folder.Write(
                $"{basins}.yaml",
                $"store: store-{basins}\nbasins:\n{string.Concat(lines)}"
            );
            return program.Time(1, "run", config, "--until", "2026-07-16T18:00Z");
        }

        using var released = Version.Released();
        using var current = Version.Current();
        Console.WriteLine($"released: 1 basin {await Read(released, 1)}; 3 basins {await Read(released, 3)}");
        var one = await Read(current, 1);
        var hundred = await Read(current, 100);
        Console.WriteLine(
            $"now: 1 basin {one}; 100 basins {hundred}: {hundred.Seconds / one.Seconds:0.0} times as long"
        );
    }

    /// <summary>Runs a benchmark that works within its process, first as the first release had it.</summary>
    public static Func<Task> BesideReleased(string name, Func<Task> benchmark) =>
        async () =>
        {
            var released = await App.Tool("dotnet", Released("HydroStream.Benchmarks", "HydroStream.Benchmarks"), name);
            Console.Write(released.Output.Replace($"## {name}", "released:"));
            Console.WriteLine("now:");
            await benchmark();
        };

    private static async Task Compare(Func<Version, Task<Usage>> work)
    {
        using var released = Version.Released();
        using var current = Version.Current();
        var before = await work(released);
        var now = await work(current);
        Console.WriteLine($"released: {before}\nnow: {now}");
        Console.WriteLine(
            $"{before.Seconds / now.Seconds:0.0} times as fast, and "
                + $"{before.CpuSeconds / now.CpuSeconds:0.0} times in CPU"
        );
    }

    private static async Task<Usage> CalibrateAndValidate(
        Version program,
        string config,
        string from,
        string to,
        string end
    )
    {
        var usage = await program.Time(1, "calibrate", config, "--from", from, "--to", to);
        await program.Time(
            1,
            "hindcast",
            config,
            "--from",
            to,
            "--to",
            end,
            "--every",
            "90d",
            "--out",
            program.Folder["skill"]
        );
        var scores = Csv.Load(program.Folder["skill/skill.csv"])
            .Where(row => row.Text("method") == "model" && row["lead_hours"] == 0);
        Console.WriteLine(
            $"{program.Name}: validation NSE {string.Join(", ", scores.Select(row => $"{row["nse"]:0.000}"))}"
        );
        return usage;
    }

    /// <summary>
    /// Writes the first American rivers of the sample, each with twenty years, a gauge and a candidate site.
    /// </summary>
    private static string Rivers(TempFolder folder, int count)
    {
        var yaml = "basins:\n";
        foreach (var (i, line) in File.ReadLines(Places.Data("rivers/catchments.csv")).Skip(1).Take(count).Index())
        {
            // The name before these cells may hold commas.
            var cells = line.Split(',');
            using var days = new StreamReader(
                new GZipStream(
                    File.OpenRead(Places.Data($"rivers/america/{cells[0]}.csv.gz")),
                    CompressionMode.Decompress
                )
            );
            var rows = days.ReadToEnd()
                .Split('\n')
                .Where(row => !int.TryParse(row.Split('-')[0], out var year) || year is >= 1994 and < 2014);
            folder.Write($"{i}.csv", string.Join('\n', rows));
            yaml += $$"""
                  - id: b{{i}}
                    terrain:
                      { latitude: {{cells[^5]}}, longitude: {{cells[^4]}}, area_km2: {{cells[^3]}},
                        hypsometry_m: [{{cells[^2].Replace(" ", ", ")}}] }
                    weather: { provider: table, path: {{i}}.csv }
                    gauges: { id: g{{i}}, path: {{i}}.csv, unit: mm }
                    sites: { id: s{{i}}, head_m: 20 }

                """;
        }
        return folder.Write("c.yaml", yaml);
    }

    /// <summary>One version of the program, with a folder to work in.</summary>
    private sealed record Version(string Name, string Path) : IDisposable
    {
        public TempFolder Folder { get; } = new();

        public static Version Released() => new("released", Measure.Released("HydroStream", "hydrostream"));

        public static Version Current() => new("now", Executable);

        public Task<Usage> Time(int times, params string[] arguments) => Whole(times, ["dotnet", Path, .. arguments]);

        public void Dispose() => Folder.Dispose();
    }
}
