using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Tables;
using NodaTime;

namespace HydroStream.Feeds.Weather;

/// <summary>Reads files of weather grids, whatever their format, and reduces them to a basin's units.</summary>
/// <param name="footprint">The basin.</param>
/// <param name="variable">The one variable to take; null for all that the file names.</param>
/// <param name="options">The user's settings.</param>
internal sealed class GridFiles(Footprint footprint, Quantity? variable, ReadOptions options)
{
    private readonly NamePattern? _pattern = options.TimeFromName is null ? null : new(options.TimeFromName);

    /// <summary>The model's ground under each unit, for files that do not hold it themselves.</summary>
    public float[]? GroundM { get; init; }

    /// <summary>Whether a file is a grid or a provider's reply, rather than a table.</summary>
    public static bool Holds(string path) =>
        Head(path) is var head
        && (
            IsNetCdf(head)
            || GribFraming.IsGrib(head)
            || Archives.IsBzip2(head)
            || Json.Looks(head)
            || head is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..]
            || Path.GetExtension(path) is ".asc" or ".nc" or ".zip" or ".json"
        );

    public List<WeatherField> Read(string path)
    {
        var fields = Ground
            .Adjust(ReadAll(path), GroundM, footprint.UnitHeightsM)
            .FindAll(field => variable is null || field.Variable == variable);
        return fields.Count > 0
            ? fields.ConvertAll(field => field.Checked(path))
            : throw new InputException($"{path}: it holds no {variable?.Word() ?? "weather"}. Narrow `path:`.");
    }

    /// <summary>The ground height in a GRIB or NetCDF file, or in a plain raster of metres.</summary>
    public float[] ReadGround(string path)
    {
        if (Head(path) is var head && (IsNetCdf(head) || GribFraming.IsGrib(head) || Archives.IsBzip2(head)))
        {
            return Ground.HeightsM(ReadAll(path))
                ?? throw new InputException($"{path}: it holds no ground height or surface geopotential.");
        }
        using var raster = new Raster(path);
        var weights = footprint.On(path, raster.Layout);
        return weights.Reduce<float>(raster.Read(weights.Window), 1, weights.Window.Width, m => m);
    }

    /// <summary>The time in a file's name, which tells without opening it whether the file is due yet.</summary>
    public DateTimeOffset? NamedTime(string path) => _pattern is { HasYear: true } ? NamedTime(path, _pattern) : null;

    private DateTimeOffset NamedTime(string path, NamePattern pattern) =>
        (options.Timezone ?? DateTimeZone.Utc)
            .AtLeniently(LocalDateTime.FromDateTime(pattern.Find(path, last: options.Stamp == StampMarks.End)))
            .ToDateTimeOffset();

    private static bool IsNetCdf(byte[] head) =>
        head is [(byte)'C', (byte)'D', (byte)'F', < 10, ..] or [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    private List<WeatherField> ReadAll(string path) =>
        Head(path) switch
        {
            [] => throw new InputException($"{path}: the file is empty or still being written."),
            var head when IsNetCdf(head) => CfGrids.Read(
                path,
                footprint,
                variable,
                options,
                _pattern is null ? null : NamedTime(path, _pattern)
            ),
            [(byte)'P', (byte)'K', 3, 4, ..] => ReadZip(path),
            var head when Archives.IsBzip2(head) || GribFraming.IsGrib(head) => ReadGrib(path, Archives.IsBzip2(head)),
            var head when Json.Looks(head) => OpenMeteo.Parse(path, TextFile.ReadBytes(path), footprint),
            _ => ReadRaster(path),
        };

    private List<WeatherField> ReadGrib(string path, bool packed)
    {
        if (options.Unit.Count > 0 || options.Scale is not null)
        {
            throw new InputException($"{path}: GRIB states its own units. Remove `unit:` and `scale:`.");
        }
        Limits.Check(
            path,
            "its size in bytes",
            new FileInfo(path).Length,
            Limits.GribBytes,
            "Split it with grib_copy."
        );
        var bytes = File.ReadAllBytes(path);
        return GribFields.Read(path, packed ? Archives.Bunzip(path, new MemoryStream(bytes)) : bytes, footprint);
    }

    /// <summary>The Climate Data Store sends amounts and instants as two files in one archive, often named .nc.</summary>
    private List<WeatherField> ReadZip(string path)
    {
        var folder = Directory.CreateTempSubdirectory("hydrostream-unzip-");
        try
        {
            return
            [
                .. Archives
                    .Unzip(path, folder.FullName)
                    .Where(file => IsNetCdf(Head(file.Path)))
                    .SelectMany(file => CfGrids.Read(file.Path, footprint, variable, options, null, required: false)),
            ];
        }
        catch (InputException error) when (error is not GridMissesBasinException)
        {
            throw new InputException(error.Message.Replace(folder.FullName, path), error);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A plain raster says neither what it holds nor when. Further bands are further steps.</summary>
    private List<WeatherField> ReadRaster(string path)
    {
        using var raster = new Raster(path);
        var weights = footprint.On(path, raster.Layout);
        if (variable is not { } held || _pattern is null)
        {
            throw new InputException(
                $"{path}: the file does not say what it holds, or when. Set `variable:` and `time_from_name:`."
            );
        }
        var step = options.Interval ?? _pattern.Resolution;
        var first = NamedTime(path, _pattern) - (options.Stamp == StampMarks.End ? step : TimeSpan.Zero);
        var convert = AreaWeights.Converter(
            held,
            Units.Chosen(held, options) ?? Units.Find(held, raster.UnitText),
            options.Scale,
            step
        );
        return
        [
            .. Enumerable
                .Range(0, raster.Bands)
                .Select(band => new WeatherField(
                    held,
                    first + band * step,
                    first + (band + 1) * step,
                    weights.Reduce<float>(raster.Read(weights.Window, band + 1), 1, weights.Window.Width, convert)
                )),
        ];
    }

    private static byte[] Head(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            var head = new byte[256];
            return head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be opened ({error.Message}).", error);
        }
    }
}
