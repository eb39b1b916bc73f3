using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Downloads a public weather model's newest complete run, and then the first hours of any runs that were missed.
/// </summary>
internal sealed class ModelRuns(SourceContext context, Basin basin, WeatherSettings settings, WeatherModel model)
    : FetchedWeatherSource(context, basin, settings)
{
    /// <summary>With no complete run this recent, the provider is out of order.</summary>
    private const int SearchedHours = 48;

    private const int MaxFailuresPerPull = 3;

    /// <summary>A check downloads only this much of a run.</summary>
    private const int CheckedHours = 6;

    /// <summary>Downloads wait for another basin or another try until there is a run this much newer.</summary>
    private const int SupersededAfterHours = 12;

    private readonly WeatherModelClient _client = new(
        model,
        settings.BaseUrl ?? model.Root,
        settings.CreateHttpFetcher(),
        context.Downloads
    )
    {
        Grib = context.GribReading(basin, other =>
            other.Provider == settings.Provider && other.BaseUrl == settings.BaseUrl
        ),
    };

    protected override string ModelChoice => $"{Weather.Members ?? model.Members.Usual}";

    protected override IEnumerable<HourRange> HoursToFetchAgain(Session session)
    {
        if (Archive(session).NewestRun() is not { } newest)
        {
            return [];
        }
        var kept = new HourRange(newest - model.KeptHours, newest + 1);
        var runs = session.Runs.Starts(StoreKeys.Weather(Id, Quantity.Precipitation), kept);
        return runs.Select(run => HourRange.From(run, 1));
    }

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var missesBasin = false;
        try
        {
            return await FetchRuns(reason, cancellation);
        }
        catch (GridMissesBasinException)
        {
            missesBasin = true;
            throw;
        }
        finally
        {
            DiscardUnwantedDownloads(isWaiting: !missesBasin);
        }
    }

    private async Task<IReadOnlyList<string>> FetchRuns(PullReason reason, CancellationToken cancellation)
    {
        var stored = StoredRuns(Basin, Weather);
        var outdated = Read(OutdatedHours).Select(run => run.Start).ToList();
        var isNewestOutdated = stored.Count > 0 && outdated.Contains(stored.Max);
        var delay = reason == PullReason.Schedule && !isNewestOutdated ? model.Delay : TimeSpan.Zero;
        var due = Hour.Containing(Context.Clock.GetUtcNow() - delay);
        var failures = new List<ProviderException>();

        var isCheck = reason == PullReason.Check;
        var hours = isCheck ? CheckedHours : Basin.Configuration.ForecastHours;
        var members = isCheck ? 1 : (Weather.Members ?? model.Members.Usual);
        var newerRuns = RunsBackFrom(due, SearchedHours)
            .TakeWhile(run => stored.Count == 0 || run > stored.Max || (run == stored.Max && isNewestOutdated))
            .ToList();
        foreach (var run in newerRuns)
        {
            if (await TryIngestRun(run, hours, members, failures, cancellation))
            {
                stored.Add(run);
                break;
            }
        }

        // Of the runs that were missed, only the first hours are still of use, as past weather.
        foreach (var run in MissedRuns(stored))
        {
            await TryIngestRun(run, model.HoursBetweenRuns, members: 1, failures, cancellation);
        }

        // The same holds for the older runs of an earlier place. One that the provider has dropped stays as it is.
        foreach (var run in outdated.Where(run => run < stored.Max).OrderDescending())
        {
            var failuresBefore = failures.Count;
            await TryIngestRun(run, model.HoursBetweenRuns, members: 1, failures, cancellation);
            if (failures.Count == failuresBefore && failures.Count < MaxFailuresPerPull)
            {
                Context.Store.Write(Basin.Id, session => MarkReplaced(session, hour => hour == run));
            }
        }

        if (failures.Count > 0)
        {
            throw failures[0];
        }
        var hasRecentRun = stored.Count > 0 && stored.Max > due - SearchedHours;
        if (!hasRecentRun)
        {
            throw new ProviderException(
                $"{(Weather.BaseUrl ?? model.Root).WithoutSecrets()}: "
                    + $"no complete run has been published in the last {SearchedHours} hours. "
                    + "If the provider has moved its files, `provider: open-meteo` with `models:` "
                    + "serves the same model."
            );
        }
        return Read(OutdatedWarnings);
    }

    private IEnumerable<Hour> MissedRuns(SortedSet<Hour> stored) =>
        stored.Count == 0
            ? []
            : RunsBackFrom(stored.Max, model.KeptHours).Where(run => run > stored.Min && !stored.Contains(run));

    private IEnumerable<Hour> RunsBackFrom(Hour hour, int hours)
    {
        var newest = hour - hour.PlaceIn(model.HoursBetweenRuns);
        return Enumerable.Range(0, hours / model.HoursBetweenRuns).Select(i => newest - i * model.HoursBetweenRuns);
    }

    private SortedSet<Hour> StoredRuns(Basin basin, WeatherSettings source)
    {
        var key = StoreKeys.Weather(basin.Settings.SourceId(source), Quantity.Precipitation);
        return [.. Context.Store.Read(basin.Id, session => session.Runs.Starts(key, HourRange.All))];
    }

    /// <summary>Collects a failure instead of throwing it, so that one bad run does not block the others.</summary>
    private async Task<bool> TryIngestRun(
        Hour run,
        int hours,
        int members,
        List<ProviderException> failures,
        CancellationToken cancellation
    )
    {
        if (failures.Count >= MaxFailuresPerPull)
        {
            return false;
        }
        try
        {
            return await IngestRun(run, hours, members, cancellation);
        }
        catch (ProviderException failure)
        {
            failures.Add(failure);
            return false;
        }
    }

    /// <returns>Whether the provider had the run.</returns>
    private async Task<bool> IngestRun(Hour run, int hours, int members, CancellationToken cancellation)
    {
        var fields = await _client.FetchRun(run, hours, members, Context.Basins.FootprintOf(Basin), cancellation);
        if (fields is null)
        {
            return false;
        }
        var wanted = fields.Where(field => Weather.Variables.Contains(field.Variable));
        Write(session =>
        {
            // Of an older run only the first hours are fetched, so the rest of what is stored of it stays.
            var isOlder = run < Archive(session).NewestRun();
            MarkReplaced(session, hour => hour == run);
            return Archive(session).PutRun(run, wanted, extends: isOlder);
        });
        Context.Logger.Progress(Basin.Id, $"{Part}: took the run of {run}");
        return true;
    }

    /// <summary>Basins share the downloads, so these are kept until the last basin that can has read them.</summary>
    /// <param name="isWaiting">Whether this source has any use for the runs that it lacks.</param>
    private void DiscardUnwantedDownloads(bool isWaiting)
    {
        var cachedRuns = _client.CachedRuns();
        foreach (var run in cachedRuns)
        {
            var isSuperseded = cachedRuns.Max() - run >= SupersededAfterHours;
            if (isSuperseded || !Context.Basins.All.Any(basin => StillNeeds(basin, run, isWaiting)))
            {
                _client.Discard(run);
            }
        }
    }

    private bool StillNeeds(Basin basin, Hour run, bool isWaiting) =>
        basin
            .Settings.Sources.Where(source => source.Provider == Weather.Provider && source.BaseUrl == Weather.BaseUrl)
            .Where(source => basin.Id == Basin.Id ? isWaiting : !IsOutsideGrid(basin, source))
            .Select(source => StoredRuns(basin, source))
            .Any(stored => stored.Count == 0 || (run > stored.Min && !stored.Contains(run)));

    /// <summary>A grid that misses the basin is the only bad input that a model's source can have.</summary>
    private bool IsOutsideGrid(Basin basin, WeatherSettings source)
    {
        var part = StoreKeys.WeatherPart(basin.Settings.SourceId(source));
        return Context.Store.Read(basin.Id, session => Health.Of(session, part).IsBadInput);
    }
}
