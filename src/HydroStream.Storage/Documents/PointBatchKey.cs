using System.Text.Json.Serialization;

namespace HydroStream.Storage.Documents;

/// <summary>Where a page lies in InfluxDB: one series, within one chunk of time or over all of it.</summary>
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
        Chunk is { } first ? HourRange.From(new(first), SeriesChunks.ChunkHours) : new(Hour.Earliest, EndOfTime);

    // InfluxDB's, which counts nanoseconds.
    private static Hour EndOfTime => Hour.Containing(new(2262, 1, 1, 0, 0, 0, TimeSpan.Zero));
}
