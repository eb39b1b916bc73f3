using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.FirstUse;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Prospecting;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace HydroStream.Commands;

/// <summary>`hydrostream prospect` searches a terrain for hydropower schemes.</summary>
internal static class ProspectCommand
{
    private static readonly Argument<string?> Input = new("CONFIG")
    {
        Description =
            "A configuration; or a DEM, with --runoff-mm, --rain-mm or --regional. Leave it out for --lat and --lon.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<double?> Lat = Cli.Option<double?>(
        "--lat",
        "With --lon: a point on a river. Terrain and weather are fetched, and the valley above it is searched."
    );

    private static readonly Option<double?> Lon = Cli.Option<double?>("--lon", "That point's longitude.");

    private static readonly OptionSet<ProspectSettings> Options = new();

    public static Command Create()
    {
        var command = Cli.Command(
            "prospect",
            "Searches a terrain for schemes, sizes and costs them, and chooses the best that do not overlap.",
            "prospect dem.tif --runoff-mm 800 --out sites",
            [
                Input,
                Lat,
                Lon,
                InitCommand.BaseUrl,
                InitCommand.DemUrl,
                Cli.Out,
                Cli.Basin,
                .. TerrainOptions.All,
                .. Options.All,
            ]
        );
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = (parsed.GetValue(Input), parsed.GetValue(Lat), parsed.GetValue(Lon)) switch
        {
            ({ } given, null, null) => given,
            (null, double lat and >= -89 and <= 89, double lon and >= -180 and <= 180) => WriteValley(
                parsed,
                new GeoPoint(lat, lon)
            ),
            _ => throw new InputException(
                "Give a DEM, a configuration, or a point on a river as --lat and --lon in degrees."
            ),
        };
        var study = Cli.IsConfiguration(path)
            ? await SearchBasin(Settings.Load(path), parsed, cancellation)
            : SearchDem(path, parsed);
        var folder = Cli.CreateOutputFolder(parsed.GetRequiredValue(Cli.Out));
        var sites = ProspectTables.Sites(study);
        await TableWriter.ToFile(sites, Path.Combine(folder, "sites.csv"), cancellation);
        await File.WriteAllTextAsync(Path.Combine(folder, "sites.yaml"), ProspectTables.Yaml(study), cancellation);
        WriteGisFiles(study, sites, folder);
        await ProspectReport.Of(study).Publish(folder, cancellation);
    }

    /// <summary>
    /// The configuration stays beside the results, with its tiles and weather, so a second search fetches nothing.
    /// </summary>
    private static string WriteValley(ParseResult parsed, GeoPoint point)
    {
        if (TerrainOptions.All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException(
                $"{given.Name} is for a DEM of your own. Search once without it, then set it under "
                    + "`terrain` in valley.yaml and give that file."
            );
        }

        var path = Path.Combine(Cli.CreateOutputFolder(parsed.GetRequiredValue(Cli.Out)), "valley.yaml");
        var outlet = new SiteSettings
        {
            Id = "outlet",
            Lat = point.Lat,
            Lon = point.Lon,
            HeadM = 10,
        };
        var yaml = new FirstConfiguration(
            outlet,
            AreaKm2: null,
            DateTimeZone.Utc,
            parsed.GetValue(InitCommand.BaseUrl),
            parsed.GetValue(InitCommand.DemUrl)
        ).ToYaml();
        if (File.Exists(path) && File.ReadAllText(path) != yaml)
        {
            throw new InputException(
                $"{path} exists, and is another valley or was edited. Give that file, or another --out."
            );
        }

        File.WriteAllText(path, yaml);
        return path;
    }

    private static ProspectStudy SearchDem(string path, ParseResult parsed)
    {
        var settings = Options.Read(parsed);
        var land = RoutedTerrain.Load(TerrainOptions.Read(parsed, path), Console.Error.WriteLine);
        var flow = EstimatedFlow.FromSettings(settings, land)
            ?? throw new InputException("A DEM alone has no flow. Give --runoff-mm, --rain-mm or --regional.");
        return new ProspectStudy(land, flow, settings, existingIntakes: []);
    }

    private static async Task<ProspectStudy> SearchBasin(
        Settings configuration,
        ParseResult parsed,
        CancellationToken cancellation
    )
    {
        var settings = Options.Read(parsed, configuration.Prospect with { });
        var basin = ChooseBasin(configuration, parsed.GetValue(Cli.Basin));
        var land = RoutedTerrain.OfBasin(basin, Console.Error.WriteLine);
        var flow = EstimatedFlow.FromSettings(settings, land)
            ?? await ModelledOrRegionalFlow(configuration, basin, land, cancellation);
        var existingIntakes = basin
            .Sites.Where(site => !site.IsCandidate && !site.Planned)
            .Select(site => site.Locate(land.Crs));
        return new ProspectStudy(land, flow, settings, existingIntakes);
    }

    private static BasinSettings ChooseBasin(Settings configuration, string? basinId)
    {
        var basins = Cli.SelectBasin(configuration, basinId).Basins.Where(basin => basin.Terrain.HasDem).ToList();
        return basins.Count switch
        {
            0 => throw new InputException("`prospect` needs heights: a basin whose terrain is a `dem`."),
            1 => basins[0],
            _ => throw new InputException("There are several basins with a DEM. Say which with --basin."),
        };
    }

    private static async Task<FlowSource> ModelledOrRegionalFlow(
        Settings configuration,
        BasinSettings basin,
        RoutedTerrain land,
        CancellationToken cancellation
    )
    {
        FlowSource? modelled = null;
        var failures = await BasinStudyRunner.ForEachBasin(
            configuration,
            basin.Id,
            (services, prepared) =>
            {
                var store = services.GetRequiredService<Store>();
                modelled = store.Read(prepared.Id, session => TryModelFlow(session, prepared, land));
            },
            cancellation
        );
        if (modelled is not null)
        {
            return modelled;
        }
        if (basin.Regional is { } regional)
        {
            return EstimatedFlow.FromRegionalCurves(regional, land);
        }
        throw failures.FirstOrDefault()
            ?? new InputException(
                $"basin {basin.Id} has no weather to model flow from. Mend its sources, or give --runoff-mm."
            );
    }

    /// <summary>Returns null if there is no weather, or if it is short and the basin has regional curves.</summary>
    private static FlowSource? TryModelFlow(Session session, Basin basin, RoutedTerrain land)
    {
        var history = ModelledFlow.History(session, basin, TimeProvider.System.CurrentHour());
        var guessed = ModelledFlow.Guessed(session, basin, history);
        var countedHours = history.Length - guessed.Count;
        var prefersRegional = countedHours < ModelSetup.SpinUpHours && basin.Settings.Regional is not null;
        return countedHours == 0 || prefersRegional ? null : ModelledFlow.Of(session, basin, land, history, guessed);
    }

    private static void WriteGisFiles(ProspectStudy study, Table sites, string folder)
    {
        var stretches = study.Chosen.ConvertAll(site => site.Stretch);
        var schemes = ToLayer(study, "schemes", sites, stretches);
        VectorWriter.Write(Path.Combine(folder, "sites.geojson"), Crs.Wgs84, schemes);

        var knickpoints = study.Segments.FindAll(segment => segment.IsAnomaly || segment.IsSlopeBreak);
        var reaches = study.Rivers.Reaches();
        VectorWriter.Write(
            Path.Combine(folder, "sites.gpkg"),
            Crs.Wgs84,
            schemes,
            ToLayer(study, "intakes", sites, stretches.Select(stretch => stretch[..1])),
            ToLayer(study, "powerhouses", sites, stretches.Select(stretch => stretch[^1..])),
            ToLayer(
                study,
                "knickpoints",
                ProspectTables.Knickpoints(knickpoints),
                knickpoints.Select(segment => segment.Nodes)
            ),
            ToLayer(study, "rivers", ProspectTables.Reaches(study, reaches.Select(reach => reach[^2])), reaches)
        );
    }

    /// <summary>Makes a feature of each row of a table. Its shape is given as a list of river nodes.</summary>
    private static VectorLayer ToLayer(
        ProspectStudy study,
        string name,
        Table table,
        IEnumerable<IEnumerable<int>> shapes
    )
    {
        MapPoint Locate(int node) => new(study.Positions[node].Lon, study.Positions[node].Lat);

        var features = table.Rows.Zip(shapes, (row, nodes) => new VectorFeature([.. nodes.Select(Locate)], [.. row]));
        return new VectorLayer(name, table.Columns.ConvertAll(column => column.Name), [.. features]);
    }
}
