using Microsoft.Data.Sqlite;
using Npgsql;
using SQLitePCL;

namespace HydroStream.Storage.Engines;

/// <summary>Sorts the error codes of SQLite and PostgreSQL by what must happen before the work can succeed.</summary>
internal static class DatabaseErrors
{
    private const string IdleInTransactionTimeout = "25P03";

    /// <summary>Looks through the exceptions that wrap a database's error.</summary>
    public static DatabaseFault FaultOf(Exception? error) =>
        error switch
        {
            null => DatabaseFault.None,
            SqliteException sqlite => OfSqlite(sqlite.SqliteErrorCode),
            PostgresException postgres => OfPostgres(postgres.SqlState),

            // The server gave no answer, so there is no code.
            NpgsqlException => DatabaseFault.Passing,
            _ => FaultOf(error.InnerException),
        };

    private static DatabaseFault OfSqlite(int code) =>
        code switch
        {
            raw.SQLITE_FULL => DatabaseFault.Full,
            raw.SQLITE_READONLY or raw.SQLITE_PERM or raw.SQLITE_CANTOPEN => DatabaseFault.ReadOnly,
            raw.SQLITE_IOERR => DatabaseFault.DiskError,
            raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => DatabaseFault.Damaged,
            raw.SQLITE_BUSY or raw.SQLITE_LOCKED or raw.SQLITE_PROTOCOL or raw.SQLITE_SCHEMA => DatabaseFault.Passing,
            _ => DatabaseFault.None,
        };

    private static DatabaseFault OfPostgres(string sqlState) =>
        sqlState switch
        {
            PostgresErrorCodes.DiskFull => DatabaseFault.Full,
            PostgresErrorCodes.ReadOnlySqlTransaction => DatabaseFault.ReadOnly,
            PostgresErrorCodes.InsufficientPrivilege => DatabaseFault.ReadOnly,
            PostgresErrorCodes.IoError => DatabaseFault.DiskError,
            PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted => DatabaseFault.Damaged,
            IdleInTransactionTimeout => DatabaseFault.Passing,
            _ => IsOfPassingClass(sqlState) ? DatabaseFault.Passing : DatabaseFault.None,
        };

    /// <summary>
    /// The classes are: connection (08), login (28), missing database (3D), deadlock and serialisation (40), resources
    /// (53), locks (55), shutdown (57) and the server's system (58). None of them is the fault of the work in hand.
    /// </summary>
    private static bool IsOfPassingClass(string sqlState) =>
        sqlState[..2] is "08" or "28" or "3D" or "40" or "53" or "55" or "57" or "58";
}
