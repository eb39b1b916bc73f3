using System.Text;
using System.Text.Unicode;

namespace HydroStream.Feeds.Tables;

/// <summary>The one place where a user's bytes become text.</summary>
internal static class TextFile
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)
        ?? Encoding.Latin1;

    public static byte[] ReadBytes(string path)
    {
        try
        {
            Limits.Check(path, "its size in bytes", new FileInfo(path).Length, Limits.TableBytes, "Split the file.");
            return File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: there is no such file. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be opened ({error.Message}).", error);
        }
    }

    /// <summary>UTF-8, UTF-16 or UTF-32, with or without a mark, else Windows-1252. Lines end in \n afterwards.</summary>
    public static string Decode(byte[] bytes)
    {
        var head = bytes.AsSpan(0, Math.Min(bytes.Length, 400)).ToArray();
        bool MostlyZero(int parity) =>
            head.Where((value, i) => i % 2 == parity && value == 0).Count() > head.Length / 4;

        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when MostlyZero(1) => Encoding.Unicode,
            _ when MostlyZero(0) => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) || IsMostlyUtf8(bytes) ? Encoding.UTF8 : Windows1252,
        };
        // Files that were joined keep a mark in the middle, and old tools end a file with Ctrl-Z.
        return encoding
            .GetString(bytes)
            .Replace("\uFEFF", "")
            .TrimEnd('\u001A', '\0')
            .Replace("\r\r\n", "\n")
            .Replace("\r\n", "\n")
            .Replace('\r', '\n');
    }

    /// <summary>One stray byte must not garble every other accent in the file.</summary>
    private static bool IsMostlyUtf8(byte[] bytes) =>
        Encoding
            .UTF8.GetString(bytes)
            .Sum(letter =>
                letter == '\uFFFD' ? -1
                : letter > 127 ? 1
                : 0
            ) >= 0;
}
