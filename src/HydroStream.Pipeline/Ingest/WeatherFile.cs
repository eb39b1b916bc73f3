using HydroStream.Feeds.Weather;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A weather file as it has just been read.</summary>
internal sealed record WeatherFile(string Path, FileVersion Version, FileEntry Entry, List<WeatherField> Fields)
{
    /// <summary>Whether it was read with success, and is no part of a forecast run.</summary>
    public bool IsPlainSeries => Entry is { Run: null, Problem: null };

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
