using HydroStream.Configuration;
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

    protected SourceContext Context => context;

    private string ReadSignature => settings.ReadSignature();

    /// <summary>Stores whatever is new. Pulling twice does no harm.</summary>
    /// <returns>Warnings that hold at present.</returns>
    public async Task<IReadOnlyList<string>> Pull(PullReason reason, CancellationToken cancellation)
    {
        var state = Read(session => session.Documents.Get<SourceState>(StoreKeys.Source(part)));
        if (state?.ReadSignature != ReadSignature)
        {
            Write(session =>
            {
                StartAfresh(session);
                return state is null ? null : Hour.Earliest;
            });
        }
        return await Fetch(reason, cancellation);
    }

    /// <summary>The time that the stored data reach; for a forecast, the start of its newest run.</summary>
    public abstract DateTimeOffset? DataUntil(Session session);

    protected abstract Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation);

    protected abstract void Forget(Session session);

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

    /// <summary>Drops what was read under other settings, since keeping it would be a silent misread.</summary>
    private void StartAfresh(Session session)
    {
        Forget(session);
        session.Documents.DeleteFolder(StoreKeys.Files(part));
        var isSpatial = settings is WeatherSettings { IsBasinMean: false };
        session.Documents.Put(StoreKeys.Source(part), new SourceState(ReadSignature, isSpatial));
    }
}
