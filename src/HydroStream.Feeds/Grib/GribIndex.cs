using System.Text.RegularExpressions;
using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Grib;

/// <summary>Where one of the fields that we want lies in a provider's file.</summary>
/// <param name="Variable">The field; Level is the model's ground.</param>
/// <param name="Bytes">Its place.</param>
/// <param name="Member">The ensemble member, where one file holds several.</param>
/// <param name="WindowHours">How long a NOAA total has been running.</param>
internal sealed record IndexEntry(Quantity Variable, ByteRange Bytes, int Member = 0, int WindowHours = 0);

/// <summary>The index files that let us fetch two fields out of hundreds.</summary>
internal static partial class GribIndex
{
    /// <summary>NOAA's lines of number:offset:date:variable:level:time.</summary>
    public static List<IndexEntry> ParseNoaa(string source, string text)
    {
        var records = Lines(source, text)
            .Select(line =>
                line.Split(':') is [_, var offset, ['d', '=', ..], var name, var level, var time, ..]
                && long.TryParse(offset, out var first)
                && first >= 0
                    ? (First: first, Field: $"{name}:{level}", Time: time)
                    : throw Malformed(source, line)
            )
            .ToList();
        var entries = new List<IndexEntry>();
        foreach (var (first, field, time) in records)
        {
            var window = Window().Match(time);
            Quantity? variable = field switch
            {
                "APCP:surface" when window.Success => Quantity.Precipitation,
                "TMP:2 m above ground" when !time.Contains('-') => Quantity.Temperature,
                "HGT:surface" => Quantity.Level,
                _ => null,
            };
            if (variable is not null)
            {
                // The fields of one message share an offset, and the last message runs to the end of the file.
                var next = records.Where(other => other.First > first).Min(other => (long?)other.First);
                var hours = window.Success
                    ? (int.Parse(window.Groups[2].Value) - int.Parse(window.Groups[1].Value))
                        * (window.Groups[3].Value == "day" ? 24 : 1)
                    : 0;
                entries.Add(new(variable.Value, new(first, next - 1), WindowHours: hours));
            }
        }
        return entries;
    }

    /// <summary>ECMWF's JSON object on each line.</summary>
    public static List<IndexEntry> ParseEcmwf(string source, string text) =>
        [
            .. Lines(source, text)
                .Select(line => Json.Read(source, System.Text.Encoding.UTF8.GetBytes(line), record =>
                    {
                        Quantity? variable = (record.Text("param"), record.Text("levtype") ?? "sfc") switch
                        {
                            ("tp", _) => Quantity.Precipitation,
                            ("2t", _) => Quantity.Temperature,
                            ("z", "sfc") => Quantity.Level,
                            _ => null,
                        };
                        return (record.Number("_offset"), record.Number("_length"))
                                is not
                                (>= 0 and < 1e15 and var first, >= 1 and < 1e15 and var length)
                                ? throw Malformed(source, line)
                            : variable is null ? null
                            : new IndexEntry(
                                variable.Value,
                                new((long)first, (long)(first + length) - 1),
                                record.Number("number") is >= 0 and var member ? (int)member : 0
                            );
                    }))
                .OfType<IndexEntry>(),
        ];

    private static string[] Lines(string source, string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is [_, ..] lines
            ? lines
            : throw Malformed(source, "");

    private static InputException Malformed(string source, string line) =>
        new($"{source}: '{Tables.Sheet.Excerpt(line)}' is not a line of a GRIB index.");

    [GeneratedRegex(@"^([0-9]{1,4})-([0-9]{1,4}) (hour|day) acc")]
    private static partial Regex Window();
}
