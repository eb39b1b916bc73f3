using System.Text.Json.Serialization;

namespace HydroStream.Storage.Documents;

/// <summary>Where a batch of points lies in InfluxDB: one series, within one chunk of time or over all of it.</summary>
/// <param name="Measurement">The measurement.</param>
/// <param name="Tag">site or part.</param>
/// <param name="Id">That tag's value.</param>
/// <param name="Chunk">The chunk's first hour; null for all time.</param>
internal sealed record PointBatchKey(string Measurement, string Tag, string Id, int? Chunk)
{
    [JsonIgnore]
    public string Name => $"page/{Measurement}/{Id}";

    [JsonIgnore]
    public HourRange Hours =>
        Chunk is { } first
            ? HourRange.From(new Hour(first), SeriesChunks.ChunkHours)
            : new HourRange(Hour.Earliest, EndOfTime);

    // InfluxDB counts nanoseconds in 64 bits, so its time ends in 2262.
    private static Hour EndOfTime => Hour.Containing(new DateTimeOffset(2262, 1, 1, 0, 0, 0, TimeSpan.Zero));
}
