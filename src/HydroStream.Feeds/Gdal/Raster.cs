using System.Numerics;
using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>A rectangle of cells.</summary>
internal readonly record struct Window(int Column, int Row, int Width, int Height)
{
    public int Count => Width * Height;
}

/// <summary>An open raster in any format that GDAL reads.</summary>
internal sealed unsafe class Raster : IDisposable
{
    private readonly DatasetHandle _dataset;
    private readonly string _path;

    public Raster(string path)
    {
        (_path, _dataset) = (path, Native.Open(path, Native.OpenRaster, "a raster"));
        Span<double> t = stackalloc double[6];
        if (Bands == 0 || Native.GDALGetGeoTransform(_dataset, t) != 0 || t[1] * t[5] == 0 || t[2] != 0 || t[4] != 0)
        {
            Dispose();
            throw new InputException(
                $"{path}: the raster has no position, is rotated, or is cut short. Save it again with gdalwarp."
            );
        }
        var wkt = Native.Text(Native.GDALGetProjectionRef(_dataset));
        var placed =
            wkt.Length > 0
            && !wkt.StartsWith("LOCAL_CS", StringComparison.Ordinal)
            && !wkt.StartsWith("ENGCRS", StringComparison.Ordinal);
        Layout = new(
            Native.GDALGetRasterXSize(_dataset),
            Native.GDALGetRasterYSize(_dataset),
            t[0],
            t[1],
            t[3],
            t[5],
            placed ? new(wkt) : null
        );
    }

    public RasterLayout Layout { get; }

    public int Bands => Native.GDALGetRasterCount(_dataset);

    public string UnitText => Native.Text(Native.GDALGetRasterUnitType(Native.GDALGetRasterBand(_dataset, 1)));

    /// <summary>A window's values row by row, scaled as the file says, with NaN for no data.</summary>
    public float[] Read(Window window, int band = 1)
    {
        var values = new float[window.Count];
        Read(window, band, values, window.Width);
        return values;
    }

    /// <summary>The whole first band, laid out as <paramref name="grid"/>.</summary>
    public float[] Read(CellGrid grid)
    {
        var values = LargeArray.Filled(grid.Length, float.NaN);
        Read(new(0, 0, grid.Width, grid.Height), 1, values.AsSpan(grid.Cell(0, 0)), grid.Stride);
        return values;
    }

    public void Dispose() => _dataset.Dispose();

    /// <summary>Writes a GeoTIFF from rows that lie <paramref name="stride"/> values apart.</summary>
    /// <typeparam name="T">A byte is saved as one, and any other number as a float. NaN becomes <paramref name="noData"/>.</typeparam>
    public static void Write<T>(string path, RasterLayout layout, ReadOnlySpan<T> values, int stride, double noData)
        where T : unmanaged, INumberBase<T>
    {
        Native.Start();
        using var dataset = Native.GDALCreate(
            Native.GDALGetDriverByName("GTiff"),
            path,
            layout.Width,
            layout.Height,
            1,
            sizeof(T) == 1 ? Native.Byte : Native.Float32,
            null
        );
        Native.Require(!dataset.IsInvalid, path);
        var band = Native.GDALGetRasterBand(dataset, 1);
        Native.Require(
            Native.GDALSetGeoTransform(dataset, layout.GeoTransform) == 0
                && Native.GDALSetProjection(dataset, layout.Crs?.Wkt() ?? "") == 0
                && Native.GDALSetRasterNoDataValue(band, noData) == 0,
            path
        );
        var line = new float[layout.Width];
        for (var row = 0; row < layout.Height; row++)
        {
            ToFloats(values.Slice(row * stride, line.Length), line, (float)noData);
            fixed (float* data = line)
            {
                Native.Require(
                    Native.GDALRasterIO(band, 1, 0, row, line.Length, 1, data, line.Length, 1, Native.Float32, 0, 0)
                        == 0,
                    path
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToFloats<T>(ReadOnlySpan<T> values, Span<float> floats, float noData)
        where T : INumberBase<T>
    {
        for (var i = 0; i < values.Length; i++)
        {
            floats[i] = T.IsNaN(values[i]) ? noData : float.CreateTruncating(values[i]);
        }
    }

    private void Read(Window window, int bandNumber, Span<float> values, int stride)
    {
        var band = Native.GDALGetRasterBand(_dataset, bandNumber);
        fixed (float* data = values)
        {
            var (column, row, width, height) = window;
            if (
                Native.GDALRasterIO(
                    band,
                    0,
                    column,
                    row,
                    width,
                    height,
                    data,
                    width,
                    height,
                    Native.Float32,
                    0,
                    stride * sizeof(float)
                ) != 0
            )
            {
                throw new InputException($"{_path}: the file is damaged or still being written ({Native.LastError}).");
            }
        }
        var noData = Native.GDALGetRasterNoDataValue(band, out var hasNoData);
        var missing = hasNoData != 0 ? (float)noData : float.NaN;
        var (scale, offset) = (Native.GDALGetRasterScale(band, out _), Native.GDALGetRasterOffset(band, out _));
        for (var row = 0; row < window.Height; row++)
        {
            foreach (ref var value in values.Slice(row * stride, window.Width))
            {
                value = value == missing || Math.Abs(value) > 1e30 ? float.NaN : (float)(value * scale + offset);
            }
        }
    }
}
