using HydroStream.Storage.Documents;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace HydroStream.Pipeline.Projection;

/// <summary>The seconds [FromS, ToS) since 1970.</summary>
internal readonly record struct SecondRange(long FromS, long ToS)
{
    public static SecondRange Of(HourRange hours) =>
        new(hours.Start.Start.ToUnixTimeSeconds(), hours.End.Start.ToUnixTimeSeconds());
}

/// <summary>
/// A point that keeps a series in being while all its other points are deleted and written again. InfluxDB removes an
/// empty series from its index, and the default index of 1.6 can then lose series that are created at that moment.
/// </summary>
internal sealed record Placeholder(string Line, SecondRange Seconds);

/// <summary>What makes InfluxDB hold a batch: the times to delete first, and then the lines to write.</summary>
internal sealed record BatchChange(
    PointBatch Batch,
    List<SecondRange> Deletions,
    List<string> Lines,
    Placeholder? Placeholder
)
{
    public bool IsEmpty => Deletions.Count == 0 && Lines.Count == 0;
}

/// <summary>
/// The points that one series should hold over some time. A batch is compared with InfluxDB as a whole.
/// </summary>
/// <param name="Key">Where it lies in InfluxDB.</param>
/// <param name="Series">Its measurement and tags, as a point without fields or time.</param>
/// <param name="FieldBits">For each field's name, its place in <see cref="SentPoint.FieldBits"/>.</param>
/// <param name="Points">The points, by time.</param>
internal sealed record PointBatch(
    PointBatchKey Key,
    PointData Series,
    Dictionary<string, int> FieldBits,
    List<Point> Points
)
{
    /// <summary>
    /// Describes a point that was read back from InfluxDB. It gets no digest, so it is written again.
    /// </summary>
    public SentPoint DescribeReadBack(long unixS, IEnumerable<string> fields)
    {
        var bits = 0u;
        foreach (var field in fields)
        {
            // A field that is not ours sets every bit, so that its point is deleted.
            bits |= FieldBits.TryGetValue(field, out var bit) ? 1u << bit : uint.MaxValue;
        }
        return new SentPoint(unixS, bits, Digest: 0);
    }

    /// <param name="held">What InfluxDB holds of this batch, by time.</param>
    public BatchChange ChangeFrom(SentPoint[] held)
    {
        var unchanged = held.ToHashSet();
        var lines = Points.Where(point => !unchanged.Contains(point.Sent)).Select(point => point.Line);
        var deletions = Deletions(held);
        return new BatchChange(this, deletions, [.. lines], PlaceholderFor(held, deletions));
    }

    /// <summary>
    /// It stands at a second of this batch that is neither deleted nor written. It has a field of its own, so that no
    /// dashboard counts it.
    /// </summary>
    private Placeholder? PlaceholderFor(SentPoint[] held, List<SecondRange> deletions)
    {
        var deletesAll = deletions is [var only] && only.FromS == held[0].UnixS && only.ToS > held[^1].UnixS;
        if (!deletesAll || Points.Count == 0)
        {
            return null;
        }
        var unixS = Math.Max(held[^1].UnixS, Points[^1].Sent.UnixS) + 1;
        var line = Series.Field("placeholder", true).Timestamp(unixS, WritePrecision.S).ToLineProtocol();
        var isInBatch = unixS < SecondRange.Of(Key.Hours).ToS;
        return isInBatch ? new Placeholder(line, new SecondRange(unixS, unixS + 1)) : null;
    }

    /// <summary>A write merges fields, so a point that loses a field, or all of them, must be deleted first.</summary>
    private List<SecondRange> Deletions(SentPoint[] held)
    {
        var wantedBits = Points.ToDictionary(point => point.Sent.UnixS, point => point.Sent.FieldBits);
        var deletions = new List<SecondRange>();
        var previousIsDeleted = false;
        foreach (var point in held)
        {
            var losesField = (point.FieldBits & ~wantedBits.GetValueOrDefault(point.UnixS)) != 0;
            if (losesField && previousIsDeleted)
            {
                deletions[^1] = deletions[^1] with { ToS = point.UnixS + 1 };
            }
            else if (losesField)
            {
                deletions.Add(new SecondRange(point.UnixS, point.UnixS + 1));
            }
            previousIsDeleted = losesField;
        }
        return deletions;
    }
}
