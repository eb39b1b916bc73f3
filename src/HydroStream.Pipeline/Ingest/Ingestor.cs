using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage.Documents;
using MassTransit;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Pulls sources and keeps their health. A source that fails stops no other.</summary>
internal sealed class Ingestor(SourceContext context)
{
    private readonly ConcurrentDictionary<string, List<Source>> _sources = new();

    public IReadOnlyList<Source> SourcesOf(Basin basin) => _sources.GetOrAdd(basin.Id, _ => [
                .. basin.Settings.Sources.Select(
                    Source (weather) =>
                        weather switch
                        {
                            { Model: { } model } => new ModelRuns(context, basin, weather, model),
                            { Provider: WeatherProvider.RainGauges } => new RainGauges(context, basin, weather),
                            { Path: { } path } => new WeatherFiles(context, basin, weather, path),
                            _ => new OpenMeteoSource(context, basin, weather),
                        }
                ),
                .. basin.Settings.Measured.Select(
                    Source (gauge) =>
                        gauge switch
                        {
                            { Url: { } url } => new GaugeUrl(context, basin, gauge, url),
                            { Path: { } path } => new GaugeFiles(context, basin, gauge, path),
                            { Provider: GaugeProvider.Push } => new PushedGauge(context, basin, gauge),
                            _ => new AgencyGauge(context, basin, gauge),
                        }
                ),
            ]);

    /// <returns>The failures that mean the configuration or the machine is wrong, rather than that a feed had a bad day.</returns>
    public async Task<List<Exception>> PullAll(Basin basin, CancellationToken cancellation)
    {
        var errors = await Task.WhenAll(
            SourcesOf(basin)
                .Select(source => Task.Run(() => Pull(source, PullReason.CatchUp, cancellation), cancellation))
        );
        return
        [
            .. errors
                .OfType<Exception>()
                .Where(error =>
                    error
                        is Feeds.Weather.GridMissesBasinException
                            or not (InputException or Feeds.Http.ProviderException)
                ),
        ];
    }

    /// <returns>What stopped the source, if anything did.</returns>
    public async Task<Exception?> Pull(Source source, PullReason reason, CancellationToken cancellation)
    {
        var (basinId, logger) = (source.Basin.Id, context.Logger);
        try
        {
            var warnings = await source.Pull(reason, cancellation);
            var told = context.Store.Write(basinId, session =>
            {
                var before = Health.Of(session, source.Part);
                new Health
                {
                    SucceededAt = context.Clock.GetUtcNow(),
                    DataUntil = source.DataUntil(session),
                    Warnings = warnings,
                }.Save(session, source.Part);
                return before.Warnings;
            });
            warnings
                .Except(reason == PullReason.Schedule ? told : [])
                .ToList()
                .ForEach(warning => logger.Warning(basinId, warning));
            return null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !Storage.Store.IsTransient(error))
        {
            var news = context.Store.Write(basinId, session =>
            {
                // It may have stored something before it failed.
                (Health.Of(session, source.Part) with { DataUntil = source.DataUntil(session) }).Save(
                    session,
                    source.Part
                );
                return Health.Fail(session, source.Part, error, context.Clock.GetUtcNow());
            });
            if (error is not (InputException or Feeds.Http.ProviderException or Feeds.MissingLibraryException))
            {
                logger.Failure(basinId, source.Part, error);
            }
            else if (reason == PullReason.CatchUp || (reason == PullReason.Schedule && news))
            {
                logger.Warning(basinId, $"{source.Part}: {error.Message}");
            }
            return error;
        }
    }
}
