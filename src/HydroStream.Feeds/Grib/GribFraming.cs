using System.Buffers.Binary;

namespace HydroStream.Feeds.Grib;

/// <summary>
/// Cuts a file into messages of one field each. ecCodes would skip a message that is cut short without a word, and
/// unfolds messages of several fields only through state shared by the whole process.
/// </summary>
internal static class GribFraming
{
    private const int Grib2Indicator = 16,
        BitmapSection = 6,
        DataSection = 7,
        EarlierBitmap = 254;

    private static ReadOnlySpan<byte> End => "7777"u8;

    public static bool IsGrib(ReadOnlySpan<byte> head) => NextStart(head) >= 0;

    public static List<ReadOnlyMemory<byte>> Split(string source, ReadOnlyMemory<byte> file)
    {
        var messages = new List<ReadOnlyMemory<byte>>();
        while (NextStart(file.Span) is >= 0 and var start)
        {
            file = file[start..];
            var bytes = file.Span;
            var length =
                bytes.Length < Grib2Indicator ? long.MaxValue
                : bytes[7] == 1 ? BinaryPrimitives.ReadInt32BigEndian(bytes[3..]) & 0xFFFFFF
                : BinaryPrimitives.ReadInt64BigEndian(bytes[8..]);
            if (length < Grib2Indicator + End.Length || length > bytes.Length || !bytes[..(int)length].EndsWith(End))
            {
                throw CutShort(source);
            }
            messages.AddRange(bytes[7] == 1 ? [file[..(int)length]] : Fields(source, file[..(int)length]));
            file = file[(int)length..];
        }
        // A byte or two may trail a message, but not the beginning of another.
        return messages.Count > 0 && file.Span.IndexOf("GRIB"u8) < 0 ? messages : throw CutShort(source);
    }

    private static int NextStart(ReadOnlySpan<byte> bytes)
    {
        for (var from = 0; bytes[from..].IndexOf("GRIB"u8) is >= 0 and var found; from += found + 1)
        {
            if (from + found + 7 < bytes.Length && bytes[from + found + 7] is 1 or 2)
            {
                return from + found;
            }
        }
        return -1;
    }

    /// <summary>Later fields of a message repeat only the sections that differ.</summary>
    private static List<ReadOnlyMemory<byte>> Fields(string source, ReadOnlyMemory<byte> message)
    {
        var (fields, sections) = (new List<ReadOnlyMemory<byte>[]>(), new ReadOnlyMemory<byte>[DataSection + 1]);
        var bitmap = ReadOnlyMemory<byte>.Empty;
        sections[0] = message[..Grib2Indicator];
        for (var rest = message[Grib2Indicator..^End.Length]; !rest.IsEmpty; )
        {
            var length = rest.Length > 4 ? BinaryPrimitives.ReadInt32BigEndian(rest.Span) : 0;
            if (length < 5 || length > rest.Length || rest.Span[4] is not (>= 1 and <= DataSection and var number))
            {
                throw CutShort(source);
            }
            sections[number] = rest[..length];
            rest = rest[length..];
            if (number == BitmapSection && length > 5)
            {
                bitmap = sections[number].Span[5] == 0 ? sections[number] : bitmap;
                sections[number] = sections[number].Span[5] == EarlierBitmap ? bitmap : sections[number];
            }
            if (number == DataSection)
            {
                fields.Add([.. sections]);
            }
        }
        return fields.Count == 1 ? [message] : fields.ConvertAll(Join);
    }

    private static ReadOnlyMemory<byte> Join(ReadOnlyMemory<byte>[] sections)
    {
        byte[] joined = [.. sections.SelectMany(section => section.ToArray()), .. End];
        BinaryPrimitives.WriteInt64BigEndian(joined.AsSpan(8), joined.Length);
        return joined;
    }

    private static InputException CutShort(string source) =>
        new($"{source}: the GRIB file is cut short or damaged. Download it again.");
}
