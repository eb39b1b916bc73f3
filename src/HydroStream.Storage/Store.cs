using System.Data.Common;
using Dapper;
using HydroStream.Configuration;
using HydroStream.Storage.Engines;

namespace HydroStream.Storage;

/// <summary>The stored data of every basin. All access is through a transaction on one basin.</summary>
internal sealed class Store : IDisposable
{
    private Store(Database database) => Database = database;

    public Database Database { get; }

    /// <summary>Opens the store in a folder or on a server, creating it or bringing it up to date as needed.</summary>
    public static Store Open(string location)
    {
        Database database = StoreAddress.IsServer(location)
            ? new PostgresDatabase(location)
            : new SqliteDatabase(SqliteDatabase.FileIn(location));
        database.Migrate();
        return new Store(database);
    }

    public static bool Exists(string location) =>
        StoreAddress.IsServer(location) || File.Exists(SqliteDatabase.FileIn(location));

    /// <summary>
    /// Whether an error comes from the database, as in a restart, and not from the work that was being done.
    /// </summary>
    public static bool IsTransient(Exception? error) =>
        error is not null && (error is DbException || IsTransient(error.InnerException));

    /// <summary>Reads from one consistent snapshot, however long it takes and whoever writes meanwhile.</summary>
    public T Read<T>(string basin, Func<Session, T> read)
    {
        using var connection = Database.Connect();
        using var transaction = Database.BeginReading(connection);
        return read(new Session(transaction, basin, revision: null));
    }

    /// <summary>Writes all or nothing, as the basin's only writer and under its next revision.</summary>
    public T Write<T>(string basin, Func<Session, T> write) =>
        Database.Write(basin, (connection, transaction) => write(BeginRevision(connection, transaction, basin)));

    /// <summary>Writes to two basins in one transaction. If they are the same, so are the sessions.</summary>
    public T Write<T>(string basin, string otherBasin, Func<Session, Session, T> write)
    {
        // Every writer begins by updating its basin's revision, so that row locks the second basin too.
        // A fixed order keeps two such writes from waiting for each other.
        List<string> basins = [.. new[] { basin, otherBasin }.Distinct().Order(StringComparer.Ordinal)];
        return Database.Write(basins[0], (connection, transaction) =>
        {
            var sessions = basins.ToDictionary(id => id, id => BeginRevision(connection, transaction, id));
            return write(sessions[basin], sessions[otherBasin]);
        });
    }

    public void Write(string basin, Action<Session> write) => Write(basin, session =>
        {
            write(session);
            return true;
        });

    /// <summary>A number that grows whenever a stage finishes some work in any basin.</summary>
    public long Progress()
    {
        using var connection = Database.Connect();
        return connection.ExecuteScalar<long>("SELECT coalesce(sum(handled_revision), 0) FROM stages");
    }

    /// <summary>Every basin that was ever written to, whether or not it still holds data.</summary>
    public List<string> BasinIds()
    {
        using var connection = Database.Connect();
        return connection.Query<string>("SELECT basin FROM basins ORDER BY basin").AsList();
    }

    public void Dispose() => Database.Dispose();

    private static Session BeginRevision(DbConnection connection, DbTransaction transaction, string basin)
    {
        var revision = connection.ExecuteScalar<long>(
            "INSERT INTO basins VALUES (@basin, 1) "
                + "ON CONFLICT (basin) DO UPDATE SET revision = basins.revision + 1 RETURNING revision",
            new { basin },
            transaction
        );
        return new Session(transaction, basin, revision);
    }
}
