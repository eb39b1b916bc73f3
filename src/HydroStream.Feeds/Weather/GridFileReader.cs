using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Grib;
using NodaTime;

namespace HydroStream.Feeds.Weather;

/// <summary>Reads files of weather grids, whatever their format, and averages them over a basin's units.</summary>
/// <param name="footprint">The basin.</param>
/// <param name="variable">The one variable to take, or null for all that the file names.</param>
/// <param name="options">The user's settings.</param>
internal sealed class GridFileReader(Footprint footprint, Quantity? variable, ReadOptions options)
{
    /// <summary>A file's format is recognised from this many of its first bytes.</summary>
    private const int HeadBytes = 256;

    private readonly FileTimePattern? _namePattern = options.TimeFromName is null
        ? null
        : new FileTimePattern(options.TimeFromName);
    private readonly CfReader _netCdfReader = new(footprint, variable, options);

    /// <summary>The model's orography under each unit, for files that do not hold it themselves.</summary>
    public float[]? OrographyM { get; init; }

    /// <summary>Files that may hold a triangular grid's coordinates, whatever their names and folders.</summary>
    public IReadOnlyList<string> CompanionFiles { get; init; } = [];

    public GribReading Grib { get; init; } = GribReading.Alone;

    /// <summary>Whether a file is a grid or a provider's saved reply, rather than a table.</summary>
    public static bool CanRead(string path)
    {
        var head = ReadHead(path);
        return IsNetCdf(head)
            || IsGrib(head)
            || ProviderJson.LooksLikeJson(head)
            || IsTiff(head)
            || Path.GetExtension(path) is ".asc" or ".nc" or ".zip" or ".json";
    }

    /// <summary>Reads a file's weather. A GRIB file that only describes the grid of other files has none.</summary>
    public List<WeatherField> Read(string path)
    {
        var fields = ReadAllFields(path);
        var weather = Orography.CorrectTemperatures(fields, footprint.UnitHeightsM, OrographyM);
        if (weather.Count == 0 && IsGrib(ReadHead(path)))
        {
            var isUnusedOrography = fields.Count > 0 && OrographyM is null && footprint.UnitHeightsM is not null;
            return isUnusedOrography
                ? throw new InputException($"{path}: it holds only the model's ground. Name it in `orography:`.")
                : [];
        }
        var wanted = weather.FindAll(field => variable is null || field.Variable == variable);
        if (wanted.Count == 0)
        {
            throw new InputException($"{path}: it holds no {variable?.DisplayName() ?? "weather"}. Narrow `path:`.");
        }
        return wanted.ConvertAll(field => field.EnsurePlausible(path));
    }

    /// <summary>Reads the orography from a GRIB or NetCDF file, or from a plain raster of metres.</summary>
    public float[] ReadOrography(string path)
    {
        var head = ReadHead(path);
        if (IsNetCdf(head) || IsGrib(head))
        {
            return Orography.FindHeightsM(ReadAllFields(path))
                ?? throw new InputException($"{path}: it holds no ground height or surface geopotential.");
        }
        using var raster = new Raster(path);
        var weights = footprint.WeightsOn(path, raster.Layout);
        return ReadUnitMeans(raster, Raster.FirstBand, weights, convert: heightM => heightM);
    }

    /// <summary>Gives the time in a file's name, which tells whether the file is due without opening it.</summary>
    public DateTimeOffset? TimeFromName(string path) =>
        _namePattern is { HasYear: true } ? ParseTime(path, _namePattern) : null;

    private DateTimeOffset ParseTime(string path, FileTimePattern pattern)
    {
        var clockTime = pattern.FindTime(path, preferLast: options.Stamp == IntervalEdge.End);
        var zone = options.Timezone ?? DateTimeZone.Utc;
        return zone.AtLeniently(LocalDateTime.FromDateTime(clockTime)).ToDateTimeOffset();
    }

    public static bool IsNetCdf(byte[] head)
    {
        var isClassic = head is [(byte)'C', (byte)'D', (byte)'F', < 10, ..];
        var isHdf5 = head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];
        return isClassic || isHdf5;
    }

    /// <summary>A bzip2 file is taken to hold GRIB.</summary>
    private static bool IsGrib(byte[] head) => GribFraming.IsGrib(head) || Archives.IsBzip2(head);

    /// <summary>TIFF has the number 42 and BigTIFF 43, in either byte order.</summary>
    private static bool IsTiff(byte[] head) =>
        head is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    private static bool IsZip(byte[] head) => head is [(byte)'P', (byte)'K', 3, 4, ..];

    private List<WeatherField> ReadAllFields(string path)
    {
        var head = ReadHead(path);
        if (head.Length == 0)
        {
            throw new InputException($"{path}: the file is empty or still being written.");
        }
        if (IsNetCdf(head))
        {
            DateTimeOffset? timeFromName = _namePattern is null ? null : ParseTime(path, _namePattern);
            return _netCdfReader.Read(path, timeFromName, mustHoldWeather: true);
        }
        if (IsZip(head))
        {
            return ReadZip(path);
        }
        if (IsGrib(head))
        {
            return ReadGrib(path);
        }
        if (ProviderJson.LooksLikeJson(head))
        {
            return OpenMeteoReply.Parse(path, TextFile.ReadBytes(path), footprint);
        }
        return ReadRaster(path);
    }

    private List<WeatherField> ReadGrib(string path)
    {
        if (options.Unit.Count > 0 || options.Scale is not null)
        {
            throw new InputException($"{path}: GRIB states its own units. Remove `unit:` and `scale:`.");
        }
        return Grib.Shared.Read(path, footprint, Grib.Others.Value, others =>
            GribReader.ReadForAll(path, ReadGribBytes(path), footprint, others, grid => FindCells(grid, path))
        );
    }

    private ScatteredGrid? FindCells(TriangularGrid grid, string path)
    {
        var coordinates = new CellCoordinates(grid);
        foreach (var file in CoordinateFiles.Near(path).Prepend(path).Concat(CompanionFiles))
        {
            try
            {
                if (IsGrib(ReadHead(file)))
                {
                    coordinates.TakeFrom(file, ReadGribBytes(file));
                }
            }
            catch (InputException)
            {
                // The file may be half written or no concern of ours, and a later one may have the coordinates.
                continue;
            }
            if (coordinates.Cells is { } cells)
            {
                return cells;
            }
        }
        return null;
    }

    private static ReadOnlyMemory<byte> ReadGribBytes(string path)
    {
        var fileBytes = new FileInfo(path).Length;
        InputLimits.Check(path, "its size in bytes", fileBytes, InputLimits.GribBytes, "Split it with grib_copy.");
        var contents = File.ReadAllBytes(path);
        return Archives.IsBzip2(contents) ? Archives.DecompressBzip2(path, new MemoryStream(contents)) : contents;
    }

    /// <summary>The Climate Data Store sends amounts and instants as two files in a zip, often named .nc.</summary>
    private List<WeatherField> ReadZip(string path)
    {
        var folder = Directory.CreateTempSubdirectory("hydrostream-unzip-");
        try
        {
            var fields = new List<WeatherField>();
            foreach (var file in Archives.Unzip(path, folder.FullName))
            {
                if (IsNetCdf(ReadHead(file.Path)))
                {
                    fields.AddRange(_netCdfReader.Read(file.Path, timeFromName: null, mustHoldWeather: false));
                }
            }
            return fields;
        }
        catch (InputException error) when (error is not GridMissesBasinException)
        {
            // The user knows the archive, not our temporary folder.
            throw new InputException(error.Message.Replace(folder.FullName, path), error);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A plain raster says neither what it holds nor when. Each band is one time step.</summary>
    private List<WeatherField> ReadRaster(string path)
    {
        using var raster = new Raster(path);
        var weights = footprint.WeightsOn(path, raster.Layout);
        if (variable is not { } quantity || _namePattern is null)
        {
            throw new InputException(
                $"{path}: the file does not say what it holds, or when. Set `variable:` and `time_from_name:`."
            );
        }
        var step = options.Interval ?? _namePattern.Resolution;
        var stamp = ParseTime(path, _namePattern);
        var firstStart = options.Stamp == IntervalEdge.End ? stamp - step : stamp;
        var unit = Units.FromOptions(quantity, options) ?? Units.Find(quantity, raster.UnitText);
        var converter = new GridValueConverter(quantity, unit, options.Scale, step);

        var fields = new List<WeatherField>();
        for (var i = 0; i < raster.BandCount; i++)
        {
            var start = firstStart + i * step;
            var end = firstStart + (i + 1) * step;
            var means = ReadUnitMeans(raster, Raster.FirstBand + i, weights, converter.Convert);
            fields.Add(new WeatherField(quantity, start, end, means));
        }
        return fields;
    }

    private static float[] ReadUnitMeans(Raster raster, int band, AreaWeights weights, Func<double, double> convert)
    {
        var values = raster.Read(weights.Window, band);
        return weights.UnitMeans<float>(values, columnStride: 1, rowStride: weights.Window.Width, convert);
    }

    public static byte[] ReadHead(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            var head = new byte[HeadBytes];
            var length = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            return head[..length];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be opened ({error.Message}).", error);
        }
    }
}
