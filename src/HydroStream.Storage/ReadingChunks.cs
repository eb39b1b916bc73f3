using System.Runtime.InteropServices;
using HydroStream.Hydrology.Records;

namespace HydroStream.Storage;

/// <summary>Gauge readings as they came, at their own step and with their quality, filed by their start.</summary>
internal readonly struct ReadingChunks(BlobTable table)
{
    /// <summary>The readings that start within the range, by time.</summary>
    public List<Reading> Read(string name, HourRange range) =>
        [
            .. table
                .Between(name, SeriesChunks.ChunkStart(range.Start).Index, range.End.Index)
                .SelectMany(row => Decode(row.Body))
                .Where(reading => range.Contains(Hour.Containing(reading.Start))),
        ];

    public HourRange Extent(string name)
    {
        if (table.First(name) is not { } firstChunk || LastMeasured(name) is not { } last)
        {
            return default;
        }
        return HourRange.Covering(Decode(firstChunk.Body)[0].Start, last.End);
    }

    /// <summary>The newest reading that has a value; a dead sensor may go on sending blanks.</summary>
    public Reading? LastMeasured(string name)
    {
        var row = table.Last(name);
        while (row is { } chunk)
        {
            var readings = Decode(chunk.Body);
            var last = Array.FindLastIndex(readings, reading => !double.IsNaN(reading.Value));
            if (last >= 0)
            {
                return readings[last];
            }
            row = table.Last(name, atMost: chunk.Number - 1);
        }
        return null;
    }

    /// <summary>Adds readings to those that are stored.</summary>
    /// <param name="name">The gauge.</param>
    /// <param name="readings">Sorted by start. Each replaces any with the same start.</param>
    /// <returns>The first hour that differs from what was stored; null if none does.</returns>
    public Hour? Merge(string name, IReadOnlyList<Reading> readings)
    {
        if (readings.Count == 0)
        {
            return null;
        }
        var first = readings[0].Start;
        var last = readings[^1].Start;
        var hours = new HourRange(Hour.Containing(first), Hour.Containing(last) + 1);
        return Rewrite(name, hours, readings, isRemoved: _ => false);
    }

    /// <summary>
    /// Adds readings, each in place of those for its own interval, and removes those that were withdrawn. A blank
    /// replaces no value, since it only says that its source has none.
    /// </summary>
    /// <param name="name">The gauge.</param>
    /// <param name="hours">The hours in which all new and all withdrawn readings start.</param>
    /// <param name="readings">Sorted by start.</param>
    /// <param name="isWithdrawn">Whether a stored reading goes even if nothing takes its place.</param>
    /// <returns>The first hour that differs from what was stored; null if none does.</returns>
    public Hour? Overlay(string name, HourRange hours, IReadOnlyList<Reading> readings, Func<Reading, bool> isWithdrawn)
    {
        var measured = readings.Where(reading => !double.IsNaN(reading.Value)).ToList();
        var arriving = readings;
        if (measured.Count < readings.Count)
        {
            var keptStarts = Read(name, hours)
                .Where(stored => !isWithdrawn(stored))
                .Select(stored => stored.Start)
                .ToHashSet();
            arriving =
            [
                .. readings.Where(reading => !double.IsNaN(reading.Value) || !keptStarts.Contains(reading.Start)),
            ];
        }
        var starts = measured.ConvertAll(reading => reading.Start);

        // The middle decides, so that a day that is shifted by a time zone is replaced by one day and not by two.
        bool IsCovered(Reading stored)
        {
            var found = starts.BinarySearch(stored.Middle);
            var lastBefore = found >= 0 ? found : ~found - 1;
            return lastBefore >= 0 && stored.Middle < measured[lastBefore].End;
        }
        return Rewrite(name, hours, arriving, stored => isWithdrawn(stored) || IsCovered(stored));
    }

    /// <summary>Stores readings in place of those with the same start, and removes those that a rule names.</summary>
    private Hour? Rewrite(string name, HourRange hours, IReadOnlyList<Reading> readings, Func<Reading, bool> isRemoved)
    {
        var arriving = readings.ToLookup(reading => SeriesChunks.ChunkStart(Hour.Containing(reading.Start)));
        Hour? firstChange = null;
        foreach (var piece in SeriesChunks.SplitByChunk(hours))
        {
            var start = SeriesChunks.ChunkStart(piece.Start);
            var old = Decode(table.Get(name, start.Index));
            var kept = old.Where(reading => !isRemoved(reading));
            var merged = arriving[start]
                .Concat(kept)
                .DistinctBy(reading => reading.Start)
                .OrderBy(reading => reading.Start)
                .ToArray();
            var unchangedCount = old.AsSpan().CommonPrefixLength(merged);
            if (unchangedCount == old.Length && unchangedCount == merged.Length)
            {
                continue;
            }
            var firstDifferences = old.Skip(unchangedCount).Take(1).Concat(merged.Skip(unchangedCount).Take(1));
            firstChange ??= Hour.Containing(firstDifferences.Min(reading => reading.Start));
            if (merged.Length == 0)
            {
                table.Delete(name, start.Index, start.Index + 1);
            }
            else
            {
                table.Put(name, start.Index, Codec.ToBytes(Array.ConvertAll(merged, StoredReading.From)));
            }
        }
        return firstChange;
    }

    public void Delete(string name) => table.Delete(name);

    private static Reading[] Decode(byte[]? body) =>
        Array.ConvertAll(Codec.FromBytes<StoredReading>(body), stored => stored.ToReading());

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct StoredReading(long StartUnixS, int DurationS, double Value, Quality Quality)
    {
        public static StoredReading From(Reading reading) =>
            new(
                reading.Start.ToUnixTimeSeconds(),
                (int)(reading.End - reading.Start).TotalSeconds,
                reading.Value,
                reading.Quality
            );

        public Reading ToReading() =>
            new(
                DateTimeOffset.FromUnixTimeSeconds(StartUnixS),
                DateTimeOffset.FromUnixTimeSeconds(StartUnixS + DurationS),
                Value,
                Quality
            );
    }
}
