using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>One origin of weather or gauge readings for one basin.</summary>
internal abstract class Source(SourceContext context, Basin basin, SourceSettings settings, string part)
{
    public Basin Basin => basin;

    /// <summary>Its name in the status, such as weather/gfs.</summary>
    public string Part => part;

    public SourceSettings Settings => settings;

    public SourceTiming Timing => basin.Sources.First(source => source.Part == part).Timing;

    /// <summary>The revision of the last change that this source stored.</summary>
    public long ChangedRevision { get; private set; }

    /// <summary>What made this process's last pull fail, wholly or in part; null if nothing did.</summary>
    public Exception? LastFailure { get; private set; }

    /// <summary>Whether this process's last pull left work for another, which should follow soon.</summary>
    public bool HasPutOffWork { get; protected set; }

    protected SourceContext Context => context;

    /// <summary>A failure that the present pull could work around. The source is still tried again soon.</summary>
    protected Exception? PartialFailure { get; set; }

    /// <summary>Changes when the same files or replies would give other values.</summary>
    private string ReadSignature => settings.ReadSignature();

    /// <summary>Changes when its values no longer hold for the place or area; null if they hold for any.</summary>
    protected virtual string? PlaceSignature => null;

    /// <summary>Stores whatever is new. Pulling twice does no harm.</summary>
    /// <returns>Warnings that hold at present.</returns>
    public async Task<IReadOnlyList<string>> Pull(PullReason reason, CancellationToken cancellation)
    {
        PartialFailure = null;
        HasPutOffWork = false;

        // Every source does this, because the one that left the downloads may be no longer configured.
        context.Downloads.RemoveAbandoned();
        context.Downloads.Grids.RemoveAbandoned();
        try
        {
            var state = Read(StoredState);
            var wanted = WantedState(state);
            if (state != wanted)
            {
                Write(session => ChangeState(session, state, wanted));
            }
            var warnings = await Fetch(reason, cancellation);
            LastFailure = PartialFailure;
            return warnings;
        }
        catch (Exception error)
        {
            LastFailure = error;
            throw;
        }
    }

    /// <summary>
    /// Whether the store shows that a pull is overdue: the last one failed, or the settings have changed.
    /// </summary>
    public bool HasUnfinishedWork()
    {
        var state = Read(StoredState);
        var isFailing = Read(session => Health.Of(session, part)).Problem is not null;
        return isFailing || state != WantedState(state);
    }

    /// <summary>The time that the stored data reach; for a forecast, the start of its newest run.</summary>
    public abstract DateTimeOffset? DataUntil(Session session);

    protected abstract Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation);

    /// <summary>Records the origins of values that a store of format 1 holds without them.</summary>
    protected virtual void AdoptStoredValues(Session session) { }

    /// <summary>
    /// Called when the way of reading has changed. Nothing stored may be deleted here: it is replaced as it is read
    /// again.
    /// </summary>
    /// <returns>The first hour that changed; null if none did.</returns>
    protected virtual Hour? PrepareToReadAgain(Session session, SourceState before, SourceState after) => null;

    /// <summary>Format 1 did not record the place, so there it is taken to be today's.</summary>
    protected virtual bool HasOtherPlaceOrModel(SourceState before, SourceState after) =>
        before.PlaceSignature is not null && before.PlaceSignature != after.PlaceSignature;

    /// <summary>Compares the files that match a path with what was last read of them.</summary>
    protected FileLedger OpenLedger(FilePath path, string keyPrefix = "")
    {
        var ledger = Read(session => new FileLedger(session, part, path, ReadSignature, keyPrefix));
        if (ledger.HasEntriesOfRemovedFiles)
        {
            context.Store.Write(basin.Id, ledger.DropEntriesOfRemovedFiles);
        }
        return ledger;
    }

    protected SourceState? StoredState(Session session) => session.Documents.Get<SourceState>(StoreKeys.Source(part));

    protected T Read<T>(Func<Session, T> read) => context.Store.Read(basin.Id, read);

    /// <summary>
    /// Commits a write that returns the first hour it changed, together with the work that this causes.
    /// </summary>
    protected void Write(Func<Session, Hour?> write)
    {
        context.Store.Write(basin.Id, session =>
        {
            var changedFrom = write(session);
            if (changedFrom is not null)
            {
                PipelineMap.HandOver(session, basin, PipelineMap.AfterIngest, changedFrom.Value);
                ChangedRevision = session.Revision;
            }
        });
    }

    private SourceState WantedState(SourceState? stored) =>
        new(ReadSignature, HasColumnPerUnit: settings is WeatherSettings { IsBasinMean: false })
        {
            HasOrigins = true,
            PlaceSignature = PlaceSignature,
            OutdatedHours = PlaceSignature is null ? null : stored?.OutdatedHours,
        };

    private Hour? ChangeState(Session session, SourceState? before, SourceState after)
    {
        session.Documents.Put(StoreKeys.Source(part), after);
        if (before is null)
        {
            return null;
        }
        if (!before.HasOrigins)
        {
            AdoptStoredValues(session);
        }
        var hasNewSettings = before.ReadSignature != after.ReadSignature;
        if (!hasNewSettings && !HasOtherPlaceOrModel(before, after))
        {
            return null;
        }

        context.Logger.Warning(
            basin.Id,
            $"{part}: its {(hasNewSettings ? "settings have" : "place, area or model has")} changed. "
                + "What can be read again is replaced, and the rest stays as it was read. "
                + "If that is wrong too, `hydrostream forget` removes it."
        );
        session.Documents.Delete(StoreKeys.FetchedHistory(part));
        FileLedger.MarkAllOutdated(session, part);
        return PrepareToReadAgain(session, before, after);
    }
}
