using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Prospecting;
using HydroStream.Reports.Formats;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

internal static class ProspectCommand
{
    private static readonly OptionSet<ProspectSettings> Options = new();

    public static Command Create()
    {
        var input = new Argument<string>("CONFIG")
        {
            Description = "A configuration; or a DEM, with --runoff-mm, --rain-mm or --regional.",
        };
        var command = Cli.Command(
            "prospect",
            "Searches a terrain for schemes, sizes and costs them, and chooses the best that do not overlap.",
            "prospect dem.tif --runoff-mm 800 --out sites",
            [input, Cli.Out, Cli.Basin, .. TerrainOptions.All, .. Options.All]
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(input);
                var search = Cli.IsConfiguration(path)
                    ? await OfBasin(Settings.Load(path), parsed, cancellation)
                    : OfDem(path, parsed);
                await Write(search, Cli.Folder(parsed.GetRequiredValue(Cli.Out)), cancellation);
            }
        );
        return command;
    }

    private static Prospect OfDem(string path, ParseResult parsed)
    {
        var (settings, land) = (
            Options.Read(parsed),
            Landscape.Load(TerrainOptions.Read(parsed, path), Console.Error.WriteLine)
        );
        return new(
            land,
            FlowSource.Named(settings, land)
                ?? throw new InputException("A DEM alone has no flow. Give --runoff-mm, --rain-mm or --regional."),
            settings,
            []
        );
    }

    private static async Task<Prospect> OfBasin(Settings all, ParseResult parsed, CancellationToken cancellation)
    {
        var settings = Options.Read(parsed, all.Prospect with { });
        var basin = Cli.Only(all, parsed.GetValue(Cli.Basin))
            .Basins.Where(basin => basin.Terrain.Dem is not null)
            .ToList() switch
        {
            [var only] => only,
            [] => throw new InputException("`prospect` needs heights: a basin whose terrain is a `dem`."),
            _ => throw new InputException("There are several basins with a DEM. Say which with --basin."),
        };
        var land = Landscape.Load(basin.Terrain, Console.Error.WriteLine);
        var flow = FlowSource.Named(settings, land);
        if (flow is null)
        {
            var failures = await Ingested.ForEachBasin(
                all,
                basin.Id,
                (services, ready) =>
                    flow = services
                        .GetRequiredService<Store>()
                        .Read(ready.Id, session =>
                            ModelledFlow.History(session, ready, TimeProvider.System.CurrentHour())
                                is { IsEmpty: false } history
                            && (history.Length >= ModelSetup.SpinUpHours || basin.Regional is null)
                                ? ModelledFlow.Of(session, ready, land, history)
                                : null
                        ),
                cancellation
            );
            flow ??= basin.Regional is { } regional
                ? FlowSource.OfRegion(regional, land)
                : throw failures.FirstOrDefault()
                    ?? new InputException(
                        $"basin {basin.Id} has no weather to model flow from. Mend its sources, or give --runoff-mm."
                    );
        }
        return new(
            land,
            flow,
            settings,
            basin
                .Sites.Where(site => site is { IsCandidate: false, Planned: false })
                .Select(site => site.Locate(land.Crs))
        );
    }

    private static async Task Write(Prospect search, string folder, CancellationToken cancellation)
    {
        VectorLayer Of(string name, Table table, IEnumerable<IEnumerable<int>> shapes) =>
            new(
                name,
                table.Columns.ConvertAll(column => column.Name),
                [
                    .. table.Rows.Zip(shapes, (row, nodes) =>
                        new VectorFeature(
                            [.. nodes.Select(node => (search.Positions[node].Lon, search.Positions[node].Lat))],
                            [.. row]
                        )
                    ),
                ]
            );
        var (sites, flagged) = (
            ProspectTables.Sites(search),
            search.Segments.FindAll(segment => segment.IsAnomaly || segment.IsSlopeBreak)
        );
        var (schemes, reaches) = (
            Of("schemes", sites, search.Chosen.Select(found => found.Stretch)),
            search.Rivers.Reaches()
        );

        await TableWriter.ToFile(sites, Path.Combine(folder, "sites.csv"), cancellation);
        await File.WriteAllTextAsync(Path.Combine(folder, "sites.yaml"), ProspectTables.Yaml(search), cancellation);
        VectorWriter.Write(Path.Combine(folder, "sites.geojson"), Crs.Wgs84, schemes);
        VectorWriter.Write(
            Path.Combine(folder, "sites.gpkg"),
            Crs.Wgs84,
            schemes,
            Of("intakes", sites, search.Chosen.Select(found => found.Stretch[..1])),
            Of("powerhouses", sites, search.Chosen.Select(found => found.Stretch[^1..])),
            Of("knickpoints", ProspectTables.Knickpoints(flagged), flagged.Select(segment => segment.Nodes)),
            Of("rivers", ProspectTables.Reaches(search, reaches.Select(reach => reach[^2])), reaches)
        );
        await ProspectReport.Of(search).Publish(folder, cancellation);
    }
}
