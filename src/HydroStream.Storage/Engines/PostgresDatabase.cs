using System.Data;
using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using Dapper;
using DbUp;
using HydroStream.Configuration;
using Npgsql;

namespace HydroStream.Storage.Engines;

/// <summary>The store on a PostgreSQL server, shared by any number of processes.</summary>
internal sealed class PostgresDatabase(string url) : Database
{
    // The first halves of our advisory locks' keys.
    private const int BasinLocks = 0x48530001;
    private const int SchemaLock = 0x48530002;

    private readonly NpgsqlDataSource _source = NpgsqlDataSource.Create(ConnectionString(url));

    public override string Location => Parse(url).WithoutLogin;

    /// <summary>Converts a URL such as postgres://user:password@host:port/database?sslmode=require.</summary>
    public static string ConnectionString(string url)
    {
        var builder = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "hydrostream",
            CommandTimeout = CommandTimeoutSeconds,
            MaxAutoPrepare = 100,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        PostgresOptions.Apply(Parse(url), builder);
        return builder.ConnectionString;
    }

    public override DbConnection Connect() => _source.OpenConnection();

    public override DbTransaction BeginReading(DbConnection connection) =>
        connection.BeginTransaction(IsolationLevel.RepeatableRead);

    public override T Write<T>(string basin, Func<DbConnection, DbTransaction, T> write)
    {
        var key = BitConverter.ToInt32(SHA256.HashData(Encoding.UTF8.GetBytes(basin))) & int.MaxValue;
        using var connection = Connect();
        while (true)
        {
            using (var transaction = connection.BeginTransaction())
            {
                if (TryLockBasin(connection, key))
                {
                    var result = write(connection, transaction);
                    transaction.Commit();
                    return result;
                }
            }

            // A frozen process would hold its basin for ever.
            // Ending its session undoes its work, which is then done again.
            connection.Execute(
                $"""
                SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
                WHERE locktype = 'advisory' AND granted AND classid = {BasinLocks} AND objid = {key}
                  AND datname = current_database()
                  AND wait_event_type = 'Client' AND state_change < now() - interval '15 s'
                """
            );
        }
    }

    public override void Migrate()
    {
        try
        {
            WithSchemaLock(connection => ApplyDueMigrations(connection, Location));
        }
        catch (NpgsqlException error)
        {
            var message =
                $"The store {Location} cannot be opened: {error.Message}. "
                + "Check `store:`, and that the server runs and has that database.";
            throw error is PostgresException { IsTransient: false }
                ? new InputException(message, error)
                : new IOException(message, error);
        }
    }

    /// <summary>Runs while no other process changes the schema.</summary>
    public void WithSchemaLock(Action<DbConnection> work)
    {
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        connection.Execute($"SELECT pg_advisory_xact_lock({SchemaLock}, 0)");
        work(connection);
    }

    public override void Dispose() => _source.Dispose();

    private static PostgresUrl Parse(string url) =>
        PostgresUrl.Parse(url) ?? throw new InputException("`store` must be postgres://user:password@host/database.");

    private void ApplyDueMigrations(DbConnection connection, string location)
    {
        var hasJournal = connection.ExecuteScalar<bool>("SELECT to_regclass('schemaversions') IS NOT NULL");
        var applied = hasJournal ? connection.Query<string>("SELECT scriptname FROM schemaversions") : [];
        if (!Migrations.AreDue(applied, location))
        {
            return;
        }

        // Names must sort by their bytes, as in SQLite, whatever the database's language.
        Migrations.Apply(
            DeployChanges.To.PostgresqlDatabase(ConnectionString(url)).WithTransaction(),
            textType: "TEXT COLLATE \"C\"",
            bytesType: "BYTEA"
        );

        // These tables are rewritten every hour, and compressing them costs more than it saves.
        using var tuning = Connect();
        tuning.Execute(
            "ALTER TABLE curves ALTER body SET STORAGE EXTERNAL; ALTER TABLE outlooks ALTER body SET STORAGE EXTERNAL"
        );
    }

    private static bool TryLockBasin(DbConnection connection, int key)
    {
        try
        {
            connection.Execute(
                $"SET LOCAL lock_timeout = '3s'; SELECT pg_advisory_xact_lock({BasinLocks}, @key)",
                new { key }
            );
            return true;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            return false;
        }
    }
}
