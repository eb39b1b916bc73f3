namespace HydroStream.Storage;

/// <summary>Hourly series, 720 hours to a row. Gaps at either end of a chunk take no room.</summary>
internal readonly struct SeriesChunks(BlobTable table)
{
    public const int ChunkHours = 720;

    public static Hour ChunkStart(Hour hour) => hour - hour.PlaceIn(ChunkHours);

    /// <summary>A range cut at the chunks' borders.</summary>
    public static IEnumerable<HourRange> SplitByChunk(HourRange range)
    {
        for (var start = ChunkStart(range.Start); start < range.End && !range.IsEmpty; start += ChunkHours)
        {
            yield return HourRange.From(start, ChunkHours).Intersect(range);
        }
    }

    /// <summary>Whether any value is stored. It reads no chunk, which in a large basin takes megabytes.</summary>
    public bool Exists(string name) => table.Newest(name) is not null;

    /// <summary>From the first stored value to the last; empty when there is none.</summary>
    public HourRange Extent(string name)
    {
        if (table.First(name) is not { } first || table.Last(name) is not { } last)
        {
            return default;
        }
        return Decode(first.Body).Range.Hull(Decode(last.Body).Range);
    }

    /// <summary>
    /// Reads exactly the range, with gaps where nothing is stored. If nothing is stored at all, the result has one
    /// column.
    /// </summary>
    public HourlySeries Read(string name, HourRange range)
    {
        var chunks = ReadChunks(name, range);
        var series = new HourlySeries(range, chunks.FirstOrDefault()?.Columns ?? 1);
        chunks.ForEach(series.CopyFrom);
        return series;
    }

    /// <summary>Replaces the series' hours, gaps included.</summary>
    /// <returns>The first hour that differs from what was stored; null if none does.</returns>
    public Hour? Write(string name, HourlySeries series) => Write(name, series, ReadChunks(name, series.Range));

    /// <summary>
    /// Writes, and removes every hour outside a range. That range may start later than before only if the series starts
    /// with it.
    /// </summary>
    public void WriteWithin(string name, HourlySeries series, HourRange kept)
    {
        // Most writes replace only the tail. Reading on past its end shows whether there is anything to remove,
        // which saves further queries.
        var isTail = !series.Range.IsEmpty && series.Range.Start > kept.Start && series.Range.End == kept.End;
        var chunks = ReadChunks(name, isTail ? series.Range with { End = Hour.Latest } : series.Range);
        Write(name, series, chunks);
        if (!isTail || chunks.Exists(chunk => chunk.Range.End > kept.End))
        {
            KeepOnly(name, kept);
        }
    }

    private Hour? Write(string name, HourlySeries series, List<HourlySeries> chunks)
    {
        var stored = chunks.ToDictionary(chunk => ChunkStart(chunk.Range.Start));
        Hour? firstChange = null;
        foreach (var piece in SplitByChunk(series.Range))
        {
            var start = ChunkStart(piece.Start);
            var old = stored.GetValueOrDefault(start);
            var chunk = old?.Slice(old.Range.Hull(piece)) ?? new HourlySeries(piece, series.Columns);
            var unchangedHours = chunk.Rows(piece).CommonPrefixLength(series.Rows(piece)) / series.Columns;
            if (unchangedHours < piece.Length)
            {
                firstChange ??= piece.Start + unchangedHours;
                chunk.CopyFrom(series);
                Put(name, start, chunk);
            }
        }
        return firstChange;
    }

    /// <summary>Removes every hour outside the range.</summary>
    private void KeepOnly(string name, HourRange range)
    {
        var extent = Extent(name);
        if (!extent.IsEmpty && extent.Intersect(range) != extent)
        {
            var first = ChunkStart(range.Start);
            var last = ChunkStart(range.End);
            table.Delete(name, to: first.Index);
            table.Delete(name, from: last.Index + 1);
            foreach (var start in new[] { first, last })
            {
                Put(name, start, Read(name, HourRange.From(start, ChunkHours).Intersect(range)));
            }
        }
    }

    /// <summary>Rewrites a series chunk by chunk; its columns may change.</summary>
    public void Transform(string name, Func<HourlySeries, HourlySeries> change)
    {
        foreach (var number in table.Numbers(name))
        {
            var chunk = Decode(table.Get(name, number));
            Put(name, new Hour((int)number), change(chunk));
        }
    }

    public void Delete(string name) => table.Delete(name);

    public void DeleteFolder(string folder) => table.DeleteFolder(folder);

    private List<HourlySeries> ReadChunks(string name, HourRange range) =>
        range.IsEmpty
            ? []
            : table.Between(name, ChunkStart(range.Start).Index, range.End.Index).ConvertAll(row => Decode(row.Body));

    private static HourlySeries Decode(byte[]? body) => Codec.Unpack(body)[0];

    private void Put(string name, Hour start, HourlySeries chunk)
    {
        if (chunk.Extent() is { IsEmpty: false } extent)
        {
            table.Put(name, start.Index, Codec.Pack(extent == chunk.Range ? chunk : chunk.Slice(extent)));
        }
        else
        {
            table.Delete(name, start.Index, start.Index + 1);
        }
    }
}
