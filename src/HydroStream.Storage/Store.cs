using System.Data.Common;
using Dapper;
using HydroStream.Configuration;
using HydroStream.Storage.Engines;

namespace HydroStream.Storage;

/// <summary>The stored data of every basin. All access is through a transaction on one basin.</summary>
internal sealed class Store : IDisposable
{
    private StoreUnwritableException? _refusal;

    private Store(Database database) => Database = database;

    public Database Database { get; }

    /// <summary>
    /// Why the store last refused this process's work; null if it takes work. It is kept in memory, because a full
    /// store cannot record that it is full.
    /// </summary>
    public StoreUnwritableException? Refusal => Volatile.Read(ref _refusal);

    /// <summary>Opens the store in a folder or on a server, creating it or bringing it up to date as needed.</summary>
    public static Store Open(string location)
    {
        Database database = StoreAddress.IsServer(location)
            ? new PostgresDatabase(location)
            : new SqliteDatabase(SqliteDatabase.FileIn(location));
        try
        {
            database.Migrate();
        }
        catch (Exception error) when (DatabaseErrors.FaultOf(error) is DatabaseFault.Full or DatabaseFault.DiskError)
        {
            // This is no fault of the configuration, so a service manager should start the service again.
            database.Dispose();
            throw new StoreUnwritableException(database.Location, error);
        }
        return new Store(database);
    }

    public static bool Exists(string location) =>
        StoreAddress.IsServer(location) || File.Exists(SqliteDatabase.FileIn(location));

    /// <summary>
    /// Whether the same work will succeed once the store is back, as after a restart or when a full disk has room. A
    /// statement that the database rejects is a fault of our own, and is not transient.
    /// </summary>
    public static bool IsTransient(Exception? error) => DatabaseErrors.FaultOf(error) != DatabaseFault.None;

    /// <summary>Whether an error will last until a person acts: the store is full, read-only or damaged.</summary>
    public static bool IsUnwritable(Exception? error) =>
        DatabaseErrors.FaultOf(error) is not (DatabaseFault.None or DatabaseFault.Passing);

    /// <summary>Reads from one consistent snapshot, however long it takes and whoever writes meanwhile.</summary>
    public T Read<T>(string basin, Func<Session, T> read) =>
        NotingRefusal(() =>
        {
            using var connection = Database.Connect();
            using var transaction = Database.BeginReading(connection);
            return read(new Session(transaction, basin, revision: null));
        });

    /// <summary>Writes all or nothing, as the basin's only writer and under its next revision.</summary>
    public T Write<T>(string basin, Func<Session, T> write) => NotingRefusal(() => Commit(basin, write));

    /// <summary>Writes to two basins in one transaction. If they are the same, so are the sessions.</summary>
    public T Write<T>(string basin, string otherBasin, Func<Session, Session, T> write)
    {
        // Every writer begins by updating its basin's revision, so that row locks the second basin too.
        // A fixed order keeps two such writes from waiting for each other.
        List<string> basins = [.. new[] { basin, otherBasin }.Distinct().Order(StringComparer.Ordinal)];
        return NotingRefusal(() => Database.Write(basins[0], (connection, transaction) =>
            {
                var sessions = basins.ToDictionary(id => id, id => BeginRevision(connection, transaction, id));
                return write(sessions[basin], sessions[otherBasin]);
            }));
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

    /// <summary>Makes a small write that leaves nothing behind, and throws if the store refuses it.</summary>
    public void CheckWritable() => Write($"write-check-{Guid.NewGuid():N}", session =>
        {
            session.Execute("DELETE FROM basins WHERE basin = @Basin", new { session.Basin });
        });

    /// <summary>Remembers an error for which <see cref="IsUnwritable"/> holds, and puts it into words.</summary>
    public StoreUnwritableException NoteRefusal(Exception error)
    {
        var refusal = error as StoreUnwritableException ?? new StoreUnwritableException(Database.Location, error);
        Volatile.Write(ref _refusal, refusal);
        return refusal;
    }

    /// <summary>Forgets a refusal, unless a newer one has taken its place.</summary>
    public void ClearRefusal(StoreUnwritableException refusal) =>
        Interlocked.CompareExchange(ref _refusal, null, refusal);

    public void Dispose() => Database.Dispose();

    private T Commit<T>(string basin, Func<Session, T> write) =>
        Database.Write(basin, (connection, transaction) => write(BeginRevision(connection, transaction, basin)));

    private T NotingRefusal<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (IsUnwritable(error))
        {
            throw NoteRefusal(error);
        }
    }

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
