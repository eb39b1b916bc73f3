namespace HydroStream.Feeds.Weather;

/// <summary>Decodes a file for one basin and some others, and returns the fields of each that it suits.</summary>
internal delegate Dictionary<Footprint, List<WeatherField>> GribDecoding(List<Footprint> others);

/// <summary>A basin's way to the fields that basins share.</summary>
/// <param name="Shared">The fields.</param>
/// <param name="Others">The other basins that read the same files.</param>
internal sealed record GribReading(SharedGribFields Shared, Lazy<List<Footprint>> Others)
{
    public static GribReading Alone => new(new SharedGribFields(), new Lazy<List<Footprint>>([]));
}

/// <summary>
/// Lets basins that read the same GRIB files decode each field once. The first to read a file averages it over the
/// others too, and their fields wait here until they ask.
/// </summary>
internal sealed class SharedGribFields
{
    /// <summary>
    /// A run of 5,000 fields then waits in about 200 MB. Further basins decode it again, in such groups.
    /// </summary>
    private const int MostSharedUnits = 10_000;

    /// <summary>A long archive is shared only up to this many values.</summary>
    private const long MostWaitingValues = 60_000_000;

    /// <summary>A field takes as much memory beside its values as this many values do.</summary>
    private const int ValuesOfOverhead = 40;

    /// <summary>A basin that has not asked by then has the file already, or is read by another process.</summary>
    private const long KeptMs = 30 * 60_000;

    private readonly Lock _lock = new();
    private readonly OrderedDictionary<FileIdentity, DecodedFile> _files = [];
    private long _waitingValues;

    /// <summary>The basin's fields, if another basin has decoded the file. Each gets them once.</summary>
    public List<WeatherField>? Take(string path, Footprint footprint)
    {
        lock (_lock)
        {
            if (
                _files.Count == 0
                || !_files.TryGetValue(FileIdentity.Of(path), out var file)
                || !file.Waiting.Remove(footprint, out var fields)
            )
            {
                return null;
            }
            _waitingValues -= SizeOf(fields);
            return fields;
        }
    }

    public List<WeatherField> Read(string path, Footprint footprint, List<Footprint> others, GribDecoding decode)
    {
        if (others.Count == 0)
        {
            return decode([])[footprint];
        }

        // The library decodes one field at a time in any case, so holding the lock meanwhile costs nothing.
        lock (_lock)
        {
            if (Take(path, footprint) is { } decoded)
            {
                return decoded;
            }
            ForgetOldFiles();
            var identity = FileIdentity.Of(path);
            _files.TryAdd(identity, new DecodedFile(Environment.TickCount64));
            var file = _files[identity];
            file.Served.Add(footprint);

            var fieldsByBasin = decode(NextGroup(others.Where(other => !file.Served.Contains(other))));
            foreach (var (other, fields) in fieldsByBasin.Where(entry => entry.Key != footprint))
            {
                file.Served.Add(other);
                file.Waiting[other] = fields;
                _waitingValues += SizeOf(fields);
            }
            return fieldsByBasin[footprint];
        }
    }

    private static long SizeOf(List<WeatherField> fields) =>
        fields.Sum(field => (long)field.Values.Length + ValuesOfOverhead);

    private List<Footprint> NextGroup(IEnumerable<Footprint> unserved)
    {
        var group = new List<Footprint>();
        var units = 0;
        foreach (var footprint in unserved)
        {
            units += footprint.UnitCount + ValuesOfOverhead;
            if (units > MostSharedUnits || _waitingValues > MostWaitingValues)
            {
                break;
            }
            group.Add(footprint);
        }
        return group;
    }

    private void ForgetOldFiles()
    {
        while (
            _files.Count > 0
            && _files.GetAt(0).Value is var oldest
            && Environment.TickCount64 - oldest.DecodedAtMs > KeptMs
        )
        {
            _waitingValues -= oldest.Waiting.Values.Sum(SizeOf);
            _files.RemoveAt(0);
        }
    }

    private readonly record struct FileIdentity(string Path, long Length, DateTime Written)
    {
        public static FileIdentity Of(string path) =>
            new FileInfo(path) is { Exists: true } file
                ? new(file.FullName, file.Length, file.LastWriteTimeUtc)
                : default;
    }

    private sealed record DecodedFile(long DecodedAtMs)
    {
        /// <summary>The basins for which the file has been decoded, whether or not they have asked yet.</summary>
        public HashSet<Footprint> Served { get; } = [];

        public Dictionary<Footprint, List<WeatherField>> Waiting { get; } = [];
    }
}
