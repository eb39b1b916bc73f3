using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Terrain;
using HydroStream.Planning.Html;
using HydroStream.Planning.Terrain;

namespace HydroStream.Commands;

/// <summary>`hydrostream terrain` derives drainage from a DEM, or scores the DEM against better data.</summary>
internal static class TerrainCommand
{
    private const float NoData = -9999;
    private const double DefaultStreamKm2 = 1;
    private const double DefaultCellM = 30;

    private static readonly Argument<string> Dem = new("DEM")
    {
        Description = "An elevation raster, a quoted pattern of its tiles, or a configuration whose basin has one.",
    };
    private static readonly Option<string> Only = new Option<string>("--only")
    {
        Description = "Write area.tif alone.",
    }.AcceptOnlyFromAmong("area");
    private static readonly Option<double?> StreamKm2 = Cli.Option<double?>(
        "--stream-km2",
        "The area at which a stream begins. Default: 1."
    );
    private static readonly Option<string?> Compare = Cli.Option<string?>(
        "--compare",
        "Instead, score the DEM's streams and elevations against this better DEM."
    );
    private static readonly Option<double?> CellM = Cli.Option<double?>(
        "--cell-m",
        "The cells on which they are compared. Default: 30."
    );
    private static readonly Option<string?> Heads = Cli.Option<string?>(
        "--heads",
        "Instead, score the DEM's heads against a table with surveyed_head_m."
    );

    public static Command Create()
    {
        var command = Cli.Command(
            "terrain",
            "Fills a DEM's depressions and works out flow directions, drained areas and streams.",
            "terrain dem.tif --out terrain",
            [Dem, Cli.OptionalOut, Cli.Basin, Only, StreamKm2, .. TerrainOptions.All, Compare, CellM, Heads]
        );
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(Dem);
        var streamKm2 = parsed.GetValue(StreamKm2) ?? DefaultStreamKm2;
        var cellM = parsed.GetValue(CellM) ?? DefaultCellM;
        if (!(streamKm2 > 0 && cellM > 0))
        {
            throw new InputException("--stream-km2 and --cell-m must be above 0.");
        }
        var terrain = TerrainOptions.Read(parsed, path);
        var referencePath = parsed.GetValue(Compare);
        var surveyPath = parsed.GetValue(Heads);
        if (referencePath is null && surveyPath is null)
        {
            WriteDrainage(parsed, terrain, streamKm2);
            return;
        }

        var report = new HtmlReport($"The DEM {Path.GetFileName(path)}");
        var tested = RoutedTerrain.ReadDem(terrain, Console.Error.WriteLine);
        if (referencePath is not null)
        {
            TerrainReport.AddStreams(report, tested, TerrainFile.ReadDem(referencePath, null), cellM, streamKm2);
        }
        if (surveyPath is not null)
        {
            TerrainReport.AddHeads(report, SurveyedHead.ReadAll(surveyPath, tested));
        }
        await report.Publish(parsed.CreateOutputFolder(), cancellation);
    }

    private static void WriteDrainage(ParseResult parsed, TerrainSettings terrain, double streamKm2)
    {
        var folder = parsed.CreateOutputFolder()
            ?? throw new InputException("Say where the results go with --out DIR.");
        var areaOnly = parsed.GetValue(Only) is not null;
        var land = Load(parsed, terrain, areaOnly);

        // Releasing the memory that routing needed, before the areas are summed, halves the peak.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        land.File.Write(Path.Combine(folder, "area.tif"), land.Drainage.AreaKm2, NoData);
        if (!areaOnly)
        {
            WriteDirectionsAndStreams(land, folder, streamKm2);
        }
    }

    private static RoutedTerrain LoadBasin(ParseResult parsed, string path)
    {
        if (TerrainOptions.All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} is for a bare DEM. Set it under `terrain` in {path}.");
        }
        var basins = Cli.SelectBasin(Settings.Load(path), parsed.GetValue(Cli.Basin)).Basins;
        if (basins is not [{ Terrain.HasDem: true } basin])
        {
            throw new InputException("`terrain` needs one basin whose terrain is a `dem`. Say which with --basin.");
        }
        var land = RoutedTerrain.OfBasin(basin, Console.Error.WriteLine);
        if (basin.Terrain.TileFolder is { } folder)
        {
            Console.Error.WriteLine(string.Join(' ', Feeds.Dem.CopernicusTiles.Notices(folder)));
        }
        return land;
    }

    private static RoutedTerrain Load(ParseResult parsed, TerrainSettings terrain, bool areaOnly)
    {
        var path = parsed.GetRequiredValue(Dem);
        var land = Cli.IsConfiguration(path)
            ? LoadBasin(parsed, path)
            : RoutedTerrain.Load(terrain, Console.Error.WriteLine);
        return areaOnly
            ? new RoutedTerrain(land.File with { Values = [] }, land.Drainage.WithoutElevations(), FilledM: null)
            : land;
    }

    private static void WriteDirectionsAndStreams(RoutedTerrain land, string folder, double streamKm2)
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
        var totalKm = links.Sum(link => link.LengthM) / 1000;
        Console.WriteLine(
            $"{links.Count} stream links, {totalKm:0.0} km in all; the largest catchment is {largestKm2:0.0} km²."
        );
    }
}
