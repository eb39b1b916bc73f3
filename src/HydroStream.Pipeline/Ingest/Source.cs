using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Ingest;

/// <summary>What every source works with.</summary>
internal sealed record SourceContext(
    Store Store,
    BasinCatalog Basins,
    [ForecastClock] TimeProvider Clock,
    RunMode Mode,
    DownloadCache Downloads,
    ILogger<Source> Logger
);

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

    private string Reading => settings.Reading();

    /// <summary>Stores whatever is new. Pulling twice does no harm.</summary>
    /// <returns>Warnings that hold at present.</returns>
    public async Task<IReadOnlyList<string>> Pull(PullReason reason, CancellationToken cancellation)
    {
        if (
            Read(session => session.Documents.Get<SourceState>(StoreKeys.Source(part))) is var state
            && state?.ReadSignature != Reading
        )
        {
            Write(session =>
            {
                // Data read under other settings would be a silent misread.
                Forget(session);
                session.Documents.DeleteIn(StoreKeys.Files(part));
                session.Documents.Put(
                    StoreKeys.Source(part),
                    new SourceState(Reading, settings is WeatherSettings { IsBasinMean: false })
                );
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

    /// <summary>Commits a write that returns the first hour it changed, together with the work that this causes.</summary>
    protected void Write(Func<Session, Hour?> write) => context.Store.Write(basin.Id, session =>
        {
            if (write(session) is { } from)
            {
                PipelineMap.HandOver(session, basin, PipelineMap.AfterIngest, from);
                ChangedRevision = session.Revision;
            }
        });
}
