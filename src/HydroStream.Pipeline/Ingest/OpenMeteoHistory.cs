using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Fetches from Open-Meteo's archive whatever is new, missing or outdated.</summary>
internal sealed class OpenMeteoHistory(
    SourceContext context,
    Basin basin,
    WeatherSettings settings,
    OpenMeteoQuota quota
) : OpenMeteoSource(context, basin, settings, quota)
{
    /// <summary>Twenty years give a long-term mean and a duration curve.</summary>
    private const int DefaultHistoryDays = 7305;
    private const int CheckedDays = 30;

    /// <summary>The end of the archive is read again, since it may have been preliminary.</summary>
    private const int RereadHours = 7 * Hour.PerDay;

    /// <summary>An earlier start has the whole history worked out again, so old years are stored together.</summary>
    private const int DistantYearsPerCommit = 6;

    /// <summary>ERA5-Land's temperature with ERA5's rain. Open-Meteo's own default changes model in 2017.</summary>
    private const string DefaultModel = "era5_seamless";

    private static readonly Hour ArchiveStart = Hour.Containing(new DateTimeOffset(1940, 1, 1, 0, 0, 0, TimeSpan.Zero));

    /// <summary>Weather that was fetched without heights has another signature, and so is fetched again.</summary>
    protected override string ModelChoice => $"{string.Join(',', ArchiveModels)} at heights";

    private IReadOnlyList<string> ArchiveModels => Models.Count > 0 ? Models : [DefaultModel];

    protected override IEnumerable<HourRange> HoursToFetchAgain(Session session) => [Archive(session).Extent()];

    /// <summary>The versions that wrote format 1 asked for another model, and gave no heights.</summary>
    protected override bool HasOtherPlaceOrModel(SourceState before, SourceState after) =>
        before.PlaceSignature != after.PlaceSignature;

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var history = WantedHistory(reason);
        OpenMeteoRequest RequestFor(HourRange period) =>
            Request(OpenMeteoService.Archive, reason) with
            {
                YearsBack = (history.End - period.End) / ArchivePeriods.LongestHours,
            };

        var periods = Read(session => DuePeriods(session, history));
        using var progress = WorkProgress.OfSeveral("Fetching past weather", periods.Count);
        foreach (var period in periods.Where(period => !RequestFor(period).IsForDistantPast))
        {
            var reply = ToReply(await FetchPeriod(RequestFor(period), period, cancellation));
            Write(session => Store(session, reply));
            progress.Advance();
        }

        var distant = periods.FindAll(period => RequestFor(period).IsForDistantPast);
        HasPutOffWork = distant.Count > 0 && reason == PullReason.CatchUp && Context.Mode.HasSchedule;
        if (!HasPutOffWork)
        {
            await FetchDistantPast(distant, RequestFor, progress, cancellation);
        }
        return Read(session => Warnings(session, history, reason));
    }

    /// <summary>Years that the user did not ask for are not waited for, and their failure is only a warning.</summary>
    private async Task FetchDistantPast(
        List<HourRange> periods,
        Func<HourRange, OpenMeteoRequest> requestFor,
        WorkProgress progress,
        CancellationToken cancellation
    )
    {
        var isOptional = Weather.HistoryDays is null;
        foreach (var step in periods.Chunk(DistantYearsPerCommit))
        {
            var replies = new List<ArchiveReply>();
            try
            {
                foreach (var period in step)
                {
                    var request = isOptional ? requestFor(period) with { WaitsForQuota = false } : requestFor(period);
                    replies.Add(ToReply(await FetchPeriod(request, period, cancellation)));
                    progress.Advance();
                }
            }
            catch (Exception failure) when (isOptional && IsFeedFailure(failure))
            {
                PartialFailure = failure;
                return;
            }
            finally
            {
                Write(session => replies.Min(reply => Store(session, reply)));
            }
        }
    }

    private List<string> Warnings(Session session, HourRange history, PullReason reason)
    {
        List<string> warnings = [.. OutdatedWarnings(session)];
        var gaps = FindGaps(session).Overdue(history, ArchiveStart);
        if (gaps.Count > 0)
        {
            var advice = Models.Count > 0 ? " If they stay, check that `models` has both for this place." : "";
            warnings.Add(
                $"{Part}: Open-Meteo's archive lacks precipitation or temperature for {gaps.Sum(gap => gap.Length)} "
                    + $"hours between {gaps[0].Start} and {gaps[^1].End}. They will be asked for again.{advice}"
            );
        }
        if (PartialFailure is { } failure)
        {
            warnings.Add($"{Part}: the history is not complete yet, and a later pull goes on. {failure.Message}");
        }
        if (reason == PullReason.Check && Basin.Settings.Terrain is { AreaKm2: not null, HypsometryM: [] })
        {
            warnings.Add(
                $"{Part}: the basin has no heights, so its temperature is that of the land around its position. "
                    + "In mountains that is too warm for the snow. Give `hypsometry_m` or a `dem`."
            );
        }
        return warnings;
    }

    private ArchiveGaps FindGaps(Session session) => ArchiveGaps.Find(session, this, Archive(session).Extent());

    private List<HourRange> DuePeriods(Session session, HourRange history)
    {
        var pullNumber = Context.Clock.GetUtcNow().UtcTicks / Timing.Every.Ticks;
        return
        [
            .. ArchivePeriods
                .Covering([.. DueHours(session, history), .. FindGaps(session).ToAskFor(pullNumber)])
                .Select(period => period.Intersect(history with { Start = ArchiveStart }))
                .Where(period => !period.IsEmpty),
        ];
    }

    /// <summary>An hour's rain is stamped at its end, so the last hour of the last day cannot be had yet.</summary>
    private HourRange WantedHistory(PullReason reason)
    {
        var now = Context.Clock.CurrentHour();
        var lastDay = now - now.PlaceIn(Hour.PerDay) - SourceTiming.OpenMeteoArchiveLagDays * Hour.PerDay;
        var days = reason == PullReason.Check ? CheckedDays : (Weather.HistoryDays ?? DefaultHistoryDays);
        return new HourRange(Hour.Max(lastDay - days * Hour.PerDay, ArchiveStart), lastDay + (Hour.PerDay - 1));
    }

    private List<HourRange> DueHours(Session session, HourRange history)
    {
        var stored = Archive(session).Extent();
        if (stored.IsEmpty)
        {
            return [history];
        }
        var newer = history with { Start = stored.End - RereadHours };

        // The first stored hour has rain but no temperature yet, so older years reach one hour into the record.
        var older = history.Start < stored.Start ? history with { End = stored.Start + 1 } : default;
        return [newer, older, .. OutdatedHours(session)];
    }

    /// <summary>Where a forecast model has no archive, or a shorter one, the default model stands in.</summary>
    private async Task<List<WeatherField>> FetchPeriod(
        OpenMeteoRequest request,
        HourRange period,
        CancellationToken cancellation
    )
    {
        if (ArchiveModels.All(IsReanalysis))
        {
            return await Client.FetchArchive(request, ArchiveModels, period, cancellation);
        }
        List<WeatherField> ofModel = [];
        try
        {
            ofModel = await Client.FetchArchive(request, Models, period, cancellation);
        }
        catch (InputException refusal) when (refusal is not NotPublishedException)
        {
            Context.Logger.Progress(Basin.Id, $"{Part}: trying {DefaultModel}, after {refusal.Message}");
        }
        var firstDayEnd = period.Start.Start.AddDays(1);
        var reachesStart = ofModel.Exists(field =>
            field is { Variable: Quantity.Precipitation, IsGap: false } && field.Start < firstDayEnd
        );
        if (reachesStart)
        {
            return ofModel;
        }
        var byDefault = await Client.FetchArchive(request, [DefaultModel], period, cancellation);
        return WeatherGaps.Fill(ofModel, byDefault);
    }

    /// <summary>The temperature of a reply's last hour depends on the next stamp, so it is left to another.</summary>
    private ArchiveReply ToReply(List<WeatherField> fields)
    {
        var start = Hour.Containing(fields.Min(field => field.Start));
        var end = Hour.Containing(fields.Max(field => field.End));
        return new ArchiveReply(new HourRange(start, end), ToSeries(fields));
    }

    private Hour? Store(Session session, ArchiveReply reply)
    {
        var (replied, seriesByVariable) = reply;
        if (seriesByVariable.Count == 0)
        {
            return null;
        }
        var changes = seriesByVariable
            .Select(entry =>
                Archive(session).Overlay(entry.Key, entry.Value.Slice(entry.Value.Range.Intersect(replied)))
            )
            .ToList();

        // An hour is done when each variable is new, or has no old value that could mislead.
        var storedByVariable = Weather.Variables.ToDictionary(
            variable => variable,
            variable => session.Series.Read(StoreKeys.Weather(Id, variable), replied)
        );
        bool IsDone(Quantity variable, Hour hour) =>
            seriesByVariable.GetValueOrDefault(variable)?.Has(hour) == true || !storedByVariable[variable].Has(hour);

        MarkReplaced(session, hour =>
            replied.Contains(hour) && storedByVariable.Keys.All(variable => IsDone(variable, hour))
        );
        return changes.Min();
    }
}
