using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Commands;

/// <summary>A basin's `terrain` settings, for commands that take a bare DEM.</summary>
internal static class TerrainOptions
{
    private static readonly Option<string?> Crs = Cli.Option<string?>(
        "--crs",
        "The DEM's coordinate system, if it lacks one, such as EPSG:2154."
    );
    private static readonly Option<HeightUnit?> DemUnit = Cli.Option<HeightUnit?>(
        "--dem-unit",
        "m or ft. Default: the unit that the DEM states, else m."
    );

    private static readonly Option<double?> SeaLevel = Cli.Option<double?>(
        "--sea-level-m",
        "Cells at or below this that reach the edge are sea. Default: those at exactly 0."
    );
    private static readonly Option<string?> Outline = Cli.Option<string?>(
        "--outline",
        "A file of polygons; land outside them adds no area."
    );
    private static readonly Option<string[]> Sinks = new("--sink")
    {
        Description = "X,Y in a closed basin that must not be filled; may be repeated.",
    };

    public static Option[] All => [Crs, DemUnit, SeaLevel, Outline, Sinks];

    public static TerrainSettings Read(ParseResult parsed, string dem) =>
        new()
        {
            Dem = [FilePath.From(dem, Environment.CurrentDirectory)],
            DemUnit = parsed.GetValue(DemUnit),
            Crs = parsed.GetValue(Crs),
            SeaLevelM = parsed.GetValue(SeaLevel),
            Outline = parsed.GetValue(Outline) is { } polygons
                ? FilePath.From(polygons, Environment.CurrentDirectory)
                : null,
            Sinks =
            [
                .. (parsed.GetValue(Sinks) ?? [])
                    .Select(text => Cli.ParsePair(text, "--sink", "X,Y"))
                    .Select(pair => new PositionSettings { X = pair.First, Y = pair.Second }),
            ],
        };
}
