using System.Data.Common;
using Dapper;

namespace HydroStream.Storage;

/// <summary>One transaction on one basin. Threads may share it; their commands take turns.</summary>
internal sealed class Session(DbTransaction transaction, string basin, long? revision)
{
    private readonly Lock _turn = new();

    public string Basin => basin;

    /// <summary>The revision that this write will have.</summary>
    public long Revision => revision ?? throw new InvalidOperationException("This session only reads.");

    public WorkLog Work => new(this);

    public Documents Documents => new(new(this, "documents"));

    public SeriesChunks Series => new(new(this, "series"));

    public ReadingChunks Readings => new(new(this, "readings"));

    public WeatherRuns Runs => new(new(this, "runs"));

    public Shelf Checkpoints => new(this, "checkpoints");

    public Shelf Curves => new(this, "curves");

    public Shelf Outlooks => new(this, "outlooks");

    public Shelf Forecasts => new(this, "forecasts");

    public Shelf Projections => new(this, "projections");

    private DbConnection Connection =>
        transaction.Connection ?? throw new InvalidOperationException("This session has ended.");

    public List<T> Query<T>(string sql, object parameters)
    {
        lock (_turn)
        {
            return Connection.Query<T>(sql, parameters, transaction).AsList();
        }
    }

    public int Execute(string sql, object parameters)
    {
        _ = Revision;
        lock (_turn)
        {
            return Connection.Execute(sql, parameters, transaction);
        }
    }
}
