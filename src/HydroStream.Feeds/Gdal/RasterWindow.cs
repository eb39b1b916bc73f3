namespace HydroStream.Feeds.Gdal;

/// <summary>A rectangle of a raster's cells, from the given column and row on.</summary>
internal readonly record struct RasterWindow(int Column, int Row, int Width, int Height)
{
    public int CellCount => Width * Height;

    public static RasterWindow Whole(int width, int height) => new(Column: 0, Row: 0, width, height);
}
