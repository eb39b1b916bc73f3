using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

internal static class Resampling
{
    /// <summary>The raster's values at the centres of another grid's cells, bilinear; NaN where it has none. A grid with no coordinate system is taken to share the other's.</summary>
    public static TerrainFile Onto(this TerrainFile source, RasterLayout layout, CellGrid grid)
    {
        var values = new float[grid.Length];
        Array.Fill(values, float.NaN);
        foreach (var rows in Enumerable.Range(0, grid.Height).Chunk(Math.Max(1_000_000 / grid.Width, 1)))
        {
            var centres = rows.SelectMany(row =>
                Enumerable.Range(0, grid.Width).Select(column => layout.At(column + 0.5, row + 0.5))
            );
            foreach (
                var (i, (x, y)) in (
                    layout.Crs is { } from && source.Layout.Crs is { } to ? Crs.Transform(from, to, centres) : centres
                ).Index()
            )
            {
                values[grid.Cell(i % grid.Width, rows[0] + i / grid.Width)] = source.Sample(x, y);
            }
        }
        return new(source.Path, layout, grid, values);
    }

    public static float Sample(this TerrainFile source, double x, double y)
    {
        var (column, row) = source.Layout.Position(x, y);
        if (!source.Layout.Contains(column, row))
        {
            return float.NaN;
        }
        (column, row) = (
            Math.Clamp(Math.Round(column - 0.5, 6), 0, source.Grid.Width - 1),
            Math.Clamp(Math.Round(row - 0.5, 6), 0, source.Grid.Height - 1)
        );
        double Along(int line) =>
            double.Lerp(
                source.Values[source.Grid.Cell((int)column, line)],
                source.Values[source.Grid.Cell((int)Math.Ceiling(column), line)],
                column % 1
            );
        return (float)double.Lerp(Along((int)row), Along((int)Math.Ceiling(row)), row % 1);
    }
}
