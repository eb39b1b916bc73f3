namespace HydroStream.Feeds.Gdal;

/// <summary>One of the dimensions along which a NetCDF variable varies.</summary>
internal sealed record NetCdfDimension(string Name, int Size);

/// <summary>A variable of an open NetCDF file, whose values and attributes are read on demand.</summary>
internal sealed unsafe class NetCdfVariable : IDisposable
{
    /// <summary>NetCDF's default fill value, which a file need not declare, lies just above this.</summary>
    private const double DefaultFillThreshold = 9e36;

    private readonly string _path;
    private readonly ArrayHandle _array;

    public NetCdfVariable(string path, string name, ArrayHandle array)
    {
        _path = path;
        _array = array;
        Name = name;
        Dimensions = ReadDimensions(array);
    }

    public string Name { get; }

    public NetCdfDimension[] Dimensions { get; }

    public string Unit => GdalApi.ReadUtf8(GdalApi.GDALMDArrayGetUnit(_array));

    /// <summary>The size of all its values, uncompressed.</summary>
    public double MeasureBytes()
    {
        using var type = GdalApi.GDALMDArrayGetDataType(_array);
        double bytes = GdalApi.GDALExtendedDataTypeGetSize(type);
        foreach (var dimension in Dimensions)
        {
            bytes *= dimension.Size;
        }
        return bytes;
    }

    /// <summary>Returns null when the file states no coordinate system for this variable.</summary>
    public Crs? ReadCrs()
    {
        using var crs = GdalApi.GDALMDArrayGetSpatialRef(_array);
        var wkt = crs.IsInvalid ? "" : Crs.WktOf(crs);
        return wkt.Length > 0 ? new Crs(wkt) : null;
    }

    /// <summary>Returns an empty string when there is no such attribute.</summary>
    public string Attribute(string name)
    {
        using var attribute = GdalApi.GDALMDArrayGetAttribute(_array, name);
        return attribute.IsInvalid ? "" : GdalApi.ReadUtf8(GdalApi.GDALAttributeReadAsString(attribute));
    }

    public double[] Read()
    {
        var start = new long[Dimensions.Length];
        var count = Array.ConvertAll(Dimensions, dimension => (nint)dimension.Size);
        return Read(start, count);
    }

    /// <summary>Reads a box of values, unpacked and with NaN for no data. The last dimension runs fastest.</summary>
    public double[] Read(long[] start, nint[] count)
    {
        var length = count.Aggregate(1.0, (product, size) => product * size);
        InputLimits.Check(
            _path,
            $"the number of values of {Name}",
            long.CreateSaturating(length),
            InputLimits.UnpackedBytes / sizeof(double),
            "Split the file by time."
        );
        var values = new double[(int)length];
        if (values.Length > 0)
        {
            ReadPacked(start, count, values);
        }
        Unpack(values);
        return values;
    }

    public void Dispose() => _array.Dispose();

    private static NetCdfDimension[] ReadDimensions(ArrayHandle array)
    {
        var handles = GdalApi.GDALMDArrayGetDimensions(array, out var count);
        var dimensions = new NetCdfDimension[count];
        for (var i = 0; i < dimensions.Length; i++)
        {
            var name = GdalApi.ReadUtf8(GdalApi.GDALDimensionGetName(handles[i]));
            var size = int.CreateSaturating(GdalApi.GDALDimensionGetSize(handles[i]));
            dimensions[i] = new NetCdfDimension(name, size);
        }
        GdalApi.GDALReleaseDimensions(handles, count);
        return dimensions;
    }

    private void ReadPacked(long[] start, nint[] count, double[] values)
    {
        using var bufferType = GdalApi.GDALExtendedDataTypeCreate(GdalApi.Float64);
        var succeeded = GdalApi.GDALMDArrayRead(
            _array,
            start,
            count,
            step: 0,
            stride: 0,
            bufferType,
            values,
            allocation: 0,
            allocated: 0
        );
        if (succeeded == 0)
        {
            throw new InputException(
                $"{_path}: {Name} cannot be read; the file is damaged or still being written ({GdalApi.LastError})."
            );
        }
    }

    /// <summary>Applies the variable's scale and offset, and turns every code for no data into NaN.</summary>
    private void Unpack(Span<double> values)
    {
        var statedFill = GdalApi.GDALMDArrayGetNoDataValueAsDouble(_array, out var hasFill);
        var statedScale = GdalApi.GDALMDArrayGetScale(_array, out var hasScale);
        var statedOffset = GdalApi.GDALMDArrayGetOffset(_array, out var hasOffset);
        var fill = hasFill != 0 ? statedFill : double.NaN;
        var scale = hasScale != 0 ? statedScale : 1;
        var offset = hasOffset != 0 ? statedOffset : 0;
        var missing = double.TryParse(Attribute("missing_value"), out var statedMissing) ? statedMissing : double.NaN;
        foreach (ref var value in values)
        {
            var isNoData = value == fill || value == missing || Math.Abs(value) > DefaultFillThreshold;
            value = isNoData ? double.NaN : value * scale + offset;
        }
    }
}
