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
    public T Write<T>(string basin, Func<Session, T> write) => Database.Write(basin, (connection, transaction) =>
        {
            var revision = connection.ExecuteScalar<long>(
                "INSERT INTO basins VALUES (@basin, 1) "
                    + "ON CONFLICT (basin) DO UPDATE SET revision = basins.revision + 1 RETURNING revision",
                new { basin },
                transaction
            );
            return write(new Session(transaction, basin, revision));
        });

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

    public void Dispose() => Database.Dispose();
}
