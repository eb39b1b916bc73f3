using System.Runtime.InteropServices;
using HydroStream.Hydrology.Records;

namespace HydroStream.Storage;

/// <summary>Gauge readings as they came, at their own step and with their quality, filed by their start.</summary>
internal readonly struct ReadingChunks(BlobTable shelf)
{
    /// <summary>The readings that start within the range, by time.</summary>
    public List<Reading> Read(string name, HourRange range) =>
        [
            .. shelf
                .Between(name, SeriesChunks.ChunkStart(range.Start).Index, range.End.Index)
                .SelectMany(row => Decode(row.Body))
                .Where(reading => range.Contains(Hour.Containing(reading.Start))),
        ];

    public HourRange Extent(string name) =>
        (shelf.First(name), LastMeasured(name)) is ({ } first, { } last)
            ? HourRange.Covering(Decode(first.Body)[0].Start, last.End)
            : default;

    /// <summary>The newest reading that has a value; a dead sensor may go on sending blanks.</summary>
    public Reading? LastMeasured(string name)
    {
        for (var row = shelf.Last(name); row is var (number, body); row = shelf.Last(name, number - 1))
        {
            if (Array.FindLastIndex(Decode(body), reading => !double.IsNaN(reading.Value)) is >= 0 and var last)
            {
                return Decode(body)[last];
            }
        }
        return null;
    }

    /// <param name="name">The gauge.</param>
    /// <param name="readings">Sorted by start. Each replaces any with the same start.</param>
    /// <param name="complete">Whether they are all there is between the first and the last, so that others there go.</param>
    /// <returns>The first hour that differs from what was stored; null if none does.</returns>
    public Hour? Merge(string name, IReadOnlyList<Reading> readings, bool complete)
    {
        if (readings.Count == 0)
        {
            return null;
        }
        var (first, last) = (readings[0].Start, readings[^1].Start);
        var arriving = readings.ToLookup(reading => SeriesChunks.ChunkStart(Hour.Containing(reading.Start)));
        Hour? firstChange = null;
        foreach (var piece in SeriesChunks.Pieces(new(Hour.Containing(first), Hour.Containing(last) + 1)))
        {
            var start = SeriesChunks.ChunkStart(piece.Start);
            var old = Decode(shelf.Get(name, start.Index));
            var kept = old.Where(reading => !complete || reading.Start < first || reading.Start > last);
            var merged = arriving[start]
                .Concat(kept)
                .DistinctBy(reading => reading.Start)
                .OrderBy(reading => reading.Start)
                .ToArray();
            var same = old.AsSpan().CommonPrefixLength(merged);
            if (same == old.Length && same == merged.Length)
            {
                continue;
            }
            firstChange ??= Hour.Containing(
                old.Skip(same).Take(1).Concat(merged.Skip(same).Take(1)).Min(reading => reading.Start)
            );
            if (merged.Length == 0)
            {
                shelf.Delete(name, start.Index, start.Index + 1);
            }
            else
            {
                shelf.Put(name, start.Index, Codec.ToBytes(Array.ConvertAll(merged, Stored.Of)));
            }
        }
        return firstChange;
    }

    public void Delete(string name) => shelf.Delete(name);

    private static Reading[] Decode(byte[]? body) =>
        Array.ConvertAll(Codec.FromBytes<Stored>(body), stored => stored.ToReading());

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Stored(long StartUnixS, int DurationS, double Value, Quality Quality)
    {
        public static Stored Of(Reading r) =>
            new(r.Start.ToUnixTimeSeconds(), (int)(r.End - r.Start).TotalSeconds, r.Value, r.Quality);

        public Reading ToReading() =>
            new(
                DateTimeOffset.FromUnixTimeSeconds(StartUnixS),
                DateTimeOffset.FromUnixTimeSeconds(StartUnixS + DurationS),
                Value,
                Quality
            );
    }
}
