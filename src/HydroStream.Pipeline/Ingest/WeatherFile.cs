using HydroStream.Feeds.Weather;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A weather file as it has just been read.</summary>
internal sealed record WeatherFile(string Path, FileVersion Version, FileEntry Entry, List<WeatherField> Fields)
{
    /// <summary>Whether it was read with success, and is no part of a forecast run.</summary>
    public bool IsPlainSeries => Entry is { Run: null, Problem: null };

    /// <summary>The runs that the file gave when it was last read.</summary>
    public IReadOnlyList<Hour> PreviousRuns { get; init; } = [];

    public static IReadOnlyList<Hour> RunsOf(FileEntry entry) => entry.Runs ?? (entry.Run is { } run ? [run] : []);

    /// <summary>The runs that some files hold or take back.</summary>
    public static HashSet<Hour> AffectedRuns(IEnumerable<WeatherFile> files) =>
        [.. files.SelectMany(file => RunsOf(file.Entry).Concat(file.WithdrawnRuns()))];

    /// <summary>
    /// The runs that a table takes back: all that it gave under other settings, or those deleted from its middle. Runs
    /// that have rolled off its start, or were cut off its end, stay.
    /// </summary>
    public List<Hour> WithdrawnRuns()
    {
        if (Entry.Runs is not [var first, ..] runs)
        {
            return [];
        }
        var dropped = PreviousRuns.Except(runs).Where(run => run > first && run < runs[^1]).ToList();
        return Version.Change switch
        {
            FileChange.Settings => [.. PreviousRuns],
            FileChange.Contents => [.. DroppedRows.Corrected(dropped, [.. runs], hasGrown: false, isStored: _ => true)],
            _ => [],
        };
    }

    public static HourRange HoursOf(IEnumerable<WeatherField> fields) =>
        fields.Aggregate(default(HourRange), (hull, field) => hull.Hull(field.Hours));

    /// <summary>Merges the hours that files outside any run affect, or did before, into disjoint ranges.</summary>
    public static List<HourRange> AffectedRanges(IEnumerable<WeatherFile> files)
    {
        var ranges = files
            .Where(file => file.IsPlainSeries)
            .Select(file => file.Entry.AffectedHours.Hull(file.Version.PreviousHours));
        return HourRange.Join(ranges.Where(range => !range.IsEmpty).OrderBy(range => range.Start), gapHours: 1);
    }
}
