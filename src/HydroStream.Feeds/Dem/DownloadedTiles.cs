using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Terrain;
using Microsoft.Extensions.FileSystemGlobbing;

namespace HydroStream.Feeds.Dem;

/// <summary>
/// Joins the tiles of a DEM on the grid of the first. Where two overlap, the first with a height counts.
/// </summary>
internal static class DownloadedTiles
{
    /// <summary>A tile that reaches less than this many cells beyond a grid line does so by rounding alone.</summary>
    private const double RoundingCells = 0.01;

    /// <summary>These files come with a tile, and are none.</summary>
    private static readonly string[] SidecarEndings = [".xml", ".ovr", ".prj", ".tfw", ".hdr", ".txt", ".pdf"];

    /// <summary>The files that a pattern matches, in order of name. A plain path stands for itself.</summary>
    public static List<string> Matching(string pattern)
    {
        var firstWildcard = pattern.IndexOf('*');
        if (firstWildcard < 0)
        {
            return [pattern];
        }

        var folder = Path.GetDirectoryName(pattern[..(firstWildcard + 1)]) ?? "";
        var matcher = new Matcher(StringComparison.OrdinalIgnoreCase).AddInclude(Path.GetRelativePath(folder, pattern));
        var files = Directory.Exists(folder) ? matcher.GetResultsInFullPath(folder) : [];
        return
        [
            .. files
                .Where(file => !SidecarEndings.Contains(Path.GetExtension(file).ToLowerInvariant()))
                .Order(StringComparer.Ordinal),
        ];
    }

    public static TerrainFile Read(IEnumerable<string> patterns, Crs? crs, HeightUnit? unit)
    {
        var paths = patterns.SelectMany(RequireMatches).Distinct().ToList();
        if (paths is [var only])
        {
            return TerrainFile.ReadDem(only, crs, unit);
        }

        var layouts = paths.ConvertAll(path => LayoutOf(path, crs));
        var first = layouts[0];
        var layout = Covering(first, layouts);
        var name = $"{paths[0]} and {paths.Count - 1} more";
        InputLimits.Check(
            name,
            "the number of cells",
            (long)layout.Width * layout.Height,
            InputLimits.GridCells,
            "Leave out the tiles that lie far from the basin."
        );
        var grid = layout.ToCellGrid();
        var mosaic = new TerrainFile(name, layout, grid, LargeArray.Filled(grid.Length, float.NaN));
        foreach (var path in paths)
        {
            var tile = TerrainFile.ReadTile(path, crs, unit);
            Paste(tile, mosaic);
            mosaic = mosaic with { Warning = mosaic.Warning ?? tile.Warning };
        }

        return mosaic.RequireLand();
    }

    private static List<string> RequireMatches(string pattern) =>
        Matching(pattern) is [_, ..] files
            ? files
            : throw new InputException($"no file matches {pattern}. Check `dem:`.");

    private static RasterLayout LayoutOf(string path, Crs? crs)
    {
        using var raster = new Raster(path);
        return raster.Layout with { Crs = crs ?? raster.Layout.Crs };
    }

    /// <summary>
    /// The part of a grid, continued as far as needed and with north at the top, that holds some tiles.
    /// </summary>
    private static RasterLayout Covering(RasterLayout grid, List<RasterLayout> tiles)
    {
        var northUp = grid with { DY = -Math.Abs(grid.DY) };
        var edges = tiles
            .SelectMany(tile => EdgePoints(tile, grid.Crs))
            .Select(point => northUp.ToRasterPosition(point.X, point.Y))
            .ToList();
        var west = Math.Floor(edges.Min(edge => edge.Column) + RoundingCells);
        var north = Math.Floor(edges.Min(edge => edge.Row) + RoundingCells);
        var east = Math.Ceiling(edges.Max(edge => edge.Column) - RoundingCells);
        var south = Math.Ceiling(edges.Max(edge => edge.Row) - RoundingCells);
        var corner = northUp.ToMapPoint(west, north);
        return northUp with
        {
            Width = int.CreateSaturating(east - west),
            Height = int.CreateSaturating(south - north),
            X0 = corner.X,
            Y0 = corner.Y,
        };
    }

    /// <summary>A tile's sides bend in another projection, so their middles count as well as its corners.</summary>
    private static MapPoint[] EdgePoints(RasterLayout tile, Crs? crs)
    {
        double[] shares = [0, 0.5, 1];
        var points = shares.SelectMany(across =>
            shares.Select(down => tile.ToMapPoint(across * tile.Width, down * tile.Height))
        );
        return tile.Crs is null || crs is null ? [.. points] : Crs.Transform(tile.Crs, crs, points);
    }

    private static void Paste(TerrainFile tile, TerrainFile mosaic)
    {
        var part = Covering(mosaic.Layout, [tile.Layout]);
        var resampled = tile.ResampleOnto(part, part.ToCellGrid());
        var corner = mosaic.Layout.ToRasterPosition(part.X0, part.Y0);
        var firstColumn = (int)Math.Round(corner.Column);
        var firstRow = (int)Math.Round(corner.Row);
        for (var row = 0; row < part.Height; row++)
        {
            for (var column = 0; column < part.Width; column++)
            {
                ref var heightM = ref mosaic.Values[mosaic.Grid.Cell(firstColumn + column, firstRow + row)];
                heightM = float.IsNaN(heightM) ? resampled.Values[resampled.Grid.Cell(column, row)] : heightM;
            }
        }
    }
}
