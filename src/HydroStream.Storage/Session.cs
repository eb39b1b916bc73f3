using System.Data.Common;
using Dapper;

namespace HydroStream.Storage;

/// <summary>One transaction on one basin. Threads may share it; their commands take turns.</summary>
internal sealed class Session(DbTransaction transaction, string basin, long? revision)
{
    private readonly Lock _commandLock = new();

    public string Basin => basin;

    /// <summary>The revision that this write will have.</summary>
    public long Revision => revision ?? throw new InvalidOperationException("This session only reads.");

    /// <summary>The revision of the last write that this session sees.</summary>
    public long StoredRevision =>
        Query<long>("SELECT revision FROM basins WHERE basin = @Basin", new { Basin }).FirstOrDefault();

    public bool OnlyReads => revision is null;

    public WorkLog Work => new(this);

    public SeriesChunks Series => new(new BlobTable(this, "series"));

    public ReadingChunks Readings => new(new BlobTable(this, "readings"));

    public WeatherRuns Runs => new(new BlobTable(this, "runs"));

    public BlobTable Checkpoints => new(this, "checkpoints");

    public BlobTable Curves => new(this, "curves");

    /// <summary>The table keeps its released name, "outlooks".</summary>
    public BlobTable FlowEnsembles => new(this, "outlooks");

    public BlobTable Forecasts => new(this, "forecasts");

    public BlobTable Projections => new(this, "projections");

    /// <summary>The rows behind <see cref="Series"/>, for moving or deleting them whole.</summary>
    public BlobTable SeriesRows => new(this, "series");

    public BlobTable ReadingRows => new(this, "readings");

    public BlobTable RunRows => new(this, "runs");

    public BlobTable DocumentRows => new(this, "documents");

    /// <summary>Every table that holds a basin's data or results.</summary>
    public IReadOnlyList<BlobTable> Tables =>
        [DocumentRows, SeriesRows, ReadingRows, RunRows, Checkpoints, Curves, FlowEnsembles, Forecasts, Projections];

    private DbConnection Connection =>
        transaction.Connection ?? throw new InvalidOperationException("This session has ended.");

    public List<T> Query<T>(string sql, object parameters)
    {
        lock (_commandLock)
        {
            return Connection.Query<T>(sql, parameters, transaction).AsList();
        }
    }

    public int Execute(string sql, object parameters)
    {
        // Reading the revision throws in a session that only reads.
        _ = Revision;
        lock (_commandLock)
        {
            return Connection.Execute(sql, parameters, transaction);
        }
    }
}
