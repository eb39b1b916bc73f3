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
    private const int DefaultHistoryDays = 3 * 365;
    private const int CheckedDays = 30;

    /// <summary>The end of the archive is read again, since it may have been preliminary.</summary>
    private const int RereadHours = 7 * Hour.PerDay;

    /// <summary>The archive's lag varies, so gaps this near to its end are not worth a warning.</summary>
    private const int UsualGapHours = 3 * Hour.PerDay;

    /// <summary>Some gaps never fill, so asking for them must not use up the quota.</summary>
    private const int MaxGapRequestsPerPull = 4;

    private static readonly Hour ArchiveStart = Hour.Containing(new DateTimeOffset(1940, 1, 1, 0, 0, 0, TimeSpan.Zero));

    protected override IEnumerable<HourRange> HoursToFetchAgain(Session session) => [Archive(session).Extent()];

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var history = WantedHistory(reason);
        var gaps = Read(FindGaps);
        var periods = ArchivePeriods.Covering([.. Read(session => DueHours(session, history)), .. GapsToAskFor(gaps)]);
        foreach (var period in periods.Select(period => period.Intersect(history with { Start = ArchiveStart })))
        {
            if (period.IsEmpty)
            {
                continue;
            }
            var request = Request(OpenMeteoService.Archive, reason) with
            {
                YearsBack = (history.End - period.End) / ArchivePeriods.LongestHours,
            };
            var fields = await FetchPeriod(request, period, cancellation);
            Write(session => Store(session, fields));
        }
        return Read<IReadOnlyList<string>>(session => [.. OutdatedWarnings(session), .. GapWarnings(session, history)]);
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
        var older = history with { End = stored.Start };
        return [newer, older, .. OutdatedHours(session)];
    }

    /// <summary>Where there are many, the clock chooses among them, so that each has its turn.</summary>
    private IEnumerable<HourRange> GapsToAskFor(List<HourRange> gaps)
    {
        var periods = ArchivePeriods.Covering(gaps);
        if (periods.Count <= MaxGapRequestsPerPull)
        {
            return periods;
        }
        var pullNumber = Context.Clock.GetUtcNow().UtcTicks / Timing.Every.Ticks;
        var first = (int)(pullNumber * MaxGapRequestsPerPull % periods.Count);
        return periods.Concat(periods).Skip(first).Take(MaxGapRequestsPerPull);
    }

    /// <summary>The stored hours that lack precipitation or temperature.</summary>
    private List<HourRange> FindGaps(Session session)
    {
        // Rain is stamped at the end of its hour, so the two variables may begin and end an hour apart.
        var stored = Archive(session).Extent();
        var inner = stored.IsEmpty ? stored : stored.Widen(-1);
        var gaps = new List<HourRange>();
        foreach (var variable in Weather.Variables.Where(variable => variable != Quantity.Pet))
        {
            foreach (var chunk in SeriesChunks.SplitByChunk(inner))
            {
                var series = session.Series.Read(StoreKeys.Weather(Id, variable), chunk);
                gaps.AddRange(chunk.RunsWhere(hour => !series.Has(hour)));
            }
        }
        return HourRange.Join(gaps.OrderBy(gap => gap.Start), gapHours: 1);
    }

    private List<string> GapWarnings(Session session, HourRange history)
    {
        var settled = history with { End = history.End - UsualGapHours };
        var stored = Archive(session).Extent();
        var missingEnd = stored.IsEmpty ? settled : settled with { Start = stored.End };
        var gaps = FindGaps(session)
            .Append(missingEnd)
            .Select(gap => gap.Intersect(settled with { Start = ArchiveStart }))
            .Where(gap => !gap.IsEmpty)
            .ToList();
        if (gaps.Count == 0)
        {
            return [];
        }
        var advice = Models.Count > 0 ? " If they stay, check that `models` has both for this place." : "";
        return
        [
            $"{Part}: Open-Meteo's archive lacks precipitation or temperature for {gaps.Sum(gap => gap.Length)} hours "
                + $"between {gaps[0].Start} and {gaps[^1].End}. They will be asked for again.{advice}",
        ];
    }

    /// <summary>Where a forecast model has no archive, or a shorter one, the default archive stands in.</summary>
    private async Task<List<WeatherField>> FetchPeriod(
        OpenMeteoRequest request,
        HourRange period,
        CancellationToken cancellation
    )
    {
        if (Models.All(IsReanalysis))
        {
            return await Client.FetchArchive(request, Models, period, cancellation);
        }
        List<WeatherField> ofModel = [];
        try
        {
            ofModel = await Client.FetchArchive(request, Models, period, cancellation);
        }
        catch (InputException refusal) when (refusal is not NotPublishedException)
        {
            Context.Logger.Progress(Basin.Id, $"{Part}: trying the default archive, after {refusal.Message}");
        }
        var firstDayEnd = period.Start.Start.AddDays(1);
        var reachesStart = ofModel.Exists(field =>
            field is { Variable: Quantity.Precipitation, IsGap: false } && field.Start < firstDayEnd
        );
        if (reachesStart)
        {
            return ofModel;
        }
        var byDefault = await Client.FetchArchive(request, models: [], period, cancellation);
        return WeatherGaps.Fill(ofModel, byDefault);
    }

    private Hour? Store(Session session, List<WeatherField> fields)
    {
        var seriesByVariable = ToSeries(fields);
        if (seriesByVariable.Count == 0)
        {
            return null;
        }

        // The temperature of the reply's last hour depends on the next stamp, so that hour is left to another reply.
        var end = Hour.Containing(fields.Max(field => field.End));
        var changes = seriesByVariable
            .Select(entry =>
            {
                var whole = entry.Value.Range with { End = Hour.Min(entry.Value.Range.End, end) };
                return Archive(session).Overlay(entry.Key, entry.Value.Slice(whole));
            })
            .ToList();

        // An hour is done when each variable is new, or has no old value that could mislead.
        var replied = new HourRange(Hour.Containing(fields.Min(field => field.Start)), end);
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
