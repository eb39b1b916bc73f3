using System.Data.Common;

namespace HydroStream.Storage.Engines;

/// <summary>What differs between SQLite and PostgreSQL. The queries are the same for both.</summary>
internal abstract class Database : IDisposable
{
    protected const int CommandTimeoutSeconds = 300;

    /// <summary>The file or the address as messages give it, without a login.</summary>
    public abstract string Location { get; }

    public abstract DbConnection Connect();

    /// <summary>Creates the tables or brings them up to date, safely beside other processes that do the same.</summary>
    public abstract void Migrate();

    /// <summary>A transaction that sees one moment's state.</summary>
    public abstract DbTransaction BeginReading(DbConnection connection);

    /// <summary>Runs and commits a transaction as the basin's only writer.</summary>
    public abstract T Write<T>(string basin, Func<DbConnection, DbTransaction, T> write);

    public abstract void Dispose();
}
