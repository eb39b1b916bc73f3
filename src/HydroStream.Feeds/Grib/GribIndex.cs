using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Grib;

/// <summary>Where one of the fields that we want lies in a provider's file.</summary>
/// <param name="Variable">What the field holds; Level is the model's orography.</param>
/// <param name="Bytes">The bytes of its message.</param>
/// <param name="Member">The ensemble member, where one file holds several.</param>
/// <param name="AccumulationHours">The hours over which a NOAA total was accumulated.</param>
internal sealed record IndexEntry(Quantity Variable, ByteRange Bytes, int Member = 0, int AccumulationHours = 0);

/// <summary>Reads the index files that let us fetch two fields out of a file of hundreds.</summary>
internal static partial class GribIndex
{
    /// <summary>No real offset or length is this large, and any smaller one is exact as a double.</summary>
    private const double MaxBytes = 1e15;

    /// <summary>Reads NOAA's lines of number:offset:date:variable:level:time.</summary>
    public static List<IndexEntry> ParseNoaa(string source, string text)
    {
        var lines = Array.ConvertAll(SplitLines(source, text), line => ParseNoaaLine(source, line));
        var entries = new List<IndexEntry>();
        foreach (var line in lines)
        {
            var accumulation = AccumulationPeriod().Match(line.Time);
            var isInstant = !line.Time.Contains('-');
            Quantity? variable = (line.Name, line.Level) switch
            {
                ("APCP", "surface") when accumulation.Success => Quantity.Precipitation,
                ("TMP", "2 m above ground") when isInstant => Quantity.Temperature,
                ("HGT", "surface") => Quantity.Level,
                _ => null,
            };
            if (variable is null)
            {
                continue;
            }

            // The fields of one message share an offset, and the last message runs to the end of the file.
            var nextOffset = lines.Where(other => other.Offset > line.Offset).Min(other => (long?)other.Offset);
            var bytes = new ByteRange(line.Offset, nextOffset - 1);
            var hours = accumulation.Success ? HoursOf(accumulation) : 0;
            entries.Add(new IndexEntry(variable.Value, bytes, AccumulationHours: hours));
        }
        return entries;
    }

    /// <summary>Reads ECMWF's index, which has a JSON object on each line.</summary>
    public static List<IndexEntry> ParseEcmwf(string source, string text)
    {
        var entries = new List<IndexEntry>();
        foreach (var line in SplitLines(source, text))
        {
            var entry = ProviderJson.Read(source, Encoding.UTF8.GetBytes(line), json =>
                ParseEcmwfLine(source, line, json)
            );
            if (entry is not null)
            {
                entries.Add(entry);
            }
        }
        return entries;
    }

    private static NoaaLine ParseNoaaLine(string source, string line)
    {
        if (line.Split(':') is not [_, var offsetText, var date, var name, var level, var time, ..])
        {
            throw MalformedError(source, line);
        }
        var isDated = date.StartsWith("d=", StringComparison.Ordinal);
        if (!isDated || !long.TryParse(offsetText, out var offset) || offset < 0)
        {
            throw MalformedError(source, line);
        }
        return new NoaaLine(offset, name, level, time);
    }

    private static int HoursOf(Match accumulation)
    {
        var from = int.Parse(accumulation.Groups["from"].Value);
        var to = int.Parse(accumulation.Groups["to"].Value);
        var hoursPerUnit = accumulation.Groups["unit"].Value == "day" ? Hour.PerDay : 1;
        return (to - from) * hoursPerUnit;
    }

    /// <summary>Returns null for a field that we do not want.</summary>
    private static IndexEntry? ParseEcmwfLine(string source, string line, JsonElement json)
    {
        Quantity? variable = (json.Text("param"), json.Text("levtype") ?? "sfc") switch
        {
            ("tp", _) => Quantity.Precipitation,
            ("2t", _) => Quantity.Temperature,
            ("z", "sfc") => Quantity.Level,
            _ => null,
        };
        var offset = json.Number("_offset");
        var length = json.Number("_length");
        var isValidRange = offset is >= 0 and < MaxBytes && length is >= 1 and < MaxBytes;
        if (!isValidRange)
        {
            throw MalformedError(source, line);
        }
        if (variable is null)
        {
            return null;
        }
        var bytes = new ByteRange((long)offset, (long)(offset + length) - 1);
        var member = json.Number("number");
        return new IndexEntry(variable.Value, bytes, member >= 0 ? (int)member : 0);
    }

    private static string[] SplitLines(string source, string text)
    {
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return lines.Length > 0 ? lines : throw MalformedError(source, line: "");
    }

    private static InputException MalformedError(string source, string line) =>
        new($"{source}: '{Sheet.Excerpt(line)}' is not a line of a GRIB index.");

    [GeneratedRegex(@"^(?<from>[0-9]{1,4})-(?<to>[0-9]{1,4}) (?<unit>hour|day) acc")]
    private static partial Regex AccumulationPeriod();

    private sealed record NoaaLine(long Offset, string Name, string Level, string Time);
}
