using HydroStream.Feeds.Grib;

namespace HydroStream.Feeds.Weather;

/// <summary>How many members of a model are fetched by default, and how many it has.</summary>
internal readonly record struct EnsembleSize(int Usual, int Most);

/// <summary>A public weather model: when it runs and where its files are.</summary>
internal sealed record WeatherModel
{
    /// <summary>GEFS's quarter-degree files end at this lead, which is also the end of an accumulation.</summary>
    private const int GefsQuarterDegreeHours = 240;

    /// <summary>Lists a run's files for one lead time and a number of members.</summary>
    public delegate IEnumerable<RunFile> FileLister(DateTimeOffset run, int leadHours, int members);

    public delegate List<IndexEntry> IndexParser(string source, string text);

    public static WeatherModel Gfs { get; } =
        new()
        {
            Root = new Uri("https://noaa-gfs-bdp-pds.s3.amazonaws.com"),
            LeadHours = _ => Leads(new Steps(Every: 1, Until: 120), new Steps(Every: 3, Until: 384)),
            Files = (run, leadHours, _) => [GfsFile(run, leadHours)],
        };

    public static WeatherModel Gefs { get; } =
        new()
        {
            Root = new Uri("https://noaa-gefs-pds.s3.amazonaws.com"),
            Members = new EnsembleSize(Usual: 31, Most: 31),
            LeadHours = _ => Leads(new Steps(Every: 3, Until: 240), new Steps(Every: 6, Until: 384)),
            Files = (run, leadHours, members) =>
                Enumerable.Range(0, members).Select(member => GefsFile(run, leadHours, member)),
        };

    public static WeatherModel Hrrr { get; } =
        new()
        {
            Root = new Uri("https://noaa-hrrr-bdp-pds.s3.amazonaws.com"),
            HoursBetweenRuns = 1,
            Delay = TimeSpan.FromMinutes(55),
            LeadHours = run => Leads(new Steps(Every: 1, Until: run.Hour % 6 == 0 ? 48 : 18)),
            Files = (run, leadHours, _) => [HrrrFile(run, leadHours)],
        };

    public static WeatherModel Ecmwf { get; } =
        new()
        {
            Root = new Uri("https://data.ecmwf.int/forecasts"),
            Delay = TimeSpan.FromHours(7),
            KeptHours = 96,
            Members = new EnsembleSize(Usual: 1, Most: 51),
            LeadHours = run =>
                run.Hour % 12 == 0
                    ? Leads(new Steps(Every: 3, Until: 144), new Steps(Every: 6, Until: 360))
                    : Leads(new Steps(Every: 3, Until: 144)),
            Files = EcmwfFiles,
            ParseIndex = GribIndex.ParseEcmwf,
        };

    public static WeatherModel IconEu { get; } =
        new()
        {
            Root = new Uri("https://opendata.dwd.de/weather/nwp"),
            HoursBetweenRuns = 3,
            Delay = TimeSpan.FromMinutes(160),
            KeptHours = 24,
            LeadHours = run =>
                run.Hour % 6 == 0
                    ? Leads(new Steps(Every: 1, Until: 78), new Steps(Every: 3, Until: 120))
                    : Leads(new Steps(Every: 1, Until: 51)),
            Files = new IconNaming("icon-eu").ListFiles,
            CoordinatePaths = new IconNaming("icon-eu").ListCoordinatePaths,
        };

    public static WeatherModel IconD2 { get; } =
        IconEu with
        {
            Delay = TimeSpan.FromMinutes(45),
            LeadHours = _ => Leads(new Steps(Every: 1, Until: 48)),
            Files = new IconNaming("icon-d2").ListFiles,
            CoordinatePaths = new IconNaming("icon-d2").ListCoordinatePaths,
        };

    public required Uri Root { get; init; }

    public int HoursBetweenRuns { get; init; } = 6;

    /// <summary>The time from a run's start until its files begin to appear.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromMinutes(220);

    /// <summary>How far back missed runs are looked for.</summary>
    public int KeptHours { get; init; } = 240;

    public EnsembleSize Members { get; init; } = new(Usual: 1, Most: 1);

    /// <summary>Lists the lead times of the run that starts at a given time.</summary>
    public required Func<DateTimeOffset, IEnumerable<int>> LeadHours { get; init; }

    public required FileLister Files { get; init; }

    /// <summary>Lists a run's files of cell coordinates, for a model whose other files do not hold them.</summary>
    public Func<DateTimeOffset, IEnumerable<string>> CoordinatePaths { get; init; } = _ => [];

    public IndexParser ParseIndex { get; init; } = GribIndex.ParseNoaa;

    /// <summary>Lists the files that cover a run's first hours, or all of the run if it is shorter.</summary>
    public List<RunFile> FilesOf(Hour run, int hours, int members)
    {
        var files = new List<RunFile>();
        foreach (var leadHours in LeadHours(run.Start))
        {
            files.AddRange(Files(run.Start, leadHours, members));
            if (leadHours >= hours)
            {
                break;
            }
        }
        return files;
    }

    private static List<int> Leads(params ReadOnlySpan<Steps> parts)
    {
        List<int> leadHours = [0];
        foreach (var steps in parts)
        {
            while (leadHours[^1] < steps.Until)
            {
                leadHours.Add(leadHours[^1] + steps.Every);
            }
        }
        return leadHours;
    }

    private static RunFile GfsFile(DateTimeOffset run, int leadHours) =>
        NoaaFile($"gfs.{run:yyyyMMdd}/{run:HH}/atmos/gfs.t{run:HH}z.pgrb2.0p25.f{leadHours:000}", leadHours);

    private static RunFile HrrrFile(DateTimeOffset run, int leadHours) =>
        NoaaFile($"hrrr.{run:yyyyMMdd}/conus/hrrr.t{run:HH}z.wrfsfcf{leadHours:00}.grib2", leadHours);

    private static RunFile GefsFile(DateTimeOffset run, int leadHours, int member)
    {
        var isQuarterDegree = leadHours <= GefsQuarterDegreeHours;
        var folder = isQuarterDegree ? "pgrb2sp25" : "pgrb2ap5";
        var product = isQuarterDegree ? "pgrb2s.0p25" : "pgrb2a.0p50";
        var controlOrPerturbed = member == 0 ? 'c' : 'p';
        var name = $"ge{controlOrPerturbed}{member:00}.t{run:HH}z.{product}.f{leadHours:000}";
        return NoaaFile($"gefs.{run:yyyyMMdd}/{run:HH}/atmos/{folder}/{name}", leadHours, member);
    }

    private static RunFile NoaaFile(string path, int leadHours, int member = 0) =>
        new(path, leadHours, member, $"{path}.idx");

    /// <summary>Member 0 has a file of its own, and all the other members share one.</summary>
    private static IEnumerable<RunFile> EcmwfFiles(DateTimeOffset run, int leadHours, int members)
    {
        RunFile[] files =
        [
            EcmwfFile(run, leadHours, stream: "oper", type: "fc", member: 0),
            EcmwfFile(run, leadHours, stream: "enfo", type: "ef", member: null),
        ];
        return files.Take(members);
    }

    private static RunFile EcmwfFile(DateTimeOffset run, int leadHours, string stream, string type, int? member)
    {
        var stem = $"{run:yyyyMMdd}/{run:HH}z/ifs/0p25/{stream}/{run:yyyyMMddHH}0000-{leadHours}h-{stream}-{type}";
        return new RunFile($"{stem}.grib2", leadHours, member, $"{stem}.index");
    }

    /// <summary>A part of a run with a step every so many hours, until a lead of so many hours.</summary>
    private readonly record struct Steps(int Every, int Until);

    /// <summary>How the DWD names an ICON model's files. It publishes one for each variable and lead time.</summary>
    private sealed record IconNaming(string Model)
    {
        public IEnumerable<RunFile> ListFiles(DateTimeOffset run, int leadHours, int _)
        {
            string[] variables = [leadHours == 0 ? "HSURF" : "TOT_PREC", "T_2M"];
            return variables.Select(variable => new RunFile(PathOf(variable, run, leadHours), leadHours, Member: 0));
        }

        public IEnumerable<string> ListCoordinatePaths(DateTimeOffset run) =>
            [PathOf("CLAT", run, leadHours: 0), PathOf("CLON", run, leadHours: 0)];

        private string PathOf(string variable, DateTimeOffset run, int leadHours) =>
            $"v1/m/{Model}/p/{variable}/r/{run:yyyy-MM-dd}T{run:HH}%3A00/s/PT{leadHours:000}H00M.grib2";
    }
}
