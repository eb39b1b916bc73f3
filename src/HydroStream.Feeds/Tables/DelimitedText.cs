using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using HydroStream.Feeds.Dialects;

namespace HydroStream.Feeds.Tables;

/// <summary>Cuts a text file into rows and cells.</summary>
internal static partial class DelimitedText
{
    private const int SniffedCharacters = 4096;

    /// <summary>The likeliest delimiter comes first.</summary>
    private static readonly char[] Delimiters = ['\t', ';', '|', ','];

    /// <summary>One sheet for each delimiter that occurs in the text, and last one that is cut at blanks.</summary>
    public static List<Sheet> ReadSheets(string source, byte[] bytes)
    {
        var text = TextFile.Decode(bytes);
        if (IsBinary(bytes, text))
        {
            throw new InputException(
                $"{source}: this is not a text table or an xlsx or xls file. Unpack it, or save it as CSV or xlsx."
            );
        }
        CheckLimits(source, text);

        if (Zrxp.Matches(text))
        {
            return [FromOwnFormat(source, Zrxp.ToRows(source, text), "a block of values for each series")];
        }

        if (GhcnDly.Matches(text))
        {
            return [FromOwnFormat(source, GhcnDly.ToRows(source, text), "a line for each month and element")];
        }

        var sheets = new List<Sheet>();
        foreach (var delimiter in Delimiters.Where(text.Contains))
        {
            sheets.Add(new Sheet(source, SplitAtDelimiter(text, delimiter), delimiter));
        }
        sheets.Add(new Sheet(source, SplitAtBlanks(text), Delimiter: ' '));
        return sheets;
    }

    private static Sheet FromOwnFormat(string source, IEnumerable<NumberedCells> rows, string shape) =>
        new(source, rows.Select(row => Row.FromRawCells(row.Line, row.Cells)).OfType<Row>(), Delimiter: '\t')
        {
            Shape = shape,
        };

    private static bool IsBinary(byte[] bytes, string text)
    {
        var isGzip = bytes is [0x1F, 0x8B, ..];

        var start = text.AsSpan(0, Math.Min(text.Length, SniffedCharacters));
        return isGzip || start.Contains('\0');
    }

    private static void CheckLimits(string source, ReadOnlySpan<char> text)
    {
        InputLimits.Check(source, "the number of rows", text.Count('\n'), InputLimits.TableRows, "Split the file.");
        foreach (var line in text.Split('\n'))
        {
            InputLimits.Check(
                source,
                "the length of a line",
                text[line].Length,
                InputLimits.LineCharacters,
                "Is this a table?"
            );
        }
    }

    private static IEnumerable<Row> SplitAtDelimiter(string text, char delimiter)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            BadDataFound = null,
            TrimOptions = delimiter == '\t' ? TrimOptions.None : TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        while (parser.Read())
        {
            if (Row.FromRawCells(parser.RawRow, parser.Record ?? []) is { } row)
            {
                yield return row;
            }
        }
    }

    private static IEnumerable<Row> SplitAtBlanks(string text)
    {
        using var reader = new StringReader(text);
        var lineNumber = 0;
        while (reader.ReadLine() is { } line)
        {
            lineNumber++;
            var cells = BlankSeparatedCell().Matches(line).Select(match => match.Value.Trim('"'));
            if (Row.FromRawCells(lineNumber, [.. cells]) is { } row)
            {
                yield return row;
            }
        }
    }

    /// <summary>Matches a quoted cell, or a word with the unit in brackets or the AM or PM that follows it.</summary>
    [GeneratedRegex(
        """
            "[^"]*"|(?:#\s*)?\S+(?: [(\[][^)\]]*[)\]]| [AP]M\b)?
            """
    )]
    private static partial Regex BlankSeparatedCell();
}
