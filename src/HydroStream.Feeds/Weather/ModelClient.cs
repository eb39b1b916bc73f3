using System.Collections.Concurrent;
using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Downloads a weather model's runs, taking only the fields that we need, and reduces them to a basin.</summary>
internal sealed class ModelClient(WeatherModel model, Uri root, Fetcher http, DownloadCache cache)
{
    private const int Connections = 4;

    /// <summary>Null while any of its files is not published.</summary>
    public async Task<List<WeatherField>?> Run(
        Hour run,
        int hours,
        int members,
        Footprint footprint,
        CancellationToken cancellation
    )
    {
        var files = model.FilesOf(run, hours, members);
        var paths = new ConcurrentDictionary<RunFile, string>();
        async ValueTask Fetch(RunFile file, CancellationToken stop)
        {
            try
            {
                paths[file] = await cache.Get(
                    Folder(run),
                    $"{root}{file.Path}#{(file.Member is null ? members : 0)}",
                    () => Download(file, members, stop),
                    stop
                );
            }
            catch (NotPublishedException) when (file.Optional)
            {
                // The run is complete without it.
            }
        }

        try
        {
            // The last file appears last, so one request tells of a run that is still being published.
            await Fetch(files[^1], cancellation);
            await Parallel.ForEachAsync(
                files,
                new ParallelOptions { MaxDegreeOfParallelism = Connections, CancellationToken = cancellation },
                Fetch
            );
        }
        catch (NotPublishedException)
        {
            return null;
        }
        var fields = files
            .Where(paths.ContainsKey)
            .SelectMany(file => Reduce(run, file, paths[file], footprint))
            .ToList();
        return Complete(run, files[^1].Step, members, Ground.Adjust(fields, null, footprint.UnitHeightsM));
    }

    /// <summary>Removes a run's raw downloads.</summary>
    public void Discard(Hour run) => cache.Remove(Folder(run));

    private string Folder(Hour run) => $"{root}{model.FilesOf(run, 1, 1)[^1].Path}";

    private async Task<ReadOnlyMemory<byte>> Download(RunFile file, int members, CancellationToken cancellation)
    {
        static ReadOnlyMemory<byte> Whole(string source, byte[] bytes)
        {
            var grib = Archives.IsBzip2(bytes) ? Archives.Bunzip(source, new MemoryStream(bytes)) : bytes;
            GribFraming.Split(source, grib);
            return grib;
        }

        if (file.IndexPath is null)
        {
            return await http.Get(root.Below(file.Path), Whole, cancellation);
        }
        var ranges = await http.Get(
            root.Below(file.IndexPath),
            (source, index) => Needed(source, model.ParseIndex(source, TextFile.Decode(index)), file, members),
            cancellation
        );
        return await http.Get(root.Below(file.Path), Whole, cancellation, ranges);
    }

    /// <summary>Of several totals the shortest is enough. The ground does not change, so it comes with the first step alone.</summary>
    private static List<ByteRange> Needed(string source, List<IndexEntry> entries, RunFile file, int members)
    {
        var needed = entries
            .Where(entry =>
                entry.Member < members
                && entry.Variable switch
                {
                    Quantity.Level => file is { Step: 0, Member: 0 },
                    Quantity.Precipitation => file.Step > 0,
                    _ => true,
                }
            )
            .GroupBy(entry => (entry.Variable, entry.Member))
            .Select(same => same.OrderBy(entry => entry.WindowHours).First())
            .ToList();
        return needed.Exists(entry => entry.Variable == Quantity.Precipitation) || (file.Step == 0 && needed.Count > 0)
            ? [.. needed.Select(entry => entry.Bytes).Distinct().OrderBy(range => range.First)]
            : throw (
                file.Optional
                    ? new NotPublishedException(source)
                    : new InputException($"{source}: the index lists no precipitation.")
            );
    }

    private List<WeatherField> Reduce(Hour run, RunFile file, string path, Footprint footprint)
    {
        try
        {
            var source = root.Below(file.Path).Shown();
            var fields = GribFields.Read(source, File.ReadAllBytes(path), footprint);
            return fields.TrueForAll(field => field.Run == run.Start || field.Variable == Quantity.Level)
                ? fields.ConvertAll(field => field.Checked(source) with { Member = file.Member ?? field.Member })
                : throw new InputException(
                    $"{source}: the file belongs to the run of {fields[0].Run?.ToIso()}, not {run}."
                );
        }
        catch (InputException error) when (error is not GridMissesBasinException)
        {
            // Not kept, so that the next try downloads it again.
            File.Delete(path);
            throw new ProviderException(error.Message, error);
        }
    }

    private List<WeatherField> Complete(Hour run, int hours, int members, List<WeatherField> fields)
    {
        if (fields.DistinctBy(field => (field.Member, field.Variable)).Count() < 2 * members)
        {
            Discard(run);
            throw new ProviderException(
                $"{root.Shown()}: the run of {run} lacks temperature or members, so the last one stands."
            );
        }
        foreach (var member in fields.GroupBy(field => field.Member))
        {
            var amounts = member.Where(field => field.Variable == Quantity.Precipitation).ToList();
            if (amounts.Count > 0 && amounts.TrueForAll(field => field.IsGap))
            {
                throw new GridMissesBasinException(
                    $"{root.Shown()}: the model has no data over this basin. Use a provider that covers it."
                );
            }
            if (amounts.Count == 0 || double.IsNaN(HourlyWeather.Of(amounts).Mean(HourRange.From(run, hours))))
            {
                Discard(run);
                throw new ProviderException(
                    $"{root.Shown()}: the run of {run} has gaps in its precipitation, so the last one stands."
                );
            }
        }
        return fields;
    }
}
