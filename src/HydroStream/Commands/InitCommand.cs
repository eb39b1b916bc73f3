using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Dem;
using HydroStream.FirstUse;
using HydroStream.Hydrology.Power;
using NodaTime;

namespace HydroStream.Commands;

/// <summary>`hydrostream init` writes a first configuration from options or answers.</summary>
internal static class InitCommand
{
    private static readonly Argument<string> Config = new("CONFIG")
    {
        Description = "The file to write.",
        DefaultValueFactory = _ => "hydrostream.yaml",
    };
    private static readonly Option<string?> Meter = Cli.Option<string?>(
        "--meter",
        "A table of the plant's metered power or energy."
    );
    private static readonly Option<DateTimeZone?> Zone = Cli.Option<DateTimeZone?>(
        "--timezone",
        "The zone of local days, and of the meter's times if it is given. Default: this machine's."
    );
    public static readonly Option<Uri?> BaseUrl = Cli.Option<Uri?>("--base-url", "Your own Open-Meteo server.");
    public static readonly Option<Uri?> DemUrl = Cli.Option<Uri?>("--dem-url", "A mirror of the Copernicus DEM.");

    public static Command Create()
    {
        var command = Cli.Command(
            "init",
            "Finds the catchment above an intake, and writes a configuration that spins up from Open-Meteo's archive "
                + "and forecasts. It asks for what is not given.",
            "init plant.yaml --lat 47.33 --lon 9.41 --head-m 30 --capacity-kw 620",
            [Config, .. InitQuestions.Options, Meter, Zone, BaseUrl, DemUrl]
        );
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(Config);
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists, and was left as it is. Name another file.");
        }
        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        var zone = parsed.GetValue(Zone)
            ?? DateTimeZoneProviders.Tzdb.GetZoneOrNull(TimeZoneInfo.Local.Id)
            ?? DateTimeZone.Utc;

        // All that can be refused without the catchment is refused before anything is fetched.
        var site = InitQuestions.Answer(parsed);
        if (parsed.GetValue(Meter) is { } meterPath)
        {
            site = WithMeter(site, meterPath, folder, parsed.GetValue(Zone));
        }
        if (site is { IsCandidate: true, AnnualEnergyMwh: not null })
        {
            throw new InputException("--annual-energy-mwh needs a built plant. Add --capacity-kw or --meter.");
        }
        var plant = site.ToPlant(zone);
        KnownMeans.CheckAgainstPlant(site, plant);

        Cli.CreateOutputFolder(folder);
        var tileFolder = Path.Combine(folder, TerrainSettings.Copernicus);
        var catchment = site.AreaKm2 is null ? FindCatchment(site, tileFolder, parsed.GetValue(DemUrl)) : null;
        var map = catchment?.ToMap();
        var credit = string.Join(' ', CopernicusTiles.Notices(tileFolder));
        if (catchment is not null && map is not null)
        {
            Console.WriteLine($"{new MapDrawing(map).ToText()}\n\n{Describe(catchment)}\n\n{credit}\n");
            Cli.Warn(catchment.Warnings());
            PlantChecks.RequirePossibleHead(site.HeadM, catchment);
        }
        var areaKm2 = catchment?.AreaKm2 ?? site.AreaKm2.GetValueOrDefault();
        Cli.Warn(PlantChecks.CheckSize(site, plant, areaKm2));
        KnownMeans.CheckAgainstArea(site, areaKm2);

        var placed = catchment?.Site ?? site;
        Write(
            path,
            new FirstConfiguration(placed, site.AreaKm2, zone, parsed.GetValue(BaseUrl), parsed.GetValue(DemUrl)),
            map,
            credit
        );
        Console.WriteLine(Describe(plant));
        if (site is { IsCandidate: false, Turbines: [{ Type: null }] })
        {
            Console.WriteLine(
                "The turbine's type is a guess from its head and size. If it is another, set its `type`."
            );
        }
        var calibrate = site.Meter is null ? "" : $"hydrostream calibrate {path}, and then ";
        Console.Error.WriteLine($"Wrote {path}. Next: {calibrate}hydrostream serve {path}");
    }

    private static FoundCatchment FindCatchment(SiteSettings site, string tileFolder, Uri? mirror)
    {
        Console.Error.WriteLine($"Finding the catchment on the Copernicus DEM. Its tiles are kept in {tileFolder}.");
        return FoundCatchment.Find(site, new CopernicusTiles(tileFolder, mirror, Console.Error.WriteLine));
    }

    private static SiteSettings WithMeter(SiteSettings site, string path, string folder, DateTimeZone? zone)
    {
        var fullPath = FilePath.From(path, Environment.CurrentDirectory).Full;
        var written = Path.GetRelativePath(folder, fullPath).Replace('\\', '/');
        if (
            written.Contains("${", StringComparison.Ordinal)
            || written.Contains('*')
            || written.StartsWith("~/", StringComparison.Ordinal)
        )
        {
            throw new InputException(
                $"--meter {path}: a configuration gives *, ${{ and ~/ a meaning. Name one file without them."
            );
        }
        var meter = new MeterSettings { Path = new FilePath(written, fullPath), Timezone = zone };
        var record = ReadMeter(fullPath, meter);
        Cli.Warn(record.Notes);
        if (!site.IsCandidate)
        {
            PlantChecks.RequireMeterWithinCapacity(record, site.ToPlant(DateTimeZone.Utc));
            return site with { Meter = meter };
        }
        if (record.FullLoadKw <= 0)
        {
            throw new InputException($"{path}: the meter shows no output, so it gives no capacity. Add --capacity-kw.");
        }
        var capacityKw = double.Parse($"{record.CapacityKw:G4}");
        var basis = record.IsCoarse
            ? "is only a guess from the meter's best long period"
            : "is the meter's highest steady output";
        Console.WriteLine($"The capacity of {capacityKw} kW {basis}. If the nameplate differs, correct `capacity_kw`.");
        var turbine = site.Turbines is [var chosen] ? chosen : new TurbineSettings();
        return site with { Meter = meter, Turbines = [turbine with { CapacityKw = capacityKw }] };
    }

    private static MeterRecord ReadMeter(string path, MeterSettings meter)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"--meter {path}: there is no such file. Check the path.");
        }
        try
        {
            return MeterRecord.Read(path, meter);
        }
        catch (InputException error)
        {
            throw new InputException(
                $"the meter cannot be read. {error.Message} To set a key for reading it, run `init` with "
                    + "--capacity-kw instead of --meter, and add `meter:` to the site.",
                error
            );
        }
    }

    private static string Describe(FoundCatchment catchment)
    {
        var heightsM = catchment.HeightsM;
        return $"The catchment is {catchment.AreaKm2:0.0} km². Its heights run from {heightsM[0]:0} to "
            + $"{heightsM[^1]:0} m, and half of it lies above {heightsM[heightsM.Length / 2]:0} m.\n"
            + $"Your point was moved {catchment.MovedM:0} m onto the stream, to {catchment.Intake}, "
            + $"at a height of {catchment.IntakeHeightM:0} m.";
    }

    private static string Describe(Plant plant) =>
        plant.Turbines is [var turbine]
            ? $"The plant is built: a {turbine.Type.ToSnakeCase()} turbine that makes "
                + $"{Nameplate.PowerKw(plant, turbine):0.#} kW from {turbine.DesignFlowM3s:0.###} m³/s."
            : "The site is a candidate, sized from the river. For a built plant, give its capacity.";

    /// <summary>The configuration stays only if it loads, and all that goes with it was written.</summary>
    private static void Write(string path, FirstConfiguration configuration, CatchmentMap? map, string credit)
    {
        try
        {
            File.WriteAllText(path, configuration.ToYaml());
            Settings.Load(path);
            var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
            File.WriteAllText(Path.Combine(folder, SettingsSchema.FileName), SettingsSchema.Text());
            if (map is not null)
            {
                var stem = $"{Path.ChangeExtension(path, extension: null)}-catchment";
                File.WriteAllText($"{stem}.svg", new MapDrawing(map).ToSvg(credit));
                File.WriteAllText($"{stem}.geojson", map.ToGeoJson(credit));
                Console.WriteLine($"Check that this is your river: see {stem}.svg, or put {stem}.geojson on a map.");
            }
        }
        catch (Exception) when (File.Exists(path))
        {
            File.Delete(path);
            throw;
        }
    }
}
