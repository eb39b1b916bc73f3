using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using HydroStream.Pipeline.Queries;
using HydroStream.Storage;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace HydroStream.Pipeline.Projection;

/// <summary>Where a page lies in InfluxDB: one series, within one chunk of time or over all of it.</summary>
/// <param name="Measurement">The measurement.</param>
/// <param name="Tag">site or part.</param>
/// <param name="Id">That tag's value.</param>
/// <param name="Chunk">The chunk's first hour; null for all time.</param>
internal sealed record PageKey(string Measurement, string Tag, string Id, int? Chunk)
{
    [JsonIgnore]
    public string Name => $"page/{Measurement}/{Id}";

    [JsonIgnore]
    public HourRange Hours =>
        Chunk is { } first ? HourRange.From(new(first), SeriesChunks.ChunkHours) : new(Hour.Earliest, EndOfTime);

    // InfluxDB's, which counts nanoseconds.
    private static Hour EndOfTime => Hour.Containing(new(2262, 1, 1, 0, 0, 0, TimeSpan.Zero));
}

/// <summary>What was sent of one point: its time, and digests of its fields' names and of its whole line.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Receipt(long UnixS, uint Shape, uint Digest);

/// <summary>The points that a page should hold, which is the unit of comparing with what it does hold.</summary>
internal sealed record Page(PageKey Key, List<string> Columns, List<(Receipt Receipt, string Line)> Points)
{
    /// <summary>The time of points that have none, such as a site's position.</summary>
    public static DateTimeOffset Timeless { get; } = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>A report's rows as points. Rows that share a time go a second apart, and times within a row become milliseconds since 1970.</summary>
    /// <param name="basin">The basin's id.</param>
    /// <param name="key">The page.</param>
    /// <param name="table">The report; null for no points.</param>
    /// <param name="time">The column that holds the time; null for timeless points.</param>
    /// <param name="fields">The columns to take, with spaces between.</param>
    public static Page Of(string basin, PageKey key, Table? table, string? time, string fields)
    {
        var columns = table?.Columns.Select(column => column.Name).ToList() ?? [];
        var page = new Page(key, columns, []);
        var (wanted, timeAt) = (Array.ConvertAll(fields.Split(' '), columns.IndexOf), columns.IndexOf(time ?? ""));
        var series = PointData
            .Measurement(key.Measurement)
            .Tag("basin", Influx.Tag(basin))
            .Tag(key.Tag, Influx.Tag(key.Id));
        foreach (var row in table?.Rows ?? [])
        {
            var unixS = Math.Max(
                (timeAt >= 0 && row[timeAt] is DateTimeOffset at ? at : Timeless).ToUnixTimeSeconds(),
                page.Points is [.., var last] ? last.Receipt.UnixS + 1 : long.MinValue
            );
            var present = Array.FindAll(wanted, i => row[i] is not null);
            if (
                present.Length > 0
                && (key.Chunk is null || key.Hours.Contains(Hour.Containing(DateTimeOffset.FromUnixTimeSeconds(unixS))))
            )
            {
                var line = present
                    .Aggregate(series.Timestamp(unixS, WritePrecision.S), (point, i) => row[i] switch
                        {
                            double number => point.Field(columns[i], number),
                            DateTimeOffset moment => point.Field(columns[i], (double)moment.ToUnixTimeMilliseconds()),
                            var text => point.Field(columns[i], $"{text}".ReplaceLineEndings(" ")),
                        })
                    .ToLineProtocol();
                page.Points.Add(
                    (new(unixS, present.Aggregate(0u, (shape, i) => shape | (1u << i)), Digest(line)), line)
                );
            }
        }
        return page;
    }

    /// <summary>For a point that was read back from InfluxDB. It has no digest, so it is written again whatever it holds.</summary>
    public Receipt ReceiptOf(long unixS, IEnumerable<string> fields) =>
        new(
            unixS,
            fields.Aggregate(0u, (shape, field) =>
                shape | (Columns.IndexOf(field) is >= 0 and var i ? 1u << i : uint.MaxValue)
            ),
            0
        );

    /// <summary>The lines to write, and the spans of seconds to delete first.</summary>
    /// <param name="sent">What the page holds, by time.</param>
    public (List<string> Lines, List<(long FromS, long ToS)> Deletions) Against(Receipt[] sent)
    {
        // A write merges fields, so a point that loses one must go first.
        var (shapes, same) = (
            Points.ToDictionary(point => point.Receipt.UnixS, point => point.Receipt.Shape),
            sent.ToHashSet()
        );
        var deletions = new List<(long FromS, long ToS)>();
        foreach (
            var (i, old) in sent.Index().Where(old => (old.Item.Shape & ~shapes.GetValueOrDefault(old.Item.UnixS)) != 0)
        )
        {
            var joins = deletions.Count > 0 && deletions[^1].ToS == sent[i - 1].UnixS + 1;
            if (joins)
            {
                deletions[^1] = (deletions[^1].FromS, old.UnixS + 1);
            }
            else
            {
                deletions.Add((old.UnixS, old.UnixS + 1));
            }
        }
        return ([.. Points.Where(point => !same.Contains(point.Receipt)).Select(point => point.Line)], deletions);
    }

    /// <summary>FNV-1a; the framework's string hash differs from one process to the next.</summary>
    private static uint Digest(string line) => line.Aggregate(2166136261, (hash, letter) => (hash ^ letter) * 16777619);
}
