namespace HydroStream.Feeds.Gdal;

internal sealed record Dimension(string Name, int Size);

/// <summary>An open NetCDF file, through GDAL's multidimensional API.</summary>
internal sealed unsafe class NetCdf : IDisposable
{
    private readonly DatasetHandle _dataset;
    private readonly GroupHandle _root;

    public NetCdf(string path)
    {
        _dataset = Native.Open(path, Native.OpenMultidimensional, "a NetCDF file");
        _root = Native.GDALDatasetGetRootGroup(_dataset);
        var names = Native.GDALGroupGetMDArrayNames(_root, ["SHOW_ALL=YES", null]);
        for (var name = names; name is not null && *name != 0; name++)
        {
            if (Native.GDALGroupOpenMDArray(_root, Native.Text(*name), 0) is { IsInvalid: false } array)
            {
                Variables.Add(new(path, Native.Text(*name), array));
            }
        }
        Native.CSLDestroy(names);

        // The classic format has no checksum, and its library reads zeros beyond the end of a file that is cut short.
        if (
            ClassicHeader.Bytes(path) is { } header
            && new FileInfo(path).Length < header + Variables.Sum(variable => variable.Bytes)
        )
        {
            Dispose();
            throw new InputException($"{path}: the file is cut short or still being written.");
        }
    }

    public List<NetCdfVariable> Variables { get; } = [];

    public NetCdfVariable? this[string name] => Variables.Find(variable => variable.Name == name);

    public void Dispose()
    {
        Variables.ForEach(variable => variable.Dispose());
        _root.Dispose();
        _dataset.Dispose();
    }

    /// <summary>Writes variables in order; one that is named after its only dimension defines that dimension.</summary>
    public static void Write(
        string path,
        params IEnumerable<(string Name, string Unit, string[] Dimensions, double[] Values)> variables
    )
    {
        Native.Start();
        using var dataset = Native.GDALCreateMultiDimensional(Native.GDALGetDriverByName("netCDF"), path, 0, 0);
        Native.Require(!dataset.IsInvalid, path);
        using var root = Native.GDALDatasetGetRootGroup(dataset);
        using TypeHandle doubles = Native.GDALExtendedDataTypeCreate(Native.Float64),
            floats = Native.GDALExtendedDataTypeCreate(Native.Float32);
        var dimensions = new Dictionary<string, (DimensionHandle Handle, nint Size)>();
        foreach (var (name, unit, names, values) in variables)
        {
            if (names is [var only] && only == name)
            {
                dimensions[name] = (
                    Native.GDALGroupCreateDimension(root, name, null, null, (ulong)values.Length, 0),
                    values.Length
                );
            }
            nint[] handles = [.. names.Select(dimension => dimensions[dimension].Handle.DangerousGetHandle())];
            nint[] sizes = [.. names.Select(dimension => dimensions[dimension].Size)];
            using var array = Native.GDALGroupCreateMDArray(
                root,
                name,
                (nuint)names.Length,
                handles,
                names.Length > 1 ? floats : doubles,
                0
            );
            Native.Require(
                !array.IsInvalid
                    && Native.GDALMDArraySetUnit(array, unit) != 0
                    && Native.GDALMDArrayWrite(array, new long[names.Length], sizes, 0, 0, doubles, values, 0, 0) != 0,
                path
            );
        }
        foreach (var (handle, _) in dimensions.Values)
        {
            handle.Dispose();
        }
    }
}

internal sealed unsafe class NetCdfVariable : IDisposable
{
    private const double DefaultFillFrom = 9e36;

    private readonly string _path;
    private readonly ArrayHandle _array;

    public NetCdfVariable(string path, string name, ArrayHandle array)
    {
        (_path, Name, _array) = (path, name, array);
        var dimensions = Native.GDALMDArrayGetDimensions(array, out var count);
        Dimensions = new Dimension[count];
        for (var i = 0; i < Dimensions.Length; i++)
        {
            Dimensions[i] = new(
                Native.Text(Native.GDALDimensionGetName(dimensions[i])),
                int.CreateSaturating(Native.GDALDimensionGetSize(dimensions[i]))
            );
        }
        Native.GDALReleaseDimensions(dimensions, count);
    }

    public string Name { get; }

    public Dimension[] Dimensions { get; }

    public string Unit => Native.Text(Native.GDALMDArrayGetUnit(_array));

    public double Bytes
    {
        get
        {
            using var type = Native.GDALMDArrayGetDataType(_array);
            return Dimensions.Aggregate((double)Native.GDALExtendedDataTypeGetSize(type), (bytes, d) => bytes * d.Size);
        }
    }

    public Crs? Crs()
    {
        using var crs = Native.GDALMDArrayGetSpatialRef(_array);
        return crs.IsInvalid || Gdal.Crs.WktOf(crs) is not { Length: > 0 } wkt ? null : new(wkt);
    }

    /// <summary>Empty when there is no such attribute.</summary>
    public string Attribute(string name)
    {
        using var attribute = Native.GDALMDArrayGetAttribute(_array, name);
        return attribute.IsInvalid ? "" : Native.Text(Native.GDALAttributeReadAsString(attribute));
    }

    public double[] Read() =>
        Read(new long[Dimensions.Length], [.. Dimensions.Select(dimension => (nint)dimension.Size)]);

    /// <summary>A box of values with the last dimension running fastest: unpacked, and NaN for no data.</summary>
    public double[] Read(long[] start, nint[] count)
    {
        var length = count.Aggregate(1.0, (product, size) => product * size);
        Limits.Check(
            _path,
            $"the number of values of {Name}",
            long.CreateSaturating(length),
            Limits.UnpackedBytes / sizeof(double),
            "Split the file by time."
        );
        var values = new double[(int)length];
        using var doubles = Native.GDALExtendedDataTypeCreate(Native.Float64);
        if (values.Length > 0 && Native.GDALMDArrayRead(_array, start, count, 0, 0, doubles, values, 0, 0) == 0)
        {
            throw new InputException(
                $"{_path}: {Name} cannot be read; the file is damaged or still being written ({Native.LastError})."
            );
        }
        var noData = Native.GDALMDArrayGetNoDataValueAsDouble(_array, out var hasNoData);
        var scale = Native.GDALMDArrayGetScale(_array, out var hasScale);
        var offset = Native.GDALMDArrayGetOffset(_array, out var hasOffset);
        var alsoMissing = double.TryParse(Attribute("missing_value"), out var missing) ? missing : double.NaN;
        foreach (ref var value in values.AsSpan())
        {
            value =
                (hasNoData != 0 && value == noData) || value == alsoMissing || Math.Abs(value) > DefaultFillFrom
                    ? double.NaN
                    : value * (hasScale != 0 ? scale : 1) + (hasOffset != 0 ? offset : 0);
        }
        return values;
    }

    public void Dispose() => _array.Dispose();
}
