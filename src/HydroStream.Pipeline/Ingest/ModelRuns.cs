using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A public weather model: its newest complete run, then the first hours of any runs that were missed.</summary>
internal sealed class ModelRuns(SourceContext context, Basin basin, WeatherSettings settings, WeatherModel model)
    : WeatherSource(context, basin, settings)
{
    /// <summary>With no complete run this recent, the provider is out of order.</summary>
    private const int SearchedHours = 48;

    private const int MostFailures = 3;

    private readonly WeatherModelClient _client = new(
        model,
        settings.BaseUrl ?? model.Root,
        settings.Fetcher(),
        context.Downloads
    );

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var stored = StoredRuns(Basin, Weather);
        var due = Hour.Containing(
            Context.Clock.GetUtcNow() - (reason == PullReason.Schedule ? model.Delay : TimeSpan.Zero)
        );
        var recent = RunsBackFrom(due, SearchedHours).TakeWhile(run => stored.Count == 0 || run > stored.Max).ToList();
        var failures = new List<ProviderException>();
        async Task<bool> Try(Hour run, int hours, int members)
        {
            try
            {
                return failures.Count < MostFailures && await Take(run, hours, members, cancellation);
            }
            catch (ProviderException failure)
            {
                // One bad run must not keep us from the others.
                failures.Add(failure);
                return false;
            }
        }

        var whole = reason != PullReason.Check;
        foreach (var run in recent)
        {
            if (
                await Try(
                    run,
                    whole ? Basin.Service.ForecastHours : 6,
                    whole ? Weather.Members ?? model.Members.Usual : 1
                )
            )
            {
                stored.Add(run);
                break;
            }
        }
        // Of the runs that were missed only the first hours are still of use, as the past.
        foreach (
            var missed in RunsBackFrom(stored.Max, model.KeptHours)
                .Where(run => stored.Count > 0 && run > stored.Min && !stored.Contains(run))
        )
        {
            await Try(missed, model.HoursBetweenRuns, 1);
        }
        return failures.Count > 0 ? throw failures[0]
            : stored.Count > 0 && stored.Max > due - SearchedHours ? []
            : throw new ProviderException(
                $"{(Weather.BaseUrl ?? model.Root).WithoutSecrets()}: no complete run has been published in the last {SearchedHours} hours. "
                    + "If the provider has moved its files, `provider: open-meteo` with `models:` serves the same model."
            );
    }

    private IEnumerable<Hour> RunsBackFrom(Hour hour, int hours) =>
        Enumerable
            .Range(0, hours / model.HoursBetweenRuns)
            .Select(i => hour - hour.PlaceIn(model.HoursBetweenRuns) - i * model.HoursBetweenRuns);

    private SortedSet<Hour> StoredRuns(Basin basin, WeatherSettings source) =>
        [
            .. Context.Store.Read(basin.Id, session =>
                session.Runs.Starts(
                    StoreKeys.Weather(basin.Settings.SourceId(source), Quantity.Precipitation),
                    HourRange.All
                )
            ),
        ];

    private async Task<bool> Take(Hour run, int hours, int members, CancellationToken cancellation)
    {
        if (
            await _client.FetchRun(run, hours, members, Context.Basins.FootprintOf(Basin), cancellation)
            is not { } fields
        )
        {
            return false;
        }
        Write(session =>
            Archive(session).PutRun(run, fields.Where(field => Weather.Variables.Contains(field.Variable)))
        );
        Context.Logger.Progress(Basin.Id, $"{Part}: took the run of {run}");

        var readers = Context.Basins.All.SelectMany(basin =>
            basin
                .Settings.Sources.Where(source => source.Provider == Weather.Provider)
                .Select(source => (basin, source))
        );
        if (readers.All(reader => StoredRuns(reader.basin, reader.source).Contains(run)))
        {
            _client.Discard(run);
        }
        return true;
    }
}
