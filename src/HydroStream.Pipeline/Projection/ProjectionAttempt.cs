using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Projection;

/// <summary>
/// One attempt to send batches to InfluxDB. InfluxDB and the store share no transaction. So the batches are first
/// marked in the store as in flight, and only the commit of what was sent clears that mark. After a crash the mark
/// says which batches may hold anything; a mark that lists none stands for all of them.
/// </summary>
internal sealed class ProjectionAttempt(InfluxConnection influx, Store store, string basinId)
{
    private const int BatchesAtOnce = 500;
    private const int SeriesPerDelete = 100;

    private readonly List<SentBatch> _sent = [];
    private string _markName = "";
    private bool _startedAfresh;

    private string BasinCondition => $"basin = {InfluxConnection.Quoted(basinId)}";

    /// <summary>Forgets what was sent, and deletes what no batch will cover: other series, and other history.</summary>
    public void StartAfresh(IEnumerable<SeriesTag> wanted, HourRange history)
    {
        _startedAfresh = true;
        var kept = wanted.Select(series => series with { Id = InfluxConnection.Tag(series.Id) });
        var wholeChunks = new HourRange(
            SeriesChunks.ChunkStart(history.Start),
            SeriesChunks.ChunkStart(history.End - 1) + SeriesChunks.ChunkHours
        );
        var seconds = SecondRange.Of(wholeChunks);
        WhileMarked(() =>
        {
            var unwanted = SeriesInInflux().Except(kept);
            influx.Delete([
                .. unwanted.Select(series => $"DELETE WHERE {BasinCondition} AND {Condition(series)}"),
                $"DELETE FROM {InfluxSchema.PastMeasurements} WHERE {BasinCondition} AND time < {seconds.FromS}s",
                $"DELETE FROM {InfluxSchema.PastMeasurements} WHERE {BasinCondition} AND time >= {seconds.ToS}s",
            ]);
        });
    }

    /// <param name="batches">What InfluxDB should hold.</param>
    /// <param name="lastSent">Gives the points last sent for a batch, or null if they are uncertain.</param>
    public void Send(IEnumerable<PointBatch> batches, Func<PointBatchKey, SentPoint[]?> lastSent)
    {
        foreach (var group in batches.Chunk(BatchesAtOnce))
        {
            var changes = ChangesOf(group, lastSent);
            if (changes.Count == 0)
            {
                continue;
            }
            _sent.AddRange(
                changes.Select(change => new SentBatch(
                    change.Batch.Key,
                    [.. change.Batch.Points.Select(point => point.Sent)]
                ))
            );
            WhileMarked(() => Apply(changes));
        }
    }

    /// <summary>Records what was sent, and clears the mark.</summary>
    public void Save(Session session)
    {
        session.Documents.Delete(_markName);
        if (_startedAfresh)
        {
            // "page" is the stored name for a batch of points.
            session.Projections.DeleteFolder("page");
        }
        foreach (var (key, points) in _sent)
        {
            session.Projections.Put(key.Name, key.Chunk ?? 0, Codec.ToBytes(points));
        }
    }

    private static string Condition(SeriesTag series) => $"{series.Tag} = {InfluxConnection.Quoted(series.Id)}";

    /// <summary>A placeholder that a crash leaves behind is read back and deleted like any other stray point.</summary>
    private void Apply(List<BatchChange> changes)
    {
        influx.Write(changes.Select(change => change.Placeholder?.Line).OfType<string>());
        influx.Delete(DeleteStatements(changes, change => change.Deletions));
        influx.Write(changes.SelectMany(change => change.Lines));
        influx.Delete(
            DeleteStatements(changes, change => change.Placeholder is { } placeholder ? [placeholder.Seconds] : [])
        );
    }

    private IEnumerable<SeriesTag> SeriesInInflux()
    {
        var rows = influx.Execute([$"SHOW TAG VALUES WITH KEY IN (\"site\", \"part\") WHERE {BasinCondition}"])[0];
        return rows.Select(row => new SeriesTag($"{row["key"]}", $"{row["value"]}"));
    }

    /// <summary>
    /// An uncertain batch counts as changed even if it is not, so that the store learns what it holds.
    /// </summary>
    private List<BatchChange> ChangesOf(PointBatch[] batches, Func<PointBatchKey, SentPoint[]?> lastSent)
    {
        var known = batches.ToDictionary(batch => batch.Key, batch => lastSent(batch.Key));
        var readBack = ReadBack(Array.FindAll(batches, batch => known[batch.Key] is null));
        return batches
            .Select(batch => batch.ChangeFrom(known[batch.Key] ?? readBack[batch.Key]))
            .Where(change => !change.IsEmpty || readBack.ContainsKey(change.Batch.Key))
            .ToList();
    }

    /// <summary>
    /// Deleting an uncertain batch whole would be simpler. But InfluxDB 1.6's default index can lose series when others
    /// are removed.
    /// </summary>
    private Dictionary<PointBatchKey, SentPoint[]> ReadBack(PointBatch[] batches)
    {
        var tables = influx.Execute(
            batches.Select(batch => $"SELECT * {From([batch.Key], SecondRange.Of(batch.Key.Hours))}")
        );
        var held = new Dictionary<PointBatchKey, SentPoint[]>();
        foreach (var (batch, rows) in batches.Zip(tables))
        {
            string[] notFields = ["time", "basin", batch.Key.Tag];
            held[batch.Key] =
            [
                .. rows.Select(row => batch.DescribeReadBack((long)row["time"], row.Keys.Except(notFields))),
            ];
        }
        return held;
    }

    /// <summary>
    /// Sites mostly lose the same hours, such as the first of the last forecast, so one statement serves many.
    /// </summary>
    private IEnumerable<string> DeleteStatements(
        List<BatchChange> changes,
        Func<BatchChange, List<SecondRange>> secondsOf
    ) =>
        from change in changes
        from seconds in secondsOf(change)
        group change.Batch.Key by new { change.Batch.Key.Measurement, Seconds = seconds } into alike
        from keys in alike.Chunk(SeriesPerDelete)
        select $"DELETE {From(keys, alike.Key.Seconds)}";

    private string From(PointBatchKey[] keys, SecondRange seconds)
    {
        var anySeries = string.Join(" OR ", keys.Select(key => Condition(new SeriesTag(key.Tag, key.Id))));
        return $"FROM \"{keys[0].Measurement}\" WHERE {BasinCondition} AND ({anySeries})"
            + $" AND time >= {seconds.FromS}s AND time < {seconds.ToS}s";
    }

    private void WhileMarked(Action send)
    {
        Mark();
        try
        {
            send();
        }
        finally
        {
            // Another projector may have cleared the mark while the request was under way, so a new one is made.
            Mark();
        }
    }

    private void Mark() => store.Write(basinId, session =>
        {
            session.Documents.Delete(_markName);
            _markName = $"{StoreKeys.InFlight}/{Guid.NewGuid():N}";
            PointBatchKey[] inFlight = _startedAfresh ? [] : [.. _sent.Select(batch => batch.Key)];
            session.Documents.Put(_markName, inFlight);
        });

    private sealed record SentBatch(PointBatchKey Key, SentPoint[] Points);
}
