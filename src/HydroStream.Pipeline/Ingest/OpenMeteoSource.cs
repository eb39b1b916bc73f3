using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Open-Meteo's archive in the observed role, and its forecast, with the days that the archive lacks, in the other.</summary>
internal sealed class OpenMeteoSource(SourceContext context, Basin basin, WeatherSettings settings)
    : WeatherSource(context, basin, settings)
{
    private const int ArchiveLagDays = SourceTiming.OpenMeteoArchiveLagDays,
        MostPastDays = 92,
        MostDays = 16,
        DefaultHistoryDays = 3 * 365;

    private static readonly DateTimeOffset ArchiveStart = new(1940, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private OpenMeteoClient Client =>
        field ??= new(Weather.Fetcher(), Weather.BaseUrl, Weather.ApiKey, Context.Basins.FootprintOf(Basin));

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        await (Weather.IsForecast ? FetchForecast(cancellation) : FetchArchive(reason, cancellation));
        return [];
    }

    private async Task FetchArchive(PullReason reason, CancellationToken cancellation)
    {
        var last = Context.Clock.GetUtcNow().AddDays(-ArchiveLagDays);
        var first = Later(
            last.AddDays(-(reason == PullReason.Check ? 30 : Weather.HistoryDays ?? DefaultHistoryDays)),
            ArchiveStart
        );
        var stored = Read(session => Archive(session).Extent());
        async Task Take(DateTimeOffset from, DateTimeOffset to)
        {
            var fields = await Client.FetchArchive(from, to, cancellation);
            Write(session => Overlay(Archive(session), fields));
        }

        // Years are added outward from what is stored, so that a failure on the way, such as a quota, leaves no hole.
        // The last week is read again, since it may have been preliminary.
        for (var from = stored.End.Start.AddDays(-7); !stored.IsEmpty && from <= last; from = from.AddDays(365))
        {
            await Take(from, last - from < TimeSpan.FromDays(365) ? last : from.AddDays(365));
        }
        for (
            var to = stored.IsEmpty ? last : stored.Start.Start.AddHours(1);
            to > first.AddDays(stored.IsEmpty ? 0 : 1);
            to = to.AddDays(-365)
        )
        {
            await Take(Later(to.AddDays(-365), first), to);
        }
    }

    private static DateTimeOffset Later(DateTimeOffset a, DateTimeOffset b) => a > b ? a : b;

    private async Task FetchForecast(CancellationToken cancellation)
    {
        var (now, newest) = (Context.Clock.CurrentHour(), Read(session => Archive(session).NewestRun()));
        var pastDays = Math.Clamp((now - newest) / 24 + 2 ?? 0, ArchiveLagDays + 3, MostPastDays);
        var days = Math.Min(Basin.Service.ForecastHours / 24 + 2, MostDays);
        var fields = await Client.FetchForecast(Weather.Models, pastDays, days, cancellation);
        var ahead = (
            Weather.Ensemble is { } model
                ? await Client.FetchEnsemble(model == "true" ? "ecmwf_ifs025" : model, days, cancellation)
                : fields
        ).FindAll(field => field.Start >= now.Start && Weather.Variables.Contains(field.Variable));
        if (ahead.TrueForAll(field => field.IsGap))
        {
            throw new ProviderException($"Open-Meteo's reply has no hours after {now}.");
        }
        // The reply does not say which run it comes from, so it counts as a run of the hour in which it was fetched.
        Write(session =>
            new[]
            {
                Overlay(Archive(session), fields.FindAll(field => field.Start <= now.Start)),
                Archive(session).PutRun(now, ahead),
            }.Min()
        );
    }

    private Hour? Overlay(WeatherArchive archive, List<WeatherField> fields) =>
        fields
            .Where(field => Weather.Variables.Contains(field.Variable))
            .GroupBy(field => field.Variable)
            .Select(variable => archive.Overlay(variable.Key, HourlyWeather.Resample([.. variable])))
            .Min();
}
