using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Weather that a provider gives for the basin's place. When the place or the settings change, the store remembers
/// which hours are outdated until each has been fetched again.
/// </summary>
internal abstract class FetchedWeatherSource(SourceContext context, Basin basin, WeatherSettings settings)
    : WeatherSource(context, basin, settings)
{
    /// <summary>The settings that choose among the provider's models or members.</summary>
    protected abstract string ModelChoice { get; }

    protected override string PlaceSignature => Place.Signature(ModelChoice, Read(StoredState)?.PlaceSignature);

    private WeatherPlace Place => field ??= WeatherPlace.Of(Context.Basins.FootprintOf(Basin));

    private string OutdatedWarning =>
        $"{Part}: some stored weather is still that of the basin's earlier place or settings. "
        + "It is replaced as the provider sends it again.";

    /// <summary>The stored hours, or starts of runs, that the provider can give again.</summary>
    protected abstract IEnumerable<HourRange> HoursToFetchAgain(Session session);

    protected override Hour? PrepareToReadAgain(Session session, SourceState before, SourceState after)
    {
        SetOutdatedHours(session, HoursToFetchAgain(session));

        // The warning is stored at once, because the download may take long or fail.
        var health = Health.Of(session, Part) with { Warnings = OutdatedWarnings(session) };
        health.Save(session, Part);
        return base.PrepareToReadAgain(session, before, after);
    }

    protected IReadOnlyList<HourRange> OutdatedHours(Session session) => StoredState(session)?.OutdatedHours ?? [];

    protected IReadOnlyList<string> OutdatedWarnings(Session session) =>
        OutdatedHours(session).Count > 0 ? [OutdatedWarning] : [];

    /// <summary>Call this in the transaction that stores the new values, so that a failure loses no progress.</summary>
    protected void MarkReplaced(Session session, Func<Hour, bool> isReplaced)
    {
        var outdated = OutdatedHours(session);
        if (outdated.Count > 0)
        {
            SetOutdatedHours(session, outdated.SelectMany(range => range.RunsWhere(hour => !isReplaced(hour))));
        }
    }

    private void SetOutdatedHours(Session session, IEnumerable<HourRange> hours)
    {
        var outdated = hours.Where(range => !range.IsEmpty).ToList();
        if (StoredState(session) is { } state)
        {
            var changed = state with { OutdatedHours = outdated.Count > 0 ? outdated : null };
            session.Documents.Put(StoreKeys.Source(Part), changed);
        }
    }
}
