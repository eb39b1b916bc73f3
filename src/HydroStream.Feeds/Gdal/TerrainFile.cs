using System.Numerics;
using System.Text.RegularExpressions;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>A flow-direction raster as it was read, and the drainage directions that it encodes.</summary>
internal sealed record FlowDirectionFile(TerrainFile File, FlowGrid Flow);

/// <summary>A DEM or another raster of one band, held in memory with north at the top.</summary>
internal sealed partial record TerrainFile(string Path, RasterLayout Layout, CellGrid Grid, float[] Values)
{
    /// <summary>No dry land is this deep, so such a value is a void that the file did not declare.</summary>
    private const float LowestLandM = -500;

    private const float HighestLandM = 9000;

    /// <summary>A value from this one up is an undeclared void too, rather than a sign of the wrong unit.</summary>
    private const float HighVoidCode = 9999;

    private const float MetresPerFoot = 0.3048f;
    private const string FeetAdvice = "set `dem_unit: ft` (or --dem-unit ft) for feet.";

    /// <summary>Lists an encoding's codes in our order, clockwise from east, and then its code for an outlet.</summary>
    public static int[] DirectionCodes(DirectionEncoding encoding) =>
        encoding switch
        {
            DirectionEncoding.Esri => [1, 2, 4, 8, 16, 32, 64, 128, 0],
            DirectionEncoding.Clockwise => [3, 4, 5, 6, 7, 8, 1, 2, 0],
            // PCRaster's LDD encoding follows the numeric keypad.
            _ => [6, 3, 2, 1, 4, 7, 8, 9, 5],
        };

    /// <summary>Reads elevations in metres, with NaN for voids.</summary>
    /// <param name="path">The file.</param>
    /// <param name="crs">Replaces the file's own coordinate system, unless it is null.</param>
    /// <param name="unit">Replaces the file's own unit of height, unless it is null.</param>
    public static TerrainFile ReadDem(string path, Crs? crs, HeightUnit? unit = null) =>
        ReadTile(path, crs, unit).RequireLand();

    /// <summary>As <see cref="ReadDem"/>, for one of several tiles, which may hold only sea.</summary>
    public static TerrainFile ReadTile(string path, Crs? crs, HeightUnit? unit)
    {
        using var raster = new Raster(path);
        var dem = Read(raster, path, crs);
        unit ??= StatedUnit(raster.UnitText)
            ?? StatedUnit(VerticalUnit().Match(raster.Layout.Crs?.Definition ?? "").Groups["name"].Value);
        var metresPerUnit = unit == HeightUnit.Ft ? MetresPerFoot : 1;
        var hasImpossibleHeight = false;
        foreach (ref var value in dem.Values.AsSpan())
        {
            var elevationM = value * metresPerUnit;
            hasImpossibleHeight |= elevationM is >= HighestLandM and < HighVoidCode;
            value = elevationM is > LowestLandM and < HighestLandM ? elevationM : float.NaN;
        }

        if (hasImpossibleHeight)
        {
            throw new InputException(
                $"{path}: some cells are higher than any mountain. Check that this is a DEM in metres, or {FeetAdvice}"
            );
        }

        var isMappedInFeet = dem.Layout.Crs?.MetresPerUnit() is > 0.3 and < 0.31;
        return unit is null && isMappedInFeet
            ? dem with
            {
                Warning =
                    $"{path}: its coordinates are in feet, but its heights state no unit and are taken as "
                    + $"metres. Confirm that with `dem_unit: m`, or {FeetAdvice}",
            }
            : dem;
    }

    /// <summary>What the user should know of how the heights were read.</summary>
    public string? Warning { get; init; }

    public TerrainFile RequireLand() =>
        Array.Exists(Values, float.IsFinite)
            ? this
            : throw new InputException(
                $"{Path}: no cell holds an elevation. Check that this is a DEM in metres, or {FeetAdvice}"
            );

    /// <summary>Reads a raster that holds neither elevations nor directions, such as annual rainfall.</summary>
    public static TerrainFile ReadValues(string path) => Read(path, crs: null);

    public static FlowDirectionFile ReadDirections(string path, Crs? crs, DirectionEncoding encoding)
    {
        var file = Read(path, crs);
        var codes = DirectionCodes(encoding);
        var directions = Array.ConvertAll(file.Values, value => DecodeDirection(value, codes, path, encoding));
        return new FlowDirectionFile(file, FlowGrid.Repaired(file.Grid, directions));
    }

    public MapPoint CellCentre(int cell) => Layout.CellCentre(Grid.Column(cell), Grid.Row(cell));

    /// <summary>Writes a GeoTIFF with this file's layout and one of the given values for each cell.</summary>
    public void Write<T>(string path, T[] values, double noData)
        where T : unmanaged, INumberBase<T> =>
        Raster.Write<T>(path, Layout, values.AsSpan(Grid.Cell(0, 0)), Grid.Stride, noData);

    private static HeightUnit? StatedUnit(string text) =>
        text.ToLowerInvariant() switch
        {
            var name when name.Contains("foot") || name.Contains("feet") || name.Contains("ft") => HeightUnit.Ft,
            "m" or "metre" or "meter" or "metres" or "meters" => HeightUnit.M,
            _ => null,
        };

    private static byte DecodeDirection(float value, int[] codes, string path, DirectionEncoding encoding)
    {
        if (float.IsNaN(value))
        {
            return FlowGrid.NoData;
        }
        var direction = Array.IndexOf(codes, (int)value);
        if (direction >= 0 && float.IsInteger(value))
        {
            return (byte)direction;
        }

        // Producers mark mouths and inland sinks with zero, negative numbers, 247 or 255.
        if (value is <= 0 or 247 or 255)
        {
            return FlowGrid.Outlet;
        }
        throw new InputException(
            $"{path}: {value} is not a direction in the {encoding.ToString().ToLowerInvariant()} encoding. "
                + "Set `encoding:` to esri, clockwise or ldd."
        );
    }

    private static TerrainFile Read(string path, Crs? crs)
    {
        using var raster = new Raster(path);
        return Read(raster, path, crs);
    }

    private static TerrainFile Read(Raster raster, string path, Crs? crs)
    {
        var layout = raster.Layout with { Crs = crs ?? raster.Layout.Crs };
        var cellCount = (long)layout.Width * layout.Height;
        InputLimits.Check(
            path,
            "the number of cells",
            cellCount,
            InputLimits.GridCells,
            "Crop or resample it with gdalwarp."
        );
        CheckCoordinates(path, layout);
        if (raster.BandCount > 1)
        {
            throw new InputException(
                $"{path}: it has {raster.BandCount} bands, so it looks like a picture. "
                    + "Use the DEM itself, or pick a band with gdal_translate -b."
            );
        }

        var isSouthUp = layout.DY > 0;
        if (isSouthUp)
        {
            layout = layout with { Y0 = layout.Y0 + layout.Height * layout.DY, DY = -layout.DY };
        }
        var grid = layout.ToCellGrid();
        var values = raster.Read(grid);
        if (isSouthUp)
        {
            ReverseRowOrder(values, grid.Stride);
        }
        return new TerrainFile(path, layout, grid, values);
    }

    /// <summary>Refuses a raster whose coordinates look like degrees but are taken as metres, or the reverse.</summary>
    private static void CheckCoordinates(string path, RasterLayout layout)
    {
        const double SmallestCellWithoutCrs = 0.1;
        const double SmallestProjectedCell = 0.01;
        const double LargestLatitudeDeg = 91;
        const double LargestLongitudeDeg = 361;

        var cellWidth = Math.Abs(layout.DX);
        if (layout.Crs is null && cellWidth < SmallestCellWithoutCrs)
        {
            throw new InputException(
                $"{path}: the raster has no coordinate system and its cells look like degrees. "
                    + "Set `crs:` (or --crs), such as EPSG:4326."
            );
        }
        var isInDegrees = layout.Crs is not null && layout.Crs.MetresPerUnit() is null;
        var isOffGlobe = Math.Abs(layout.Y0) > LargestLatitudeDeg || Math.Abs(layout.X0) > LargestLongitudeDeg;
        var isImplausible = isInDegrees ? isOffGlobe : cellWidth < SmallestProjectedCell;
        if (isImplausible)
        {
            var unit = isInDegrees ? "degrees" : "metres";
            throw new InputException(
                $"{path}: its coordinates do not fit its coordinate system, which is in {unit}. "
                    + "Set `crs:` (or --crs) to the right one."
            );
        }
    }

    private static void ReverseRowOrder(float[] values, int stride)
    {
        // Reversing everything, then each row again, leaves the rows in the opposite order.
        Array.Reverse(values);
        for (var start = 0; start < values.Length; start += stride)
        {
            Array.Reverse(values, start, stride);
        }
    }

    /// <summary>Matches the unit in the vertical part of a coordinate system's WKT.</summary>
    [GeneratedRegex("""VERT_?CR?S\[.*?UNIT\["(?<name>[^"]*)""")]
    private static partial Regex VerticalUnit();
}
