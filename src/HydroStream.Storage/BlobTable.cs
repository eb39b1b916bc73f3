namespace HydroStream.Storage;

/// <summary>One of the rows that share a name.</summary>
internal readonly record struct BlobRow(long Number, byte[] Body);

/// <summary>A row of a folder. Its name does not include the folder.</summary>
internal readonly record struct NamedBlob(string Name, byte[] Body);

/// <summary>One of the tables that keep a body under a name and a number.</summary>
internal readonly struct BlobTable(Session session, string table)
{
    private const string HasName = "basin = @Basin AND name = @name";

    // This is a range because LIKE would read wildcards in users' ids and would not use the index.
    // The character after '/' is '0'.
    private const string IsInFolder = "basin = @Basin AND name >= @folder || '/' AND name < @folder || '0'";

    public byte[]? Get(string name, long number = 0) => Between(name, number, number + 1).FirstOrDefault().Body;

    /// <summary>The rows in order of number, up to but not including <paramref name="to"/>.</summary>
    public List<BlobRow> Between(string name, long from, long to) =>
        QueryRows(
            $"SELECT number, body FROM {table} WHERE {HasName} AND number >= @from AND number < @to ORDER BY number",
            new
            {
                session.Basin,
                name,
                from,
                to,
            }
        );

    public List<long> Numbers(string name, long from = long.MinValue, long to = long.MaxValue) =>
        session.Query<long>(
            $"SELECT number FROM {table} WHERE {HasName} AND number >= @from AND number < @to ORDER BY number",
            new
            {
                session.Basin,
                name,
                from,
                to,
            }
        );

    public long? Newest(string name, long atMost = long.MaxValue) =>
        session.Query<long?>(
            $"SELECT max(number) FROM {table} WHERE {HasName} AND number <= @atMost",
            new
            {
                session.Basin,
                name,
                atMost,
            }
        )[0];

    public int CountInFolder(string folder, long number) =>
        session.Query<int>(
            $"SELECT count(*) FROM {table} WHERE {IsInFolder} AND number = @number",
            new
            {
                session.Basin,
                folder,
                number,
            }
        )[0];

    /// <summary>Every name in order. The query leaps from name to name, so many rows under one cost nothing.</summary>
    public List<string> Names() =>
        session.Query<string>(
            $"""
            WITH RECURSIVE found (latest) AS (
              SELECT min(name) FROM {table} WHERE basin = @Basin
              UNION ALL
              SELECT (SELECT min(name) FROM {table} WHERE basin = @Basin AND name > latest)
              FROM found WHERE latest IS NOT NULL)
            SELECT latest FROM found WHERE latest IS NOT NULL
            """,
            new { session.Basin }
        );

    /// <summary>Gives rows another name or basin. A row that is there already under the same number stays.</summary>
    public void Move(string name, string newBasin, string newName)
    {
        session.Execute(
            $"UPDATE {table} SET basin = @newBasin, name = @newName WHERE {HasName} "
                + $"AND number NOT IN (SELECT number FROM {table} WHERE basin = @newBasin AND name = @newName)",
            new
            {
                session.Basin,
                name,
                newBasin,
                newName,
            }
        );
        Delete(name);
    }

    public BlobRow? First(string name) => FirstInOrder(name, long.MaxValue, "ASC");

    public BlobRow? Last(string name, long atMost = long.MaxValue) => FirstInOrder(name, atMost, "DESC");

    /// <summary>Everything whose name begins with the folder and a slash; names come without that beginning.</summary>
    public List<NamedBlob> ReadFolder(string folder) =>
        session
            .Query<(string Name, byte[] Body)>(
                $"SELECT name, body FROM {table} WHERE {IsInFolder} ORDER BY name, number",
                new { session.Basin, folder }
            )
            .ConvertAll(row => new NamedBlob(row.Name[(folder.Length + 1)..], row.Body));

    public void Put(string name, long number, byte[] body) =>
        session.Execute(
            $"INSERT INTO {table} VALUES (@Basin, @name, @number, @body) "
                + "ON CONFLICT (basin, name, number) DO UPDATE SET body = excluded.body",
            new
            {
                session.Basin,
                name,
                number,
                body,
            }
        );

    public void Delete(string name, long from = long.MinValue, long to = long.MaxValue) =>
        session.Execute(
            $"DELETE FROM {table} WHERE {HasName} AND number >= @from AND number < @to",
            new
            {
                session.Basin,
                name,
                from,
                to,
            }
        );

    /// <summary>Removes the rows whose numbers a rule rejects, a run of neighbours at a time.</summary>
    /// <param name="name">The name.</param>
    /// <param name="keep">Given a number and the one after it. The newest row always stays.</param>
    public void Thin(string name, Func<long, long, bool> keep)
    {
        var numbers = Numbers(name);
        var firstRejected = 0;
        for (var i = 0; i < numbers.Count; i++)
        {
            var isNewest = i == numbers.Count - 1;
            if (isNewest || keep(numbers[i], numbers[i + 1]))
            {
                if (firstRejected < i)
                {
                    Delete(name, numbers[firstRejected], numbers[i]);
                }
                firstRejected = i + 1;
            }
        }
    }

    public void DeleteFolder(string folder, long to = long.MaxValue) =>
        session.Execute(
            $"DELETE FROM {table} WHERE {IsInFolder} AND number < @to",
            new
            {
                session.Basin,
                folder,
                to,
            }
        );

    private BlobRow? FirstInOrder(string name, long atMost, string order)
    {
        var rows = QueryRows(
            $"SELECT number, body FROM {table} WHERE {HasName} AND number <= @atMost ORDER BY number {order} LIMIT 1",
            new
            {
                session.Basin,
                name,
                atMost,
            }
        );
        return rows.Count > 0 ? rows[0] : null;
    }

    private List<BlobRow> QueryRows(string sql, object parameters) =>
        session.Query<(long Number, byte[] Body)>(sql, parameters).ConvertAll(row => new BlobRow(row.Number, row.Body));
}
