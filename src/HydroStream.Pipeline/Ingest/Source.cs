using HydroStream.Feeds.Http;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Flow;
using HydroStream.Storage;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Why a source is pulled.</summary>
internal enum Occasion
{
    /// <summary>At a start or in a run: take all there is.</summary>
    CatchUp,

    /// <summary>Another pull will follow, so a file just touched can wait for it.</summary>
    Schedule,

    /// <summary>Only to see whether it works: a provider need not send everything.</summary>
    Check,
}

/// <summary>What every source works with.</summary>
internal sealed record SourceContext(
    Store Store,
    BasinCatalog Basins,
    Clock Clock,
    DownloadCache Downloads,
    ILogger<Source> Logger
);

/// <summary>What a source's stored data are.</summary>
/// <param name="Reading">A signature of the settings under which they were read.</param>
/// <param name="ByUnit">Whether they have a column for each unit.</param>
internal sealed record SourceState(string Reading, bool ByUnit);

/// <summary>One origin of weather or gauge readings for one basin.</summary>
internal abstract class Source(SourceContext context, Basin basin, SourceSettings settings, string part)
{
    public Basin Basin => basin;

    /// <summary>Its name in the status, such as weather/gfs.</summary>
    public string Part => part;

    public SourceSettings Settings => settings;

    public TimeSpan Every => settings.Every ?? UsualRhythm;

    public TimeSpan StaleAfter => settings.StaleAfter ?? UsualLag;

    /// <summary>The revision of the last change that this source stored.</summary>
    public long ChangedRevision { get; private set; }

    protected SourceContext Context => context;

    protected virtual TimeSpan UsualRhythm => TimeSpan.FromMinutes(1);

    protected virtual TimeSpan UsualLag => TimeSpan.FromDays(2);

    private string Reading => settings.Reading();

    /// <summary>Stores whatever is new. Pulling twice does no harm.</summary>
    /// <returns>Warnings that hold at present.</returns>
    public async Task<IReadOnlyList<string>> Pull(Occasion occasion, CancellationToken cancellation)
    {
        if (
            Read(session => session.Documents.Get<SourceState>(Names.Source(part))) is var state
            && state?.Reading != Reading
        )
        {
            Write(session =>
            {
                // Data read under other settings would be a silent misread.
                Forget(session);
                session.Documents.DeleteIn(Names.Files(part));
                session.Documents.Put(
                    Names.Source(part),
                    new SourceState(Reading, settings is WeatherSettings { IsBasinMean: false })
                );
                return state is null ? null : Hour.Earliest;
            });
        }
        return await Fetch(occasion, cancellation);
    }

    /// <summary>The time that the stored data reach; for a forecast, the start of its newest run.</summary>
    public abstract DateTimeOffset? DataUntil(Session session);

    protected abstract Task<IReadOnlyList<string>> Fetch(Occasion occasion, CancellationToken cancellation);

    protected abstract void Forget(Session session);

    protected T Read<T>(Func<Session, T> read) => context.Store.Read(basin.Id, read);

    /// <summary>Commits a write that returns the first hour it changed, together with the work that this causes.</summary>
    protected void Write(Func<Session, Hour?> write) => context.Store.Write(basin.Id, session =>
        {
            if (write(session) is { } from)
            {
                session.Work.Request(FlowWorker.StageName, from);
                ChangedRevision = session.Revision;
            }
        });
}
