using System.Data.Common;
using Dapper;
using DbUp;
using Microsoft.Data.Sqlite;

namespace HydroStream.Storage.Engines;

/// <summary>The store as one file.</summary>
internal sealed class SqliteDatabase(string file) : Database
{
    /// <summary>
    /// The pool of Microsoft.Data.Sqlite 10 can lend one connection to two threads that open at the same moment. The
    /// pool is shared by the whole process, so this lock is too.
    /// </summary>
    private static readonly Lock Opening = new();

    private readonly Lock _writer = new();

    private string ConnectionString =>
        field ??= new SqliteConnectionStringBuilder
        {
            DataSource = file,
            DefaultTimeout = CommandTimeoutSeconds,
        }.ToString();

    public override string Location => file;

    public static string FileIn(string folder) => Path.Combine(folder, "hydrostream.db");

    public override DbConnection Connect()
    {
        var connection = new SqliteConnection(ConnectionString);
        lock (Opening)
        {
            connection.Open();
        }
        return connection;
    }

    public override DbTransaction BeginReading(DbConnection connection) =>
        ((SqliteConnection)connection).BeginTransaction(deferred: true);

    public override T Write<T>(string basin, Func<DbConnection, DbTransaction, T> write)
    {
        // SQLite has one writer at a time. Queueing here is quicker than its own polling for the lock.
        lock (_writer)
        {
            using var connection = Connect();
            using var transaction = connection.BeginTransaction();
            var result = write(connection, transaction);
            transaction.Commit();
            return result;
        }
    }

    public override void Migrate()
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file)) ?? ".");
            using var connection = Connect();
            var hasJournal = connection.ExecuteScalar<bool>(
                "SELECT count(*) FROM sqlite_master WHERE name = 'schemaversions'"
            );
            var applied = hasJournal ? connection.Query<string>("SELECT scriptname FROM schemaversions") : [];
            if (Migrations.AreDue(applied, file))
            {
                connection.Execute("PRAGMA page_size = 8192; PRAGMA journal_mode = WAL");

                // One transaction of our own holds other processes off and makes the upgrade all or nothing.
                connection.Execute("BEGIN IMMEDIATE");
                Migrations.Apply(
                    DeployChanges
                        .To.SqliteDatabase(new DbUp.Sqlite.Helpers.SharedConnection(connection))
                        .JournalToSqliteTable("schemaversions"),
                    textType: "TEXT",
                    bytesType: "BLOB"
                );
                connection.Execute("COMMIT");
            }
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The store {file} cannot be opened ({error.Message}). Set `store:` to a folder that you can write to.",
                error
            );
        }
    }

    public override void Dispose()
    {
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
    }
}
