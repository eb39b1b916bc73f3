using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using MassTransit;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Pulls sources and records their health. A source that fails stops no other.</summary>
internal sealed class Ingestor(SourceContext context)
{
    private readonly ConditionalWeakTable<Basin, List<Source>> _sources = [];
    private readonly ConcurrentDictionary<string, OpenMeteoQuota> _quotaByAccount = new();

    /// <summary>New settings or a new terrain make a new basin, which gets new sources.</summary>
    public IReadOnlyList<Source> SourcesOf(Basin basin) => _sources.GetValue(basin, CreateSources);

    /// <returns>The failures that point to the configuration or the machine, rather than to a feed.</returns>
    public Task<List<Exception>> PullAll(Basin basin, CancellationToken cancellation) =>
        PullAll(SourcesOf(basin), cancellation);

    /// <summary>
    /// Pulls sources side by side. Open-Meteo's history waits for the forecasts that share its quota.
    /// </summary>
    /// <returns>The failures that point to the configuration or the machine, rather than to a feed.</returns>
    public async Task<List<Exception>> PullAll(IReadOnlyList<Source> sources, CancellationToken cancellation)
    {
        Task<Exception?[]> Start(IEnumerable<Source> some) =>
            Task.WhenAll(
                some.Select(source => Task.Run(() => Pull(source, PullReason.CatchUp, cancellation), cancellation))
            );

        async Task<Exception?[]> PullInOrder() =>
            [.. await Start(sources.OfType<OpenMeteoForecast>()), .. await Start(sources.OfType<OpenMeteoHistory>())];

        var errors = await Task.WhenAll(PullInOrder(), Start(sources.Where(source => source is not OpenMeteoSource)));
        return [.. errors.SelectMany(group => group).OfType<Exception>().Where(IsSetupError)];
    }

    /// <returns>What stopped the source, if anything did.</returns>
    public async Task<Exception?> Pull(Source source, PullReason reason, CancellationToken cancellation)
    {
        try
        {
            var warnings = await source.Pull(reason, cancellation);
            RecordSuccess(source, reason, warnings);
            return null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !Store.IsTransient(error))
        {
            RecordFailure(source, reason, error);
            return error;
        }
    }

    private static bool IsSetupError(Exception error)
    {
        var isFeedError = error is InputException or ProviderException;
        return !isFeedError || error is GridMissesBasinException;
    }

    private List<Source> CreateSources(Basin basin)
    {
        var weatherSources = basin.Settings.Sources.Select(weather => CreateWeatherSource(basin, weather));
        var gaugeSources = basin
            .Settings.GaugesAndMeters.Concat(SideSources.Of(basin.Configuration, basin.Settings))
            .Select(gauge => CreateGaugeSource(basin, gauge));
        return [.. weatherSources, .. gaugeSources];
    }

    private WeatherSource CreateWeatherSource(Basin basin, WeatherSettings weather) =>
        weather switch
        {
            { Model: { } model } => new ModelRuns(context, basin, weather, model),
            { Provider: WeatherProvider.RainGauges } => new RainGauges(context, basin, weather),
            { Path: { } path } => new WeatherFiles(context, basin, weather, path),
            { IsForecast: true } => new OpenMeteoForecast(context, basin, weather, QuotaOf(weather)),
            _ => new OpenMeteoHistory(context, basin, weather, QuotaOf(weather)),
        };

    private OpenMeteoQuota QuotaOf(WeatherSettings weather) =>
        _quotaByAccount.GetOrAdd($"{weather.BaseUrl} {weather.ApiKey}", _ => new OpenMeteoQuota(
            hasApiKey: weather.ApiKey is not null,
            isFreeService: weather is { ApiKey: null, BaseUrl: null }
        ));

    private GaugeSource CreateGaugeSource(Basin basin, GaugeSettings gauge) =>
        gauge switch
        {
            { Url: { } url } => new GaugeUrl(context, basin, gauge, url),
            { Path: { } path } => new GaugeFiles(context, basin, gauge, path),
            { SideSource: PriceSettings { Zone: { } zone } } => new MarketPrices(context, basin, gauge, zone),
            { Provider: GaugeProvider.Push } => new PushedGauge(context, basin, gauge),
            _ => new AgencyGauge(context, basin, gauge),
        };

    private void RecordSuccess(Source source, PullReason reason, IReadOnlyList<string> warnings)
    {
        var earlierWarnings = context.Store.Write(source.Basin.Id, session =>
        {
            var before = Health.Of(session, source.Part);
            var after = new Health
            {
                SucceededAt = context.Clock.GetUtcNow(),
                DataUntil = source.DataUntil(session),
                Warnings = warnings,
            };
            after.Save(session, source.Part);
            return before.Warnings;
        });

        // Scheduled pulls repeat, so they log only the warnings that are new.
        var alreadyLogged = reason == PullReason.Schedule ? earlierWarnings : [];
        foreach (var warning in warnings.Except(alreadyLogged))
        {
            context.Logger.Warning(source.Basin.Id, warning);
        }
    }

    private void RecordFailure(Source source, PullReason reason, Exception error)
    {
        var isNewProblem = context.Store.Write(source.Basin.Id, session =>
        {
            // The source may have stored something before it failed.
            var health = Health.Of(session, source.Part) with { DataUntil = source.DataUntil(session) };
            health.Save(session, source.Part);
            return Health.RecordFailure(session, source.Part, error, context.Clock.GetUtcNow());
        });

        var isExpected = error is InputException or ProviderException or MissingLibraryException;
        if (!isExpected)
        {
            context.Logger.Failure(source.Basin.Id, source.Part, error);
        }
        else if (reason == PullReason.CatchUp || (reason == PullReason.Schedule && isNewProblem))
        {
            context.Logger.Warning(source.Basin.Id, $"{source.Part}: {error.Message}");
        }
    }
}
