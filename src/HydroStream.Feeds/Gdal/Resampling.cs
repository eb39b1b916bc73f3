using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>Reads a raster between the centres of its cells, by bilinear interpolation.</summary>
internal static class Resampling
{
    /// <summary>Points are transformed in batches of about this many, which bounds the memory needed.</summary>
    private const int CellsPerBatch = 1_000_000;

    /// <summary>
    /// Gives the source's values at the centres of another grid's cells, and NaN where it has none. A grid with no
    /// coordinate system is taken to share the other's.
    /// </summary>
    public static TerrainFile ResampleOnto(this TerrainFile source, RasterLayout layout, CellGrid grid)
    {
        var values = new float[grid.Length];
        Array.Fill(values, float.NaN);
        var rowsPerBatch = Math.Max(CellsPerBatch / grid.Width, 1);
        foreach (var rows in Enumerable.Range(0, grid.Height).Chunk(rowsPerBatch))
        {
            var centres = CellCentres(layout, rows, grid.Width);
            if (layout.Crs is not null && source.Layout.Crs is not null)
            {
                centres = Crs.Transform(layout.Crs, source.Layout.Crs, centres);
            }
            foreach (var (i, centre) in centres.Index())
            {
                var cell = grid.Cell(i % grid.Width, rows[i / grid.Width]);
                values[cell] = source.InterpolateAt(centre.X, centre.Y);
            }
        }
        return new TerrainFile(source.Path, layout, grid, values);
    }

    /// <summary>Gives the value at a point in the source's own coordinates, or NaN outside it.</summary>
    public static float InterpolateAt(this TerrainFile source, double x, double y)
    {
        var position = source.Layout.ToRasterPosition(x, y);
        if (!source.Layout.Contains(position.Column, position.Row))
        {
            return float.NaN;
        }
        var column = FromFirstCentre(position.Column, source.Grid.Width);
        var row = FromFirstCentre(position.Row, source.Grid.Height);
        var above = InterpolateInRow(source, column, (int)row);
        var below = InterpolateInRow(source, column, (int)Math.Ceiling(row));
        return (float)double.Lerp(above, below, row % 1);
    }

    private static IEnumerable<MapPoint> CellCentres(RasterLayout layout, int[] rows, int width)
    {
        foreach (var row in rows)
        {
            for (var column = 0; column < width; column++)
            {
                yield return layout.CellCentre(column, row);
            }
        }
    }

    /// <summary>Rounding keeps a point on a cell's centre from drawing on a neighbour, which may be NaN.</summary>
    private static double FromFirstCentre(double position, int cellCount) =>
        Math.Clamp(Math.Round(position - 0.5, digits: 6), 0, cellCount - 1);

    private static double InterpolateInRow(TerrainFile source, double column, int row)
    {
        var left = source.Values[source.Grid.Cell((int)column, row)];
        var right = source.Values[source.Grid.Cell((int)Math.Ceiling(column), row)];
        return double.Lerp(left, right, column % 1);
    }
}
