namespace HydroStream.Storage;

/// <summary>Hourly series, 720 hours to a row. Gaps at either end of a chunk take no room.</summary>
internal readonly struct SeriesChunks(BlobTable shelf)
{
    public const int ChunkHours = 720;

    public static Hour ChunkStart(Hour hour) => hour - hour.PlaceIn(ChunkHours);

    /// <summary>A range cut at the chunks' borders.</summary>
    public static IEnumerable<HourRange> Pieces(HourRange range)
    {
        for (var start = ChunkStart(range.Start); start < range.End && !range.IsEmpty; start += ChunkHours)
        {
            yield return HourRange.From(start, ChunkHours).Intersect(range);
        }
    }

    /// <summary>From the first stored value to the last; empty when there is none.</summary>
    public HourRange Extent(string name) =>
        (shelf.First(name), shelf.Last(name)) is ({ } first, { } last)
            ? Codec.Unpack(first.Body)[0].Range.Hull(Codec.Unpack(last.Body)[0].Range)
            : default;

    /// <summary>Exactly the range, with gaps where nothing is stored; one column if nothing is.</summary>
    public HourlySeries Read(string name, HourRange range)
    {
        var chunks = Chunks(name, range);
        var series = new HourlySeries(range, chunks.FirstOrDefault()?.Columns ?? 1);
        chunks.ForEach(series.CopyFrom);
        return series;
    }

    /// <summary>Replaces the series' hours, gaps included.</summary>
    /// <returns>The first hour that differs from what was stored; null if none does.</returns>
    public Hour? Write(string name, HourlySeries series) => Write(name, series, Chunks(name, series.Range));

    /// <summary>Writes, and removes every hour outside a range. That range may start later than before only if the series starts with it.</summary>
    public void WriteWithin(string name, HourlySeries series, HourRange kept)
    {
        // The usual write goes on from the middle to the end, and its one read then shows that there is nothing to remove.
        var isTail = !series.Range.IsEmpty && series.Range.Start > kept.Start && series.Range.End == kept.End;
        var chunks = Chunks(name, isTail ? series.Range with { End = Hour.Latest } : series.Range);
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
        foreach (var piece in Pieces(series.Range))
        {
            var start = ChunkStart(piece.Start);
            var old = stored.GetValueOrDefault(start);
            var chunk = old?.Slice(old.Range.Hull(piece)) ?? new HourlySeries(piece, series.Columns);
            var same = chunk.Rows(piece).CommonPrefixLength(series.Rows(piece)) / series.Columns;
            if (same < piece.Length)
            {
                firstChange ??= piece.Start + same;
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
            var (first, last) = (ChunkStart(range.Start), ChunkStart(range.End));
            shelf.Delete(name, to: first.Index);
            shelf.Delete(name, from: last.Index + 1);
            foreach (var start in new[] { first, last })
            {
                Put(name, start, Read(name, HourRange.From(start, ChunkHours).Intersect(range)));
            }
        }
    }

    /// <summary>Rewrites a series chunk by chunk; its columns may change.</summary>
    public void Transform(string name, Func<HourlySeries, HourlySeries> change)
    {
        foreach (var number in shelf.Numbers(name))
        {
            Put(name, new((int)number), change(Codec.Unpack(shelf.Get(name, number))[0]));
        }
    }

    public void Delete(string name) => shelf.Delete(name);

    public void DeleteIn(string folder) => shelf.DeleteIn(folder);

    private List<HourlySeries> Chunks(string name, HourRange range) =>
        range.IsEmpty
            ? []
            : shelf
                .Between(name, ChunkStart(range.Start).Index, range.End.Index)
                .ConvertAll(row => Codec.Unpack(row.Body)[0]);

    private void Put(string name, Hour start, HourlySeries chunk)
    {
        if (chunk.Extent() is { IsEmpty: false } extent)
        {
            shelf.Put(name, start.Index, Codec.Pack(extent == chunk.Range ? chunk : chunk.Slice(extent)));
        }
        else
        {
            shelf.Delete(name, start.Index, start.Index + 1);
        }
    }
}
