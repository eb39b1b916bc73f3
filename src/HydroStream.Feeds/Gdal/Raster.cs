using System.Numerics;
using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>An open raster in any format that GDAL reads.</summary>
internal sealed unsafe class Raster : IDisposable
{
    public const int FirstBand = 1;

    /// <summary>A larger magnitude than this is a code for no data that the file did not declare.</summary>
    private const double NoDataThreshold = 1e30;

    private readonly DatasetHandle _dataset;
    private readonly string _path;

    public Raster(string path)
    {
        _path = path;
        _dataset = GdalApi.Open(path, GdalApi.OpenRaster, expected: "a raster");
        var layout = BandCount > 0 ? ReadLayout() : null;
        if (layout is null)
        {
            Dispose();
            throw new InputException(
                $"{path}: the raster has no position, is rotated, or is cut short. Save it again with gdalwarp."
            );
        }
        Layout = layout;
    }

    public RasterLayout Layout { get; }

    public int BandCount => GdalApi.GDALGetRasterCount(_dataset);

    public string UnitText =>
        GdalApi.ReadUtf8(GdalApi.GDALGetRasterUnitType(GdalApi.GDALGetRasterBand(_dataset, FirstBand)));

    /// <summary>Reads a window row by row, scaled as the file says and with NaN for no data.</summary>
    public float[] Read(RasterWindow window, int band = FirstBand)
    {
        var values = new float[window.CellCount];
        Read(window, band, values, window.Width);
        return values;
    }

    /// <summary>Reads the whole first band, laid out as <paramref name="grid"/>.</summary>
    public float[] Read(CellGrid grid)
    {
        var values = LargeArray.Filled(grid.Length, float.NaN);
        Read(RasterWindow.Whole(grid.Width, grid.Height), FirstBand, values.AsSpan(grid.Cell(0, 0)), grid.Stride);
        return values;
    }

    public void Dispose() => _dataset.Dispose();

    /// <summary>
    /// Writes a GeoTIFF from rows that lie <paramref name="stride"/> values apart. NaN is written as
    /// <paramref name="noData"/>.
    /// </summary>
    /// <typeparam name="T">Bytes are saved as bytes, and any other numbers as floats.</typeparam>
    public static void Write<T>(string path, RasterLayout layout, ReadOnlySpan<T> values, int stride, double noData)
        where T : unmanaged, INumberBase<T>
    {
        GdalApi.Initialise();
        var driver = GdalApi.GDALGetDriverByName("GTiff");
        var storedType = sizeof(T) == 1 ? GdalApi.Byte : GdalApi.Float32;
        using var dataset = GdalApi.GDALCreate(
            driver,
            path,
            layout.Width,
            layout.Height,
            bands: 1,
            storedType,
            options: null
        );
        GdalApi.RequireWritten(!dataset.IsInvalid, path);

        var band = GdalApi.GDALGetRasterBand(dataset, FirstBand);
        GdalApi.RequireWritten(GdalApi.GDALSetGeoTransform(dataset, layout.GeoTransform) == GdalApi.Success, path);
        GdalApi.RequireWritten(GdalApi.GDALSetProjection(dataset, layout.Crs?.ToWkt() ?? "") == GdalApi.Success, path);
        GdalApi.RequireWritten(GdalApi.GDALSetRasterNoDataValue(band, noData) == GdalApi.Success, path);

        var rowValues = new float[layout.Width];
        var rowBytes = layout.Width * sizeof(float);
        for (var row = 0; row < layout.Height; row++)
        {
            ToFloats(values.Slice(row * stride, layout.Width), rowValues, (float)noData);
            var window = new RasterWindow(Column: 0, row, layout.Width, Height: 1);
            fixed (float* buffer = rowValues)
            {
                var written = GdalApi.CopyWindow(band, write: true, window, buffer, GdalApi.Float32, rowBytes);
                GdalApi.RequireWritten(written, path);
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

    /// <summary>Returns null for a raster that has no position or is rotated.</summary>
    private RasterLayout? ReadLayout()
    {
        Span<double> geoTransform = stackalloc double[6];
        if (GdalApi.GDALGetGeoTransform(_dataset, geoTransform) != GdalApi.Success)
        {
            return null;
        }
        var dx = geoTransform[1];
        var dy = geoTransform[5];
        var isRotated = geoTransform[2] != 0 || geoTransform[4] != 0;
        if (dx * dy == 0 || isRotated)
        {
            return null;
        }
        var width = GdalApi.GDALGetRasterXSize(_dataset);
        var height = GdalApi.GDALGetRasterYSize(_dataset);
        return new RasterLayout(width, height, X0: geoTransform[0], dx, Y0: geoTransform[3], dy, ReadCrs());
    }

    /// <summary>A local or engineering system has no place on the globe, so it counts as none.</summary>
    private Crs? ReadCrs()
    {
        var wkt = GdalApi.ReadUtf8(GdalApi.GDALGetProjectionRef(_dataset));
        var isLocal =
            wkt.StartsWith("LOCAL_CS", StringComparison.Ordinal) || wkt.StartsWith("ENGCRS", StringComparison.Ordinal);
        return wkt.Length == 0 || isLocal ? null : new Crs(wkt);
    }

    private void Read(RasterWindow window, int bandNumber, Span<float> values, int stride)
    {
        var band = GdalApi.GDALGetRasterBand(_dataset, bandNumber);
        fixed (float* buffer = values)
        {
            var wasRead = GdalApi.CopyWindow(
                band,
                write: false,
                window,
                buffer,
                GdalApi.Float32,
                stride * sizeof(float)
            );
            if (!wasRead)
            {
                throw new InputException($"{_path}: the file is damaged or still being written ({GdalApi.LastError}).");
            }
        }

        var statedNoData = GdalApi.GDALGetRasterNoDataValue(band, out var hasNoData);
        var noData = hasNoData != 0 ? (float)statedNoData : float.NaN;
        var scale = GdalApi.GDALGetRasterScale(band, out _);
        var offset = GdalApi.GDALGetRasterOffset(band, out _);
        for (var row = 0; row < window.Height; row++)
        {
            foreach (ref var value in values.Slice(row * stride, window.Width))
            {
                var isNoData = value == noData || Math.Abs(value) > NoDataThreshold;
                value = isNoData ? float.NaN : (float)(value * scale + offset);
            }
        }
    }
}
