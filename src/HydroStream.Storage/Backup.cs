using Dapper;
using HydroStream.Storage.Engines;

namespace HydroStream.Storage;

/// <summary>A backup is a store in one SQLite file, so it moves between engines and is upgraded as any store is.</summary>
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

    /// <returns>The number of rows.</returns>
    public static long Save(Store store, string file) =>
        Path.Exists(file)
            ? throw new InputException($"{file} exists, and was left as it is. Name another file.")
            : InScratch(file, scratch =>
            {
                long rows;
                using (var target = new SqliteDatabase(scratch))
                {
                    target.Migrate();
                    rows = Copy(store.Database, target);
                }
                File.Move(scratch, file);
                return rows;
            });

    /// <returns>The number of rows.</returns>
    public static long Restore(string file, Store store) =>
        InScratch(Path.Combine(Path.GetTempPath(), "hydrostream"), scratch =>
        {
            // On a copy, so that upgrading an old backup leaves it as it was.
            File.Copy(File.Exists(file) ? file : throw new InputException($"{file} does not exist."), scratch);
            File.SetAttributes(scratch, FileAttributes.Normal);
            using var source = new SqliteDatabase(scratch);
            try
            {
                using var connection = source.Connect();
                _ = connection.ExecuteScalar<long>("SELECT count(*) FROM basins, schemaversions");
            }
            catch (Microsoft.Data.Sqlite.SqliteException error)
            {
                throw new InputException(
                    $"{file} is not a HydroStream backup, or is damaged ({error.Message}).",
                    error
                );
            }
            source.Migrate();
            return Copy(source, store.Database);
        });

    private static long InScratch(string near, Func<string, long> work)
    {
        var scratch = $"{near}.{Guid.NewGuid():N}.partial";
        try
        {
            return work(scratch);
        }
        finally
        {
            new[] { scratch, $"{scratch}-wal", $"{scratch}-shm" }.Where(File.Exists).ToList().ForEach(File.Delete);
        }
    }

    /// <summary>One moment's state of all basins, row by row, in one transaction.</summary>
    private static long Copy(Database source, Database target) => target.Write("", (to, writing) =>
        {
            if (to.ExecuteScalar<long>("SELECT count(*) FROM basins", transaction: writing) > 0)
            {
                throw new InputException(
                    "The store holds data already, and was left as it is. Point `store:` at an empty folder or database."
                );
            }
            using var from = source.Connect();
            using var reading = source.BeginReading(from);
            var rows = 0L;
            foreach (var table in Tables)
            {
                using var reader = from.ExecuteReader($"SELECT * FROM {table}", transaction: reading);
                var names = Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).ToList();
                for (; reader.Read(); rows++)
                {
                    var values = new DynamicParameters(names.ToDictionary(name => name, name => reader[name]));
                    to.Execute(
                        $"INSERT INTO {table} ({string.Join(", ", names)}) VALUES (@{string.Join(", @", names)})",
                        values,
                        writing
                    );
                }
            }

            // What InfluxDB was sent is no part of a backup, since it may have moved on: a restored store projects afresh.
            to.Execute("DELETE FROM documents WHERE name = 'projection'", transaction: writing);
            return rows;
        });
}
