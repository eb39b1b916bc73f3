using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Terrain;
using HydroStream.Planning.Html;
using HydroStream.Planning.Terrain;

namespace HydroStream.Commands;

internal static class TerrainCommand
{
    private const float NoData = -9999;

    public static Command Create()
    {
        var dem = new Argument<string>("DEM") { Description = "An elevation raster in metres." };
        var only = new Option<string>("--only") { Description = "Write area.tif alone." }.AcceptOnlyFromAmong("area");
        var streamKm2 = Cli.Option<double?>("--stream-km2", "The area at which a stream begins. Default: 1.");
        var compare = Cli.Option<string?>(
            "--compare",
            "Instead, score the DEM's streams and elevations against this better DEM."
        );
        var cellM = Cli.Option<double?>("--cell-m", "The cells on which they are compared. Default: 30.");
        var heads = Cli.Option<string?>(
            "--heads",
            "Instead, score the DEM's heads against a table with surveyed_head_m."
        );
        var command = Cli.Command(
            "terrain",
            "Fills a DEM's depressions and works out flow directions, drained areas and streams.",
            "terrain dem.tif --out terrain",
            [dem, Cli.MaybeOut, only, streamKm2, .. TerrainOptions.All, compare, cellM, heads]
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (path, leastKm2, sizeM) = (
                    parsed.GetRequiredValue(dem),
                    parsed.GetValue(streamKm2) ?? 1,
                    parsed.GetValue(cellM) ?? 30
                );
                var terrain =
                    leastKm2 > 0 && sizeM > 0
                        ? TerrainOptions.Read(parsed, path)
                        : throw new InputException("--stream-km2 and --cell-m must be above 0.");
                if (
                    (parsed.GetValue(compare), parsed.GetValue(heads))
                    is
                        (var reference, var survey)
                        and not
                        (null, null)
                )
                {
                    var (report, tested) = (
                        new HtmlReport($"The DEM {Path.GetFileName(path)}"),
                        TerrainFile.ReadDem(path, terrain.Crs is null ? null : new(terrain.Crs))
                    );
                    if (reference is not null)
                    {
                        report.Streams(tested, TerrainFile.ReadDem(reference, null), sizeM, leastKm2);
                    }
                    if (survey is not null)
                    {
                        report.Heads(Surveys.Heads(survey, tested));
                    }
                    await report.Publish(parsed.Folder(), cancellation);
                    return;
                }
                _ = parsed.GetValue(Cli.MaybeOut)
                    ?? throw new InputException("Say where the results go with --out DIR.");
                var (areaAlone, target) = (parsed.GetValue(only) is not null, parsed.Folder() ?? "");
                var land = Load(terrain, areaAlone);

                // Giving back what routing needed, before the areas are summed, halves the peak of memory.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                land.File.Write(Path.Combine(target, "area.tif"), land.Drainage.AreaKm2, NoData);
                if (!areaAlone)
                {
                    WriteRest(land, target, leastKm2);
                }
            }
        );
        return command;
    }

    private static Landscape Load(TerrainSettings terrain, bool areaAlone)
    {
        var land = Landscape.Load(terrain, Console.Error.WriteLine);
        return areaAlone ? new(land.File with { Values = [] }, land.Drainage.WithoutElevations(), null) : land;
    }

    private static void WriteRest(Landscape land, string folder, double streamKm2)
    {
        var codes = TerrainFile.DirectionCodes(DirectionEncoding.Esri);
        var directions = Array.ConvertAll(land.Drainage.Flow.Directions, direction =>
            direction == FlowGrid.NoData ? direction : (byte)codes[direction]
        );
        land.File.Write(Path.Combine(folder, "directions.tif"), directions, FlowGrid.NoData);
        land.File.Write(Path.Combine(folder, "filled.tif"), land.FilledM ?? [], NoData);

        var links = Streams.Trace(land.Drainage, streamKm2);
        var features = links.ConvertAll(link => new VectorFeature(
            [.. link.Cells.Select(land.File.CellCentre)],
            link.StrahlerOrder,
            link.AreaKm2,
            link.LengthM
        ));
        VectorWriter.Write(
            Path.Combine(folder, "streams.gpkg"),
            land.File.Layout.Crs,
            new VectorLayer("streams", ["strahler", "area_km2", "length_m"], features)
        );
        var largestKm2 = land.Drainage.AreaKm2.Where(double.IsFinite).Max();
        Console.WriteLine(
            $"{links.Count} stream links, {links.Sum(link => link.LengthM) / 1000:0.0} km in all; the largest catchment is {largestKm2:0.0} km²."
        );
    }
}
