namespace HydroStream.Feeds.Gdal;

/// <summary>An open NetCDF file, read through GDAL's multidimensional API.</summary>
internal sealed unsafe class NetCdf : IDisposable
{
    private readonly DatasetHandle _dataset;
    private readonly GroupHandle _root;

    public NetCdf(string path)
    {
        _dataset = GdalApi.Open(path, GdalApi.OpenMultidimensional, expected: "a NetCDF file");
        _root = GdalApi.GDALDatasetGetRootGroup(_dataset);
        Variables = OpenVariables(path, _root);
        if (IsTruncated(path))
        {
            Dispose();
            throw new InputException($"{path}: the file is cut short or still being written.");
        }
    }

    public List<NetCdfVariable> Variables { get; }

    public NetCdfVariable? this[string name] => Variables.Find(variable => variable.Name == name);

    /// <summary>Reads a global attribute. Returns an empty string when there is none of that name.</summary>
    public string Attribute(string name)
    {
        using var attribute = GdalApi.GDALGroupGetAttribute(_root, name);
        return attribute.IsInvalid ? "" : GdalApi.ReadUtf8(GdalApi.GDALAttributeReadAsString(attribute));
    }

    public void Dispose()
    {
        Variables.ForEach(variable => variable.Dispose());
        _root.Dispose();
        _dataset.Dispose();
    }

    /// <summary>Writes a file. A coordinate variable must come before the variables that use its dimension.</summary>
    public static void Write(string path, params IEnumerable<NetCdfArray> variables)
    {
        GdalApi.Initialise();
        var driver = GdalApi.GDALGetDriverByName("netCDF");
        using var dataset = GdalApi.GDALCreateMultiDimensional(driver, path, groupOptions: 0, options: 0);
        GdalApi.RequireWritten(!dataset.IsInvalid, path);
        using var root = GdalApi.GDALDatasetGetRootGroup(dataset);
        var dimensions = new Dictionary<string, DimensionHandle>();
        foreach (var variable in variables)
        {
            if (variable.IsCoordinate)
            {
                dimensions[variable.Name] = GdalApi.GDALGroupCreateDimension(
                    root,
                    variable.Name,
                    type: null,
                    direction: null,
                    (ulong)variable.Values.Length,
                    options: 0
                );
            }
            var handles = Array.ConvertAll(variable.Dimensions, name => dimensions[name].DangerousGetHandle());
            WriteVariable(path, root, variable, handles);
        }
        foreach (var dimension in dimensions.Values)
        {
            dimension.Dispose();
        }
    }

    private static void WriteVariable(string path, GroupHandle root, NetCdfArray variable, nint[] dimensions)
    {
        var rank = dimensions.Length;
        using var storedType = GdalApi.GDALExtendedDataTypeCreate(rank > 1 ? GdalApi.Float32 : GdalApi.Float64);
        using var array = GdalApi.GDALGroupCreateMDArray(
            root,
            variable.Name,
            (nuint)rank,
            dimensions,
            storedType,
            options: 0
        );
        GdalApi.RequireWritten(!array.IsInvalid, path);
        GdalApi.RequireWritten(GdalApi.GDALMDArraySetUnit(array, variable.Unit) != 0, path);

        var start = new long[rank];
        var sizes = Array.ConvertAll(dimensions, dimension => (nint)GdalApi.GDALDimensionGetSize(dimension));
        using var bufferType = GdalApi.GDALExtendedDataTypeCreate(GdalApi.Float64);
        var written = GdalApi.GDALMDArrayWrite(
            array,
            start,
            sizes,
            step: 0,
            stride: 0,
            bufferType,
            variable.Values,
            allocation: 0,
            allocated: 0
        );
        GdalApi.RequireWritten(written != 0, path);
    }

    private static List<NetCdfVariable> OpenVariables(string path, GroupHandle root)
    {
        var variables = new List<NetCdfVariable>();
        var names = GdalApi.GDALGroupGetMDArrayNames(root, ["SHOW_ALL=YES", null]);

        // The list ends at a null pointer, and an empty list may itself be null.
        for (var i = 0; names is not null && names[i] != 0; i++)
        {
            var name = GdalApi.ReadUtf8(names[i]);
            var array = GdalApi.GDALGroupOpenMDArray(root, name, options: 0);
            if (!array.IsInvalid)
            {
                variables.Add(new NetCdfVariable(path, name, array));
            }
        }
        GdalApi.CSLDestroy(names);
        return variables;
    }

    /// <summary>The classic format has no checksum, and its library reads zeros beyond the end of a file.</summary>
    private bool IsTruncated(string path)
    {
        if (NetCdfClassicHeader.MeasureBytes(path) is not { } headerBytes)
        {
            return false;
        }
        var dataBytes = Variables.Sum(variable => variable.MeasureBytes());
        return new FileInfo(path).Length < headerBytes + dataBytes;
    }
}
