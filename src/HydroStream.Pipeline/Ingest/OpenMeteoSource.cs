using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Fetches weather from Open-Meteo. An observed source reads the archive. A forecast source reads the forecast,
/// together with the recent days that the archive lacks.
/// </summary>
internal sealed class OpenMeteoSource(SourceContext context, Basin basin, WeatherSettings settings)
    : WeatherSource(context, basin, settings)
{
    private const int ArchiveLagDays = SourceTiming.OpenMeteoArchiveLagDays;
    private const int MaxPastDays = 92;
    private const int MaxForecastDays = 16;
    private const int DefaultHistoryDays = 3 * 365;
    private const int CheckedDays = 30;
    private const int DaysPerRequest = 365;
    private const string DefaultEnsembleModel = "ecmwf_ifs025";

    /// <summary>The end of the archive is read again, since it may have been preliminary.</summary>
    private const int RereadDays = 7;

    /// <summary>Requests count whole days, so they allow for a part of a day at each end.</summary>
    private const int PartialDays = 2;

    private const int MinPastDays = ArchiveLagDays + 3;

    private static readonly DateTimeOffset ArchiveStart = new(1940, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private OpenMeteoClient Client =>
        field ??= new(Weather.CreateHttpFetcher(), Weather.BaseUrl, Weather.ApiKey, Context.Basins.FootprintOf(Basin));

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        await (Weather.IsForecast ? FetchForecast(cancellation) : FetchArchive(reason, cancellation));
        return [];
    }

    private async Task FetchArchive(PullReason reason, CancellationToken cancellation)
    {
        var last = Context.Clock.GetUtcNow().AddDays(-ArchiveLagDays);
        var historyDays = reason == PullReason.Check ? CheckedDays : (Weather.HistoryDays ?? DefaultHistoryDays);
        var first = Later(last.AddDays(-historyDays), ArchiveStart);
        var stored = Read(session => Archive(session).Extent());

        // Years are added outward from what is stored, so that a failure on the way, such as a quota, leaves no hole.
        if (stored.IsEmpty)
        {
            await FetchBackwards(last, first, stopAt: first, cancellation);
            return;
        }
        await FetchForwards(stored.End.Start.AddDays(-RereadDays), last, cancellation);
        await FetchBackwards(stored.Start.Start.AddHours(1), first, stopAt: first.AddDays(1), cancellation);
    }

    private async Task FetchForwards(DateTimeOffset first, DateTimeOffset last, CancellationToken cancellation)
    {
        for (var from = first; from <= last; from = from.AddDays(DaysPerRequest))
        {
            await FetchPeriod(from, Earlier(from.AddDays(DaysPerRequest), last), cancellation);
        }
    }

    private async Task FetchBackwards(
        DateTimeOffset last,
        DateTimeOffset first,
        DateTimeOffset stopAt,
        CancellationToken cancellation
    )
    {
        for (var to = last; to > stopAt; to = to.AddDays(-DaysPerRequest))
        {
            await FetchPeriod(Later(to.AddDays(-DaysPerRequest), first), to, cancellation);
        }
    }

    private async Task FetchPeriod(DateTimeOffset from, DateTimeOffset to, CancellationToken cancellation)
    {
        var fields = await Client.FetchArchive(from, to, cancellation);
        Write(session => Overlay(Archive(session), fields));
    }

    private static DateTimeOffset Earlier(DateTimeOffset a, DateTimeOffset b) => a <= b ? a : b;

    private static DateTimeOffset Later(DateTimeOffset a, DateTimeOffset b) => a > b ? a : b;

    private async Task FetchForecast(CancellationToken cancellation)
    {
        var now = Context.Clock.CurrentHour();
        var newestRun = Read(session => Archive(session).NewestRun());
        var missedDays = newestRun is null ? 0 : (now - newestRun.Value) / Hour.PerDay + PartialDays;
        var pastDays = Math.Clamp(missedDays, MinPastDays, MaxPastDays);
        var days = Math.Min(Basin.Configuration.ForecastHours / Hour.PerDay + PartialDays, MaxForecastDays);

        var fields = await Client.FetchForecast(Weather.Models, pastDays, days, cancellation);
        var forecast = fields;
        if (Weather.Ensemble is { } ensemble)
        {
            var model = ensemble == "true" ? DefaultEnsembleModel : ensemble;
            forecast = await Client.FetchEnsemble(model, days, cancellation);
        }
        var past = fields.FindAll(field => field.Start <= now.Start);
        var future = forecast.FindAll(field => field.Start >= now.Start && Weather.Variables.Contains(field.Variable));
        if (future.TrueForAll(field => field.IsGap))
        {
            throw new ProviderException($"Open-Meteo's reply has no hours after {now}.");
        }

        // The reply does not say which run it comes from, so it counts as a run of the hour in which it was fetched.
        Write(session =>
        {
            var pastChangedFrom = Overlay(Archive(session), past);
            var futureChangedFrom = Archive(session).PutRun(now, future);
            return new[] { pastChangedFrom, futureChangedFrom }.Min();
        });
    }

    private Hour? Overlay(WeatherArchive archive, List<WeatherField> fields) =>
        fields
            .Where(field => Weather.Variables.Contains(field.Variable))
            .GroupBy(field => field.Variable)
            .Select(variable => archive.Overlay(variable.Key, HourlyWeather.Resample([.. variable])))
            .Min();
}
