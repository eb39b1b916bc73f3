using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Fetches Open-Meteo's forecast and ensemble, together with the recent days that its archive lacks.</summary>
internal sealed class OpenMeteoForecast(
    SourceContext context,
    Basin basin,
    WeatherSettings settings,
    OpenMeteoQuota quota
) : OpenMeteoSource(context, basin, settings, quota)
{
    private const int MinPastDays = SourceTiming.OpenMeteoArchiveLagDays + 3;
    private const int MaxPastDays = 92;
    private const int MaxForecastDays = 16;
    private const string DefaultEnsembleModel = "ecmwf_ifs025";

    /// <summary>The archive may be weeks late. Up to 70 days in all still count as one call.</summary>
    private const int FirstPastDays = 70 - MaxForecastDays;

    /// <summary>Requests count whole days, so they allow for a part of a day at each end.</summary>
    private const int PartialDays = 2;

    private int ForecastDays =>
        Math.Min(Basin.Configuration.ForecastHours / Hour.PerDay + PartialDays, MaxForecastDays);

    public OpenMeteoPastRuns PastRuns => new(Context, this, Client, [.. Models.Where(model => !IsReanalysis(model))]);

    protected override IEnumerable<HourRange> HoursToFetchAgain(Session session) => [Archive(session).Extent()];

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var now = Context.Clock.CurrentHour();
        List<WeatherField> single;
        try
        {
            single = await FetchSingle(reason, now, cancellation);
        }
        catch (Exception failure) when (IsFeedFailure(failure) && IsEnsembleDue(now))
        {
            var members = await TryFetchEnsemble(reason, now, cancellation);
            if (members.Count > 0)
            {
                Write(session => Archive(session).PutRun(now, members));
            }
            throw;
        }

        var ensemble = await TryFetchEnsemble(reason, now, cancellation);
        var future = WeatherGaps.FillMembers(ensemble, FutureOf(single, now));
        if (future.TrueForAll(field => field.IsGap))
        {
            throw new ProviderException($"Open-Meteo's reply has no hours after {now}.");
        }
        Write(session => Store(session, now, single.FindAll(field => field.Start <= now.Start), future));
        return PartialFailure is null
            ? []
            : [$"{Part}: the ensemble failed, so the single forecast stands in for it. {PartialFailure.Message}"];
    }

    /// <summary>
    /// An ensemble counts as many calls, so retries of the single forecast do not fetch it each time.
    /// </summary>
    private bool IsEnsembleDue(Hour now) =>
        Read(session => Archive(session).NewestRun()) is not { } newest || now.Start - newest.Start >= Timing.Every;

    private Task<List<WeatherField>> FetchSingle(PullReason reason, Hour now, CancellationToken cancellation)
    {
        var pastDays = Math.Clamp(Read(session => MissingDays(session, now)), MinPastDays, MaxPastDays);
        var models = Models.Where(model => !IsReanalysis(model)).ToList();
        var request = Request(OpenMeteoService.Forecast, reason);
        return Client.FetchForecast(request, models, pastDays, ForecastDays, cancellation);
    }

    private int MissingDays(Session session, Hour now)
    {
        int DaysSince(Hour hour) => (now - hour) / Hour.PerDay + PartialDays;

        if (OutdatedHours(session) is [var oldest, ..])
        {
            return DaysSince(oldest.Start);
        }
        var archive = Archive(session);

        // An ensemble that was stored by itself brought no past days.
        var hasPastDays = now - archive.Extent().Start >= MinPastDays * Hour.PerDay;
        return archive.NewestRun() is { } newestRun && hasPastDays
            ? DaysSince(newestRun)
            : Math.Min(FirstPastDays, Weather.HistoryDays ?? FirstPastDays);
    }

    /// <returns>The members' coming hours; none if no ensemble is wanted, or if it failed.</returns>
    private async Task<List<WeatherField>> TryFetchEnsemble(PullReason reason, Hour now, CancellationToken cancellation)
    {
        if (Weather.Ensemble is not { } ensemble)
        {
            return [];
        }
        var model = ensemble == "true" ? DefaultEnsembleModel : ensemble;
        try
        {
            var request = Request(OpenMeteoService.Ensemble, reason);
            var members = FutureOf(await Client.FetchEnsemble(request, model, ForecastDays, cancellation), now);
            return members.TrueForAll(field => field.IsGap)
                ? throw new ProviderException($"{model} has no values here. Check that `ensemble` covers the basin.")
                : members;
        }
        // A check is there to find what is wrong, so it works around nothing.
        catch (Exception failure) when (IsFeedFailure(failure) && reason != PullReason.Check)
        {
            PartialFailure = failure;
            return [];
        }
    }

    private List<WeatherField> FutureOf(List<WeatherField> fields, Hour now) =>
        fields.FindAll(field => field.Start >= now.Start && Weather.Variables.Contains(field.Variable));

    /// <summary>A reply does not name its run, so it counts as a run of the hour in which it was fetched.</summary>
    private Hour? Store(Session session, Hour now, List<WeatherField> past, List<WeatherField> future)
    {
        var archive = Archive(session);
        var changes = ToSeries(past).Select(entry => archive.Overlay(entry.Key, entry.Value)).ToList();

        // Members that an earlier pull of this hour stored outlive a failure of the ensemble.
        var keepsMembers = PartialFailure is not null && OutdatedHours(session).Count == 0;
        changes.Add(archive.PutRun(now, future, extends: keepsMembers));

        // One reply holds all that this service can give again.
        MarkReplaced(session, _ => true);
        return changes.Min();
    }
}
