using HydroStream.Storage;

namespace HydroStream.Pipeline.Projection;

/// <summary>
/// One attempt to send pages. InfluxDB and the store share no transaction, so the pages are marked as in flight first, and
/// only the commit of their receipts clears the mark. A mark of no pages stands for all.
/// </summary>
internal sealed class Transmission(Influx influx, Store store, string basin)
{
    private const int PagesAtOnce = 500;

    private readonly List<(PageKey Key, Receipt[] Receipts)> _sent = [];
    private string _mark = "";
    private bool _afresh;

    private string OfBasin => $"basin = {Influx.Quoted(basin)}";

    /// <summary>Forgets what was sent, and deletes what no page covers: other sites and parts, and history outside some hours.</summary>
    public void StartAfresh(IEnumerable<(string Tag, string Id)> wanted, HourRange hours)
    {
        _afresh = true;
        var kept = wanted.Select(series => (series.Tag, Id: Influx.Tag(series.Id)));
        var (first, end) = (
            SeriesChunks.ChunkStart(hours.Start),
            SeriesChunks.ChunkStart(hours.End - 1) + SeriesChunks.ChunkHours
        );
        Marked(() =>
        {
            influx.CreateDatabase();
            var present = influx
                .Execute([$"SHOW TAG VALUES WITH KEY IN (\"site\", \"part\") WHERE {OfBasin}"])[0]
                .Select(row => (Tag: $"{row["key"]}", Id: $"{row["value"]}"));
            influx.Execute([
                .. present
                    .Except(kept)
                    .Select(gone => $"DELETE WHERE {OfBasin} AND {gone.Tag} = {Influx.Quoted(gone.Id)}"),
                $"DELETE FROM {Schema.PastMeasurements} WHERE {OfBasin} AND time < {first.Start.ToUnixTimeSeconds()}s",
                $"DELETE FROM {Schema.PastMeasurements} WHERE {OfBasin} AND time >= {end.Start.ToUnixTimeSeconds()}s",
            ]);
        });
    }

    /// <param name="pages">What InfluxDB should hold.</param>
    /// <param name="held">What a page holds; null if that is in doubt.</param>
    public void Send(IEnumerable<Page> pages, Func<PageKey, Receipt[]?> held)
    {
        foreach (var batch in pages.Chunk(PagesAtOnce))
        {
            var receipts = batch.ToDictionary(page => page.Key, page => held(page.Key));
            var readBack = ReadBack(Array.FindAll(batch, page => receipts[page.Key] is null));
            var differences = batch
                .Select(page => (Page: page, Difference: page.Against(receipts[page.Key] ?? readBack[page.Key])))
                .Where(pair => pair.Difference is not ([], []) || readBack.ContainsKey(pair.Page.Key))
                .ToList();
            if (differences.Count == 0)
            {
                continue;
            }

            _sent.AddRange(
                differences.Select(pair => (pair.Page.Key, pair.Page.Points.Select(point => point.Receipt).ToArray()))
            );
            Marked(() =>
            {
                // Sites mostly lose the same hours, such as the first of the last forecast, so one statement serves many.
                influx.Execute(
                    from pair in differences
                    from span in pair.Difference.Deletions
                    group pair.Page.Key by (pair.Page.Key.Measurement, span) into same
                    from keys in same.Chunk(100)
                    select $"DELETE {Where(keys, same.Key.span.FromS, same.Key.span.ToS)}"
                );
                influx.Write(differences.SelectMany(pair => pair.Difference.Lines));
            });
        }
    }

    public void Save(Session session)
    {
        session.Documents.Delete(_mark);
        if (_afresh)
        {
            session.Projections.DeleteIn("page");
        }
        _sent.ForEach(page =>
            session.Projections.Put(page.Key.Name, page.Key.Chunk ?? 0, Codec.ToBytes(page.Receipts))
        );
    }

    /// <summary>
    /// Deleting a doubtful page whole would be simpler. But InfluxDB 1.6's default index miscounts series that are deleted and
    /// written again, and then drops other basins' series with the next.
    /// </summary>
    private Dictionary<PageKey, Receipt[]> ReadBack(Page[] pages)
    {
        var tables = influx.Execute(
            pages.Select(page =>
                $"SELECT * {Where([page.Key], page.Key.Hours.Start.Start.ToUnixTimeSeconds(), page.Key.Hours.End.Start.ToUnixTimeSeconds())}"
            )
        );
        return pages
            .Zip(tables)
            .ToDictionary(
                pair => pair.First.Key,
                pair =>
                    pair.Second.Select(row =>
                            pair.First.ReceiptOf(
                                (long)row["time"],
                                row.Keys.Except(["time", "basin", pair.First.Key.Tag])
                            )
                        )
                        .ToArray()
            );
    }

    private string Where(PageKey[] keys, long fromS, long toS) =>
        $"FROM \"{keys[0].Measurement}\" WHERE {OfBasin} AND ({string.Join(" OR ", keys.Select(key => $"{key.Tag} = {Influx.Quoted(key.Id)}"))})"
        + $" AND time >= {fromS}s AND time < {toS}s";

    private void Marked(Action send)
    {
        Mark();
        try
        {
            send();
        }
        finally
        {
            // Under a new name, since a rival may have cleared the old one while this was still on its way.
            Mark();
        }
    }

    private void Mark() => store.Write(basin, session =>
        {
            session.Documents.Delete(_mark);
            session.Documents.Put(
                _mark = $"{Names.InFlight}/{Guid.NewGuid():N}",
                _afresh ? [] : _sent.Select(page => page.Key)
            );
        });
}
