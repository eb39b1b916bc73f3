using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using UtfUnknown;

namespace HydroStream.Feeds;

/// <summary>Reads files and decodes them as text. All input goes through here, whatever its encoding.</summary>
internal static partial class TextFile
{
    private const int SniffedBytes = 400;
    private const int ScriptSampleBytes = 1 << 16;
    private const string ByteOrderMark = "\uFEFF";
    private const char CtrlZ = '\u001A';
    private const char ReplacementCharacter = '\uFFFD';

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)
        ?? Encoding.Latin1;

    public static byte[] ReadBytes(string path)
    {
        try
        {
            InputLimits.Check(
                path,
                "its size in bytes",
                new FileInfo(path).Length,
                InputLimits.TableBytes,
                "Split the file."
            );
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

    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte order mark, or else a code page. Every line of the
    /// result ends in \n.
    /// </summary>
    public static string Decode(byte[] bytes)
    {
        var text = DetectEncoding(bytes).GetString(bytes);
        // Files that were joined keep a byte order mark in the middle, and old tools end a file with Ctrl-Z.
        var content = text.Replace(ByteOrderMark, "").TrimEnd(CtrlZ, '\0');
        return content.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>Decodes only the first bytes, which is enough to tell a file's format.</summary>
    public static string DecodeStart(byte[] bytes, int maxBytes) => Decode(bytes[..Math.Min(bytes.Length, maxBytes)]);

    private static Encoding DetectEncoding(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when AlternateBytesAreMostlyZero(bytes, firstIndex: 1) => Encoding.Unicode,
            _ when AlternateBytesAreMostlyZero(bytes, firstIndex: 0) => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ when Utf8.IsValid(bytes) || IsMostlyUtf8(bytes) => Encoding.UTF8,
            _ => DetectOtherScript(bytes) ?? Windows1252,
        };

    /// <summary>
    /// Latin text has its accents one or two at a time, whereas other scripts make whole words of such bytes.
    /// Only these words are examined, since the numbers around them would drown their statistics.
    /// </summary>
    private static Encoding? DetectOtherScript(byte[] bytes)
    {
        var sample = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, ScriptSampleBytes));
        var highByteCount = sample.Count(character => !char.IsAscii(character));
        if (2 * RunOfHighBytes().Matches(sample).Sum(run => run.Length) <= highByteCount)
        {
            return null;
        }

        var words = string.Join(' ', WordWithHighBytes().Matches(sample).Select(word => word.Value));
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return CharsetDetector.DetectFromBytes(Encoding.Latin1.GetBytes(words)).Detected?.Encoding;
    }

    /// <summary>In UTF-16, every second byte of Latin text is zero.</summary>
    private static bool AlternateBytesAreMostlyZero(byte[] bytes, int firstIndex)
    {
        var length = Math.Min(bytes.Length, SniffedBytes);
        var zeros = 0;
        for (var i = firstIndex; i < length; i += 2)
        {
            if (bytes[i] == 0)
            {
                zeros++;
            }
        }
        return zeros > length / 4;
    }

    /// <summary>Tolerates a few invalid bytes, so that one of them does not garble every accent in the file.</summary>
    private static bool IsMostlyUtf8(byte[] bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        var invalid = text.AsSpan().Count(ReplacementCharacter);
        var validNonAscii = text.Count(character => !char.IsAscii(character)) - invalid;
        return validNonAscii >= invalid;
    }

    [GeneratedRegex(@"[\x80-\xFF]{3,}")]
    private static partial Regex RunOfHighBytes();

    /// <summary>The second byte of an East Asian character may be that of a Latin letter.</summary>
    [GeneratedRegex(@"[\x80-\xFF][\x40-\xFF]*")]
    private static partial Regex WordWithHighBytes();
}
