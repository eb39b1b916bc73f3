using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

internal enum DirectionEncoding
{
    /// <summary>Powers of two, clockwise from 1 for east.</summary>
    Esri,

    /// <summary>1 to 8, clockwise from north.</summary>
    Clockwise,

    /// <summary>PCRaster's, laid out as a numeric keypad.</summary>
    Ldd,
}

/// <summary>A DEM or flow-direction grid in memory, with north at the top.</summary>
internal sealed record TerrainFile(string Path, RasterLayout Layout, CellGrid Grid, float[] Values)
{
    /// <summary>Deeper than any dry land, so a void that the file did not declare.</summary>
    private const float LowestLandM = -500;

    /// <summary>Each encoding's codes in our order, clockwise from east, then its code for an outlet.</summary>
    public static int[] Codes(DirectionEncoding encoding) =>
        encoding switch
        {
            DirectionEncoding.Esri => [1, 2, 4, 8, 16, 32, 64, 128, 0],
            DirectionEncoding.Clockwise => [3, 4, 5, 6, 7, 8, 1, 2, 0],
            _ => [6, 3, 2, 1, 4, 7, 8, 9, 5],
        };

    public static TerrainFile ReadDem(string path, Crs? crs)
    {
        var (dem, unit) = Read(path, crs);
        var metresPerUnit = unit is "ft" or "foot" or "feet" or "US survey foot" ? 0.3048f : 1;
        var (land, tooHigh) = (0, 0);
        foreach (ref var value in dem.Values.AsSpan())
        {
            tooHigh += value * metresPerUnit is >= 9000 and < 9999 ? 1 : 0;
            value = value * metresPerUnit is > LowestLandM and < 9000 and var elevationM ? elevationM : float.NaN;
            land += float.IsNaN(value) ? 0 : 1;
        }
        return land > 0 && tooHigh == 0
            ? dem
            : throw new InputException(
                $"{path}: {(land > 0 ? "some cells are higher than any mountain" : "no cell holds an elevation")}. Check that this is a DEM in metres."
            );
    }

    /// <summary>Any other raster of one band.</summary>
    public static TerrainFile ReadValues(string path) => Read(path, null).File;

    public static (TerrainFile File, FlowGrid Flow) ReadDirections(string path, Crs? crs, DirectionEncoding encoding)
    {
        var (file, _) = Read(path, crs);
        var codes = Codes(encoding);
        var directions = Array.ConvertAll(file.Values, value => Array.IndexOf(codes, (int)value) switch
            {
                _ when float.IsNaN(value) => FlowGrid.NoData,
                >= 0 and var direction when float.IsInteger(value) => (byte)direction,
                // Producers mark mouths and inland sinks with zero, negative numbers, 247 or 255.
                _ when value is <= 0 or 247 or 255 => FlowGrid.Outlet,
                _ => throw new InputException(
                    $"{path}: {value} is not a direction in the {encoding.ToString().ToLowerInvariant()} encoding. "
                        + "Set `encoding:` to esri, clockwise or ldd."
                ),
            });
        return (file, FlowGrid.Repaired(file.Grid, directions));
    }

    public (double X, double Y) Centre(int cell) => Layout.At(Grid.Column(cell) + 0.5, Grid.Row(cell) + 0.5);

    public void Write<T>(string path, T[] values, double noData)
        where T : unmanaged, System.Numerics.INumberBase<T> =>
        Raster.Write<T>(path, Layout, values.AsSpan(Grid.Cell(0, 0)), Grid.Stride, noData);

    private static (TerrainFile File, string Unit) Read(string path, Crs? crs)
    {
        using var raster = new Raster(path);
        var stored = raster.Layout with { Crs = crs ?? raster.Layout.Crs };
        Limits.Check(
            path,
            "the number of cells",
            (long)stored.Width * stored.Height,
            Limits.GridCells,
            "Crop or resample it with gdalwarp."
        );
        if (stored.Crs is null && Math.Abs(stored.DX) < 0.1)
        {
            throw new InputException(
                $"{path}: the raster has no coordinate system and its cells look like degrees. Set `crs:` (or --crs), such as EPSG:4326."
            );
        }
        var inDegrees = stored.Crs is { } system && system.MetresPerUnit() is null;
        if (inDegrees ? Math.Abs(stored.Y0) > 91 || Math.Abs(stored.X0) > 361 : Math.Abs(stored.DX) < 0.01)
        {
            throw new InputException(
                $"{path}: its coordinates do not fit its coordinate system, which is in {(inDegrees ? "degrees" : "metres")}. Set `crs:` (or --crs) to the right one."
            );
        }
        if (raster.Bands > 1)
        {
            throw new InputException(
                $"{path}: it has {raster.Bands} bands, so it looks like a picture. Use the DEM itself, or pick a band with gdal_translate -b."
            );
        }
        var layout =
            stored.DY < 0 ? stored : stored with { Y0 = stored.Y0 + stored.Height * stored.DY, DY = -stored.DY };
        var grid = layout.Cells();
        var values = raster.Read(grid);
        if (stored.DY > 0)
        {
            // Reversing everything, then each row again, leaves the rows in the opposite order.
            Array.Reverse(values);
            for (var start = 0; start < values.Length; start += grid.Stride)
            {
                Array.Reverse(values, start, grid.Stride);
            }
        }
        return (new(path, layout, grid, values), raster.UnitText);
    }
}
