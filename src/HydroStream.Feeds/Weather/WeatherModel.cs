using HydroStream.Feeds.Grib;

namespace HydroStream.Feeds.Weather;

/// <summary>One file of a run, below its provider's root.</summary>
/// <param name="Path">The GRIB file.</param>
/// <param name="Step">Its lead in hours.</param>
/// <param name="Member">Its ensemble member; null when it holds several.</param>
/// <param name="IndexPath">Its index, if it has one.</param>
/// <param name="Optional">Whether the run is complete without it.</param>
internal sealed record RunFile(string Path, int Step, int? Member, string? IndexPath = null, bool Optional = false);

/// <summary>A public weather model: when it runs and where its files are.</summary>
internal sealed record WeatherModel
{
    public static WeatherModel Gfs { get; } =
        new()
        {
            Root = new("https://noaa-gfs-bdp-pds.s3.amazonaws.com"),
            Steps = _ => Ladder((1, 120), (3, 384)),
            Files = (run, step, _) =>
                [Noaa($"gfs.{run:yyyyMMdd}/{run:HH}/atmos/gfs.t{run:HH}z.pgrb2.0p25.f{step:000}", step)],
        };

    public static WeatherModel Gefs { get; } =
        new()
        {
            Root = new("https://noaa-gefs-pds.s3.amazonaws.com"),
            Members = (Usual: 31, Most: 31),
            Steps = _ => Ladder((3, 240), (6, 384)),
            // The quarter-degree files end at 240 hours, on a bucket's boundary.
            Files = (run, step, members) =>
                Enumerable
                    .Range(0, members)
                    .Select(member =>
                        Noaa(
                            $"gefs.{run:yyyyMMdd}/{run:HH}/atmos/{(step <= 240 ? "pgrb2sp25" : "pgrb2ap5")}/ge{(member == 0 ? 'c' : 'p')}{member:00}.t{run:HH}z.{(step <= 240 ? "pgrb2s.0p25" : "pgrb2a.0p50")}.f{step:000}",
                            step,
                            member
                        )
                    ),
        };

    public static WeatherModel Hrrr { get; } =
        new()
        {
            Root = new("https://noaa-hrrr-bdp-pds.s3.amazonaws.com"),
            HoursBetweenRuns = 1,
            Delay = TimeSpan.FromMinutes(55),
            Steps = run => Ladder((1, run.Hour % 6 == 0 ? 48 : 18)),
            Files = (run, step, _) => [Noaa($"hrrr.{run:yyyyMMdd}/conus/hrrr.t{run:HH}z.wrfsfcf{step:00}.grib2", step)],
        };

    public static WeatherModel Ecmwf { get; } =
        new()
        {
            Root = new("https://data.ecmwf.int/forecasts"),
            Delay = TimeSpan.FromHours(7),
            KeptHours = 96,
            Members = (Usual: 1, Most: 51),
            Steps = run => run.Hour % 12 == 0 ? Ladder((3, 144), (6, 360)) : Ladder((3, 144)),
            Files = (run, step, members) =>
                new[] { Ifs(run, step, "oper", "fc", 0), Ifs(run, step, "enfo", "ef", null) }.Take(members),
            ParseIndex = GribIndex.ParseEcmwf,
        };

    public static WeatherModel IconEu { get; } =
        new()
        {
            Root = new("https://opendata.dwd.de/weather/nwp"),
            HoursBetweenRuns = 3,
            Delay = TimeSpan.FromMinutes(160),
            KeptHours = 24,
            Steps = run => run.Hour % 6 == 0 ? Ladder((1, 78), (3, 120)) : Ladder((1, 30)),
            Files = (run, step, _) => Dwd(run, step, "icon-eu", "europe", name => name.ToUpperInvariant(), "HSURF"),
        };

    public static WeatherModel IconD2 { get; } =
        IconEu with
        {
            Delay = TimeSpan.FromMinutes(45),
            Steps = _ => Ladder((1, 48)),
            Files = (run, step, _) => Dwd(run, step, "icon-d2", "germany", name => $"2d_{name}", "000_0_hsurf"),
        };

    public required Uri Root { get; init; }

    public int HoursBetweenRuns { get; init; } = 6;

    /// <summary>From a run's start until its files begin to appear.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromMinutes(220);

    /// <summary>How far back missed runs are looked for.</summary>
    public int KeptHours { get; init; } = 240;

    public (int Usual, int Most) Members { get; init; } = (1, 1);

    public required Func<DateTimeOffset, IEnumerable<int>> Steps { get; init; }

    /// <summary>The files of a run and step, for a number of members.</summary>
    public required Func<DateTimeOffset, int, int, IEnumerable<RunFile>> Files { get; init; }

    public Func<string, string, List<IndexEntry>> ParseIndex { get; init; } = GribIndex.ParseNoaa;

    /// <summary>The files that cover a run's first hours, or all of it if it is shorter.</summary>
    public List<RunFile> FilesOf(Hour run, int hours, int members)
    {
        var steps = Steps(run.Start).ToList();
        return
        [
            .. steps
                .Where((_, i) => i == 0 || steps[i - 1] < hours)
                .SelectMany(step => Files(run.Start, step, members)),
        ];
    }

    private static List<int> Ladder(params ReadOnlySpan<(int Every, int Until)> rungs)
    {
        List<int> steps = [0];
        foreach (var (every, until) in rungs)
        {
            while (steps[^1] < until)
            {
                steps.Add(steps[^1] + every);
            }
        }
        return steps;
    }

    // Step 0 has no precipitation, and the run before gives its temperature.
    private static RunFile Noaa(string path, int step, int member = 0) =>
        new(path, step, member, $"{path}.idx", Optional: step == 0);

    private static RunFile Ifs(DateTimeOffset run, int step, string stream, string type, int? member)
    {
        var stem = $"{run:yyyyMMdd}/{run:HH}z/ifs/0p25/{stream}/{run:yyyyMMddHH}0000-{step}h-{stream}-{type}";
        return new($"{stem}.grib2", step, member, $"{stem}.index", Optional: step == 0);
    }

    private static IEnumerable<RunFile> Dwd(
        DateTimeOffset run,
        int step,
        string model,
        string region,
        Func<string, string> spell,
        string ground
    )
    {
        RunFile File(string variable, string kind, string ending) =>
            new(
                $"{model}/grib/{run:HH}/{variable}/{model}_{region}_regular-lat-lon_{kind}_{run:yyyyMMddHH}_{ending}.grib2.bz2",
                step,
                0,
                Optional: step == 0
            );

        yield return step == 0
            ? File("hsurf", "time-invariant", ground)
            : File("tot_prec", "single-level", $"{step:000}_{spell("tot_prec")}");
        yield return File("t_2m", "single-level", $"{step:000}_{spell("t_2m")}");
    }
}
