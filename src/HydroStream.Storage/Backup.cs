using Dapper;
using HydroStream.Storage.Engines;

namespace HydroStream.Storage;

/// <summary>
/// A backup is a store in one SQLite file, so it moves between engines and is upgraded as any store is.
/// </summary>
internal static class Backup
{
    private static readonly string[] Tables =
    [
        "basins",
        "backlog",
        "stages",
        "documents",
        "series",
        "readings",
        "runs",
        "checkpoints",
        "curves",
        "outlooks",
        "forecasts",
    ];

    /// <summary>Copies the store into a new file, and returns the number of rows.</summary>
    public static long Save(Store store, string file)
    {
        if (Path.Exists(file))
        {
            throw new InputException($"{file} exists, and was left as it is. Name another file.");
        }
        using var temporary = new TemporaryDatabaseFile(file);
        long rows;
        using (var target = new SqliteDatabase(temporary.FullName))
        {
            target.Migrate();
            rows = Copy(store.Database, target);
        }
        File.Move(temporary.FullName, file);
        return rows;
    }

    /// <summary>Copies a backup into an empty store, and returns the number of rows.</summary>
    public static long Restore(string file, Store store)
    {
        if (!File.Exists(file))
        {
            throw new InputException($"{file} does not exist.");
        }

        // An old backup has to be upgraded. That is done on a copy, so that the backup stays as it was.
        using var temporary = new TemporaryDatabaseFile(Path.Combine(Path.GetTempPath(), "hydrostream"));
        File.Copy(file, temporary.FullName);
        File.SetAttributes(temporary.FullName, FileAttributes.Normal);
        using var source = new SqliteDatabase(temporary.FullName);
        RequireStoreTables(source, file);
        source.Migrate();
        return Copy(source, store.Database);
    }

    private static void RequireStoreTables(SqliteDatabase backup, string file)
    {
        try
        {
            using var connection = backup.Connect();
            _ = connection.ExecuteScalar<long>("SELECT count(*) FROM basins, schemaversions");
        }
        catch (Microsoft.Data.Sqlite.SqliteException error)
        {
            throw new InputException($"{file} is not a HydroStream backup, or is damaged ({error.Message}).", error);
        }
    }

    /// <summary>Copies one consistent snapshot of all basins, in one transaction.</summary>
    private static long Copy(Database source, Database target) => target.Write(basin: "", (to, writing) =>
        {
            if (to.ExecuteScalar<long>("SELECT count(*) FROM basins", transaction: writing) > 0)
            {
                throw new InputException(
                    "The store holds data already, and was left as it is. "
                        + "Point `store:` at an empty folder or database."
                );
            }
            using var from = source.Connect();
            using var reading = source.BeginReading(from);
            var rows = 0L;
            foreach (var table in Tables)
            {
                using var reader = from.ExecuteReader($"SELECT * FROM {table}", transaction: reading);
                var columns = Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).ToList();
                var insert =
                    $"INSERT INTO {table} ({string.Join(", ", columns)}) VALUES (@{string.Join(", @", columns)})";
                while (reader.Read())
                {
                    var values = new DynamicParameters(columns.ToDictionary(name => name, name => reader[name]));
                    to.Execute(insert, values, writing);
                    rows++;
                }
            }

            // InfluxDB may change after the backup, so the record of what it was sent is left out.
            // A restored store then projects everything again.
            to.Execute("DELETE FROM documents WHERE name = 'projection'", transaction: writing);
            return rows;
        });

    /// <summary>A unique name for an SQLite file. Disposing deletes the file and its write-ahead log.</summary>
    private sealed class TemporaryDatabaseFile(string pathPrefix) : IDisposable
    {
        public string FullName { get; } = $"{pathPrefix}.{Guid.NewGuid():N}.partial";

        public void Dispose()
        {
            string[] files = [FullName, $"{FullName}-wal", $"{FullName}-shm"];
            foreach (var file in files.Where(File.Exists))
            {
                File.Delete(file);
            }
        }
    }
}
