using System.Text;
using System.Text.RegularExpressions;

namespace HydroStream.Tests.Support;

/// <summary>Damages a file in the ways that find faults in parsers: by bytes, by tokens and by lines.</summary>
internal sealed partial class Mutator(int seed)
{
    private static readonly string[] Tokens =
    [
        "",
        "0",
        "-1",
        "-0",
        "1e308",
        "1e-320",
        "1e999",
        "NaN",
        "Infinity",
        "2147483647",
        "2147483648",
        "-2147483648",
        "9223372036854775807",
        "99999999999999999999",
        "0000",
        "0001",
        "9999",
        "1600",
        "13",
        "24",
        "32",
        "60",
        "366",
        "0001-01-01",
        "9999-12-31T23:59-18:00",
        "2024-02-30",
        "1/2/3",
        "99999d",
        "0.00001s",
        "+19:00",
        "٣",
        "²",
        "null",
        "true",
        "[]",
        "{}",
        "[[]]",
        "[null]",
        "\"\"",
        "\"",
        "'",
        "\\",
        "\\ud800",
        ",",
        ";",
        ":",
        "\t",
        "\n",
        "\r",
        " ",
        "\0",
        "#",
        "(",
        "%",
        "*a",
        "&a",
        "<<",
        "- ",
        "~",
        "!include",
        "${X}",
        "\uFEFF",
    ];

    private readonly Random _random = new(seed);

    public T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    public byte[] Mutate(byte[] file)
    {
        // Latin-1 keeps every byte as it is.
        var text = Encoding.Latin1.GetString(file);
        for (var edits = 1 + _random.Next(4); edits > 0 && text.Length > 0; edits--)
        {
            text = Edit(text);
        }
        return Encoding.Latin1.GetBytes(text);
    }

    private string Edit(string text)
    {
        var (at, token) = (_random.Next(text.Length), Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Pick(Tokens))));
        var (length, lines) = (_random.Next(Math.Min(text.Length - at, 40) + 1), text.Split('\n').ToList());
        var (word, other, value) = (
            Word().Match(text, at),
            Word().Match(text, _random.Next(text.Length)),
            Value().Match(text, at)
        );
        string Put(Match match, string instead) => text.Remove(match.Index, match.Length).Insert(match.Index, instead);
        string WithLines(Action<int> change)
        {
            change(_random.Next(lines.Count));
            return string.Join('\n', lines);
        }

        return _random.Next(12) switch
        {
            0 => text[..at],
            1 => text.Remove(at, length),
            2 => text.Insert(at, token),
            3 => text.Remove(at, 1).Insert(at, $"{(char)_random.Next(256)}"),
            4 => text.Insert(at, string.Concat(Enumerable.Repeat(text.Substring(at, length), Pick([1, 2, 300])))),
            5 => Put(word, other.Value),
            6 => word.Success ? text.Replace(word.Value, token) : text,
            7 => WithLines(lines.RemoveAt),
            8 => WithLines(line => lines.Insert(line, Pick(lines))),
            9 => Put(value, token),
            _ => Put(word, token),
        };
    }

    [GeneratedRegex(@"\b\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=[:,;] ?)(?:""[^""]*""|\[[^\[\]]*\]|\{[^{}]*\}|[^,;\n\]}]+)")]
    private static partial Regex Value();
}
