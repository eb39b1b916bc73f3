using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Dem;

/// <summary>Joins tiles into one grid in degrees. Each tile is placed by its own georeferencing.</summary>
internal static class DemMosaic
{
    private const double ArcSecondDeg = 1.0 / 3600;
    private const float LowestLandM = -500;
    private const float HighestLandM = 9000;

    /// <summary>
    /// A tile lies half a cell west and north of its name, so a gap of under half a cell opens between tiles of
    /// different resolutions. Each tile's edge is carried this far outwards to close it.
    /// </summary>
    private const double SeamCells = 0.49;

    /// <summary>A grid over a box whose cells are those of a tile, or every so many of them.</summary>
    public static RasterLayout LayoutOver(GeoBox box, string tilePath, int cellsPerStep)
    {
        using var raster = new Raster(tilePath);
        var tile = IsInDegrees(raster.Layout)
            ? NearLongitude(raster.Layout, box.West)
            : new RasterLayout(1, 1, -ArcSecondDeg / 2, ArcSecondDeg, ArcSecondDeg / 2, -ArcSecondDeg, Crs.Wgs84);
        var origin = tile.CellCentre(0, 0);
        var widthDeg = Math.Abs(tile.DX) * cellsPerStep;
        var heightDeg = Math.Abs(tile.DY) * cellsPerStep;
        var westDeg = origin.X + (Math.Floor((box.West - origin.X) / widthDeg) - 0.5) * widthDeg;
        var northDeg = origin.Y + (Math.Ceiling((box.North - origin.Y) / heightDeg) + 0.5) * heightDeg;
        var columns = (int)Math.Ceiling((box.East - westDeg) / widthDeg);
        var rows = (int)Math.Ceiling((northDeg - box.South) / heightDeg);
        return new RasterLayout(columns, rows, westDeg, widthDeg, northDeg, -heightDeg, Crs.Wgs84);
    }

    /// <summary>Reads the heights on a grid. Cells that no tile covers, such as open sea, have none.</summary>
    public static TerrainFile Read(CopernicusTiles tiles, RasterLayout layout)
    {
        var grid = layout.ToCellGrid();
        var mosaic = new TerrainFile(tiles.Folder, layout, grid, LargeArray.Filled(grid.Length, float.NaN));
        var southEast = layout.ToMapPoint(layout.Width, layout.Height);
        var box = new GeoBox(southEast.Y, layout.X0, layout.Y0, southEast.X);
        foreach (var path in box.Tiles().Select(tiles.Find).OfType<string>())
        {
            using var raster = new Raster(path);
            if (IsInDegrees(raster.Layout))
            {
                Paste(raster, mosaic);
            }
            else
            {
                PasteProjected(path, mosaic);
            }
        }
        return mosaic;
    }

    private static bool IsInDegrees(RasterLayout layout) => layout.Crs?.MetresPerUnit() is null;

    /// <summary>The same layout, moved by whole turns of the globe to lie near a longitude.</summary>
    private static RasterLayout NearLongitude(RasterLayout layout, double lonDeg) =>
        layout with
        {
            X0 = layout.X0 + 360 * Math.Round((lonDeg - layout.X0) / 360),
        };

    private static void Paste(Raster raster, TerrainFile mosaic)
    {
        var layout = mosaic.Layout;
        var tile = NearLongitude(raster.Layout, layout.X0);
        var columns = Samples(layout.Width, tile.Width, i => (layout.CellCentre(i, 0).X - tile.X0) / tile.DX);
        var rows = Samples(layout.Height, tile.Height, i => (layout.CellCentre(0, i).Y - tile.Y0) / tile.DY);
        if (columns.Count == 0 || rows.Count == 0)
        {
            return;
        }
        var firstColumn = columns.Min(column => column.Before);
        var firstRow = rows.Min(row => row.Before);
        var width = columns.Max(column => column.After) - firstColumn + 1;
        var height = rows.Max(row => row.After) - firstRow + 1;
        var heightsM = raster.Read(new RasterWindow(firstColumn, firstRow, width, height));

        float At(int column, int row)
        {
            var heightM = heightsM[(row - firstRow) * width + column - firstColumn];
            return heightM is > LowestLandM and < HighestLandM ? heightM : float.NaN;
        }

        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                var aboveM = Between(At(column.Before, row.Before), At(column.After, row.Before), column.Share);
                var belowM = Between(At(column.Before, row.After), At(column.After, row.After), column.Share);
                var heightM = Between(aboveM, belowM, row.Share);
                var cell = mosaic.Grid.Cell(column.Index, row.Index);
                var isInside = row.IsInside && column.IsInside;
                if (float.IsNaN(mosaic.Values[cell]) || (isInside && !float.IsNaN(heightM)))
                {
                    mosaic.Values[cell] = heightM;
                }
            }
        }
    }

    /// <summary>This form gives exactly the same height between equal ones, so that a lake stays flat.</summary>
    private static float Between(float fromM, float toM, float share) => fromM + (toM - fromM) * share;

    private static void PasteProjected(string path, TerrainFile mosaic)
    {
        var heightsM = TerrainFile.ReadDem(path, crs: null).ResampleOnto(mosaic.Layout, mosaic.Grid).Values;
        for (var cell = 0; cell < heightsM.Length; cell++)
        {
            if (!float.IsNaN(heightsM[cell]))
            {
                mosaic.Values[cell] = heightsM[cell];
            }
        }
    }

    /// <summary>Finds the mosaic's columns, or its rows, that a tile covers.</summary>
    private static List<Sample> Samples(int mosaicCount, int tileCount, Func<int, double> positionOnTile)
    {
        var samples = new List<Sample>();
        for (var index = 0; index < mosaicCount; index++)
        {
            var position = positionOnTile(index);
            if (position < -SeamCells || position > tileCount + SeamCells)
            {
                continue;
            }

            // Rounding keeps a point on a cell's centre from drawing on a neighbour, which may have no height.
            var fromFirstCentre = Math.Clamp(Math.Round(position - 0.5, digits: 3), 0, tileCount - 1);
            var before = (int)fromFirstCentre;
            var after = (int)Math.Ceiling(fromFirstCentre);
            var isInside = position >= 0 && position < tileCount;
            samples.Add(new Sample(index, before, after, (float)(fromFirstCentre - before), isInside));
        }
        return samples;
    }

    /// <summary>A column or row of the mosaic, which lies a share of the way between two of a tile's.</summary>
    private readonly record struct Sample(int Index, int Before, int After, float Share, bool IsInside);
}
