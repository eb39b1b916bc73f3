using System.Collections.Concurrent;
using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Weather;

/// <summary>Downloads the fields that we need from a weather model's runs, and averages them over a basin.</summary>
internal sealed class WeatherModelClient(WeatherModel model, Uri root, HttpFetcher http, DownloadCache cache)
{
    private const int MaxConnections = 4;

    /// <summary>Every member must have precipitation and temperature.</summary>
    private const int VariablesPerMember = 2;

    private readonly CoordinateDownloads _coordinates = new(model, root, http, cache.Grids);

    /// <summary>The address of one file of an arbitrary run identifies the model in the cache.</summary>
    private readonly string _origin = $"{root}{model.FilesOf(run: default, hours: 1, members: 1)[^1].Path}";

    public GribReading Grib { get; init; } = GribReading.Alone;

    /// <summary>Fetches a run's first hours, or returns null while any of their files is not yet published.</summary>
    public async Task<List<WeatherField>?> FetchRun(
        Hour run,
        int hours,
        int members,
        Footprint footprint,
        CancellationToken cancellation
    )
    {
        var files = model.FilesOf(run, hours, members);
        using var hold = cache.Hold(CacheGroup(run));
        var cachedPaths = new ConcurrentDictionary<RunFile, string>();
        var samples = new Dictionary<RunFile, List<WeatherField>>();
        try
        {
            // The last file is published last, so one request shows whether the run is complete.
            await FetchFile(run, files[^1], members, cachedPaths, cancellation);

            // One or two files show whether the model covers the basin, before the whole run is downloaded.
            if (await HasOnlyGaps(files[^1]) && await HasOnlyGaps(files.First(file => !file.IsOptional)))
            {
                throw NoDataError();
            }
            var parallel = new ParallelOptions
            {
                MaxDegreeOfParallelism = MaxConnections,
                CancellationToken = cancellation,
            };
            using var progress = WorkProgress.Of("Fetching the weather forecast", files.Count);
            await Parallel.ForEachAsync(files, parallel, async (file, stop) =>
            {
                await FetchFile(run, file, members, cachedPaths, stop);
                progress.Advance();
            });
        }
        catch (NotPublishedException)
        {
            return null;
        }

        var fields = new List<WeatherField>();
        foreach (var file in files)
        {
            if (cachedPaths.TryGetValue(file, out var path))
            {
                fields.AddRange(
                    samples.GetValueOrDefault(file) ?? await ReadFile(run, file, path, footprint, cancellation)
                );
            }
        }
        var weather = Orography.CorrectTemperatures(fields, footprint.UnitHeightsM);
        CheckComplete(run, files[^1].LeadHours, members, weather);
        return weather;

        async Task<bool> HasOnlyGaps(RunFile file)
        {
            await FetchFile(run, file, members, cachedPaths, cancellation);
            var sample = await ReadFile(run, file, cachedPaths[file], footprint, cancellation);
            samples[file] = sample;
            return sample.Count > 0 && sample.TrueForAll(field => field.IsGap);
        }
    }

    /// <summary>Lists the runs of which the cache holds any download.</summary>
    public List<Hour> CachedRuns() => cache.RunsOf(_origin);

    /// <summary>Removes a run's raw downloads, as soon as no basin is reading them.</summary>
    public void Discard(Hour run) => cache.Remove(CacheGroup(run));

    private DownloadGroup CacheGroup(Hour run) => new(_origin, run);

    private GridMissesBasinException NoDataError() =>
        new($"{root.WithoutSecrets()}: the model has no data over this basin. Use a provider that covers it.");

    private async ValueTask FetchFile(
        Hour run,
        RunFile file,
        int members,
        ConcurrentDictionary<RunFile, string> cachedPaths,
        CancellationToken cancellation
    )
    {
        // What is downloaded of a file with several members depends on how many are wanted.
        var membersInKey = file.Member is null ? members : 0;
        var key = $"{root}{file.Path}#{membersInKey}";
        try
        {
            cachedPaths[file] = await cache.GetOrDownload(
                CacheGroup(run),
                key,
                () => Download(file, members, cancellation),
                cancellation
            );
        }
        catch (NotPublishedException) when (file.IsOptional)
        {
            // The run is complete without it.
        }
    }

    private async Task<ReadOnlyMemory<byte>> Download(RunFile file, int members, CancellationToken cancellation)
    {
        var url = root.AppendPath(file.Path);
        if (file.IndexPath is null)
        {
            return await http.Get(url, GribDownload.Unpack, cancellation);
        }
        var ranges = await http.Get(
            root.AppendPath(file.IndexPath),
            (source, index) => NeededRanges(source, index, file, members),
            cancellation
        );
        return await http.Get(url, GribDownload.Unpack, cancellation, ranges);
    }

    private List<ByteRange> NeededRanges(string source, byte[] index, RunFile file, int members)
    {
        // Of several totals for one member, the shortest is enough.
        var needed = model
            .ParseIndex(source, TextFile.Decode(index))
            .Where(entry => entry.Member < members && IsNeeded(entry.Variable, file))
            .OrderBy(entry => entry.AccumulationHours)
            .DistinctBy(entry => (entry.Variable, entry.Member))
            .ToList();
        var hasPrecipitation = needed.Exists(entry => entry.Variable == Quantity.Precipitation);
        var isUsableFirstStep = file.LeadHours == 0 && needed.Count > 0;
        if (hasPrecipitation || isUsableFirstStep)
        {
            return [.. needed.Select(entry => entry.Bytes).Distinct().OrderBy(range => range.First)];
        }
        if (file.IsOptional)
        {
            throw new NotPublishedException(source);
        }
        throw new InputException($"{source}: the index lists no precipitation.");
    }

    /// <summary>The orography does not change, so it is taken from the first step alone.</summary>
    private static bool IsNeeded(Quantity variable, RunFile file) =>
        variable switch
        {
            Quantity.Level => file is { LeadHours: 0, Member: 0 },
            Quantity.Precipitation => file.LeadHours > 0,
            _ => true,
        };

    private async Task<List<WeatherField>> ReadFile(
        Hour run,
        RunFile file,
        string path,
        Footprint footprint,
        CancellationToken cancellation
    )
    {
        try
        {
            var source = root.AppendPath(file.Path).WithoutSecrets();
            var fields = Grib.Shared.Take(path, footprint) ?? await Decode(source);
            var isOfAnotherRun = fields.Exists(field => field.Variable != Quantity.Level && field.Run != run.Start);
            if (isOfAnotherRun)
            {
                throw new InputException(
                    $"{source}: the file belongs to the run of {fields[0].Run?.ToIso()}, not {run}."
                );
            }
            return fields.ConvertAll(field =>
                field.EnsurePlausible(source) with
                {
                    Member = file.Member ?? field.Member,
                }
            );
        }
        catch (FileNotFoundException error)
        {
            throw new ProviderException(
                $"{root.WithoutSecrets()}: a file of the run of {run} must be fetched again.",
                error
            );
        }
        catch (InputException error) when (error is not GridMissesBasinException)
        {
            // The file is deleted so that the next try downloads it again.
            File.Delete(path);
            throw new ProviderException(error.Message, error);
        }

        async Task<List<WeatherField>> Decode(string source)
        {
            var bytes = await File.ReadAllBytesAsync(path, cancellation);
            var grid = TriangularGrid.OfFirstMessage(source, bytes);
            var cells = grid is null || footprint.HasWeightsOn(grid) ? null : await FetchCells(grid);
            return Grib.Shared.Read(path, footprint, Grib.Others.Value, others =>
                GribReader.ReadForAll(source, bytes, footprint, others, wanted => wanted == grid ? cells : null)
            );
        }

        async Task<ScatteredGrid> FetchCells(TriangularGrid grid)
        {
            try
            {
                return await _coordinates.Fetch(grid, run, cancellation);
            }
            catch (ProviderException)
            {
                // The file may be the one that names the wrong grid.
                File.Delete(path);
                throw;
            }
        }
    }

    /// <summary>Refuses an incomplete run, and discards its downloads so that the next try starts afresh.</summary>
    private void CheckComplete(Hour run, int hours, int members, List<WeatherField> fields)
    {
        var seriesCount = fields.DistinctBy(field => (field.Member, field.Variable)).Count();
        if (seriesCount < VariablesPerMember * members)
        {
            Discard(run);
            throw new ProviderException(
                $"{root.WithoutSecrets()}: the run of {run} lacks temperature or members, so the last one stands."
            );
        }
        foreach (var member in fields.GroupBy(field => field.Member))
        {
            var amounts = member.Where(field => field.Variable == Quantity.Precipitation).ToList();
            if (amounts.Count > 0 && amounts.TrueForAll(field => field.IsGap))
            {
                throw NoDataError();
            }
            var hasGaps =
                amounts.Count == 0 || double.IsNaN(HourlyWeather.Resample(amounts).Mean(HourRange.From(run, hours)));
            if (hasGaps)
            {
                Discard(run);
                throw new ProviderException(
                    $"{root.WithoutSecrets()}: the run of {run} has gaps in its precipitation, so the last one stands."
                );
            }
        }
    }
}
