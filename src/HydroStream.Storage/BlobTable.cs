namespace HydroStream.Storage;

/// <summary>One of the tables that keep a body under a name and a number.</summary>
internal readonly struct BlobTable(Session session, string table)
{
    private const string Named = "basin = @Basin AND name = @name";

    // A range rather than LIKE, which would read wildcards in users' ids and pass over the index. '0' follows '/'.
    private const string Under = "basin = @Basin AND name >= @folder || '/' AND name < @folder || '0'";

    public byte[]? Get(string name, long number = 0) => Between(name, number, number + 1).FirstOrDefault().Body;

    /// <summary>By number, with <paramref name="to"/> left out.</summary>
    public List<(long Number, byte[] Body)> Between(string name, long from, long to) =>
        session.Query<(long, byte[])>(
            $"SELECT number, body FROM {table} WHERE {Named} AND number >= @from AND number < @to ORDER BY number",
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
            $"SELECT number FROM {table} WHERE {Named} AND number >= @from AND number < @to ORDER BY number",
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
            $"SELECT max(number) FROM {table} WHERE {Named} AND number <= @atMost",
            new
            {
                session.Basin,
                name,
                atMost,
            }
        )[0];

    public int CountIn(string folder, long number) =>
        session.Query<int>(
            $"SELECT count(*) FROM {table} WHERE {Under} AND number = @number",
            new
            {
                session.Basin,
                folder,
                number,
            }
        )[0];

    public (long Number, byte[] Body)? First(string name) => End(name, long.MaxValue, "ASC");

    public (long Number, byte[] Body)? Last(string name, long atMost = long.MaxValue) => End(name, atMost, "DESC");

    /// <summary>Everything whose name begins with the folder and a slash; names come without that beginning.</summary>
    public List<(string Name, byte[] Body)> In(string folder) =>
        session
            .Query<(string Name, byte[] Body)>(
                $"SELECT name, body FROM {table} WHERE {Under} ORDER BY name, number",
                new { session.Basin, folder }
            )
            .ConvertAll(row => (row.Name[(folder.Length + 1)..], row.Body));

    public void Put(string name, long number, byte[] body) =>
        session.Execute(
            $"INSERT INTO {table} VALUES (@Basin, @name, @number, @body) ON CONFLICT (basin, name, number) DO UPDATE SET body = excluded.body",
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
            $"DELETE FROM {table} WHERE {Named} AND number >= @from AND number < @to",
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
        for (var i = 0; i < numbers.Count; i++)
        {
            var first = i;
            while (i < numbers.Count - 1 && !keep(numbers[i], numbers[i + 1]))
            {
                i++;
            }
            if (i > first)
            {
                Delete(name, numbers[first], numbers[i]);
            }
        }
    }

    public void DeleteIn(string folder, long to = long.MaxValue) =>
        session.Execute(
            $"DELETE FROM {table} WHERE {Under} AND number < @to",
            new
            {
                session.Basin,
                folder,
                to,
            }
        );

    private (long, byte[])? End(string name, long atMost, string order) =>
        session.Query<(long, byte[])>(
            $"SELECT number, body FROM {table} WHERE {Named} AND number <= @atMost ORDER BY number {order} LIMIT 1",
            new
            {
                session.Basin,
                name,
                atMost,
            }
        )
            is [var row]
            ? row
            : null;
}
