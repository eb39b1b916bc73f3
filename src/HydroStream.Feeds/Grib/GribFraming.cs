using System.Buffers.Binary;

namespace HydroStream.Feeds.Grib;

/// <summary>
/// Cuts a file into messages of one field each. We do this ourselves because ecCodes silently skips a truncated
/// message, and splits messages of several fields only through state that the whole process shares.
/// </summary>
internal static class GribFraming
{
    // A message begins with an indicator section, which gives its edition and its length.
    private const int EditionOffset = 7;
    private const int Grib1LengthOffset = 4;
    private const int Grib2LengthOffset = 8;
    private const int Grib2IndicatorBytes = 16;

    // Each later section of GRIB 2 begins with its length in four bytes and its number in one.
    private const int SectionNumberOffset = 4;
    private const int SectionHeaderBytes = 5;
    private const int BitmapSection = 6;
    private const int DataSection = 7;

    // The byte after a bitmap section's header says where the bitmap is.
    private const byte BitmapFollows = 0;
    private const byte EarlierBitmapApplies = 254;

    private static ReadOnlySpan<byte> StartMarker => "GRIB"u8;

    private static ReadOnlySpan<byte> EndMarker => "7777"u8;

    public static bool IsGrib(ReadOnlySpan<byte> head) => FindMessageStart(head) >= 0;

    public static List<ReadOnlyMemory<byte>> Split(string source, ReadOnlyMemory<byte> file)
    {
        var messages = new List<ReadOnlyMemory<byte>>();
        var rest = file;
        var start = FindMessageStart(rest.Span);
        while (start >= 0)
        {
            var length = MessageLength(source, rest.Span[start..]);
            var message = rest.Slice(start, length);
            if (IsEdition1(message.Span))
            {
                messages.Add(message);
            }
            else
            {
                messages.AddRange(SplitFields(source, message));
            }
            rest = rest[(start + length)..];
            start = FindMessageStart(rest.Span);
        }

        // A byte or two may trail the last message, but not the beginning of another.
        var endsInPartialMessage = rest.Span.IndexOf(StartMarker) >= 0;
        if (messages.Count == 0 || endsInPartialMessage)
        {
            throw TruncatedError(source);
        }
        return messages;
    }

    /// <summary>Finds the first start marker that is followed by a known edition, or returns -1.</summary>
    private static int FindMessageStart(ReadOnlySpan<byte> bytes)
    {
        var searchFrom = 0;
        while (true)
        {
            var found = bytes[searchFrom..].IndexOf(StartMarker);
            if (found < 0)
            {
                return -1;
            }
            var start = searchFrom + found;
            if (start + EditionOffset < bytes.Length && bytes[start + EditionOffset] is 1 or 2)
            {
                return start;
            }
            searchFrom = start + 1;
        }
    }

    private static bool IsEdition1(ReadOnlySpan<byte> message) => message[EditionOffset] == 1;

    /// <summary>Gives the length of the message that the bytes begin with, which must be complete.</summary>
    private static int MessageLength(string source, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Grib2IndicatorBytes)
        {
            throw TruncatedError(source);
        }

        // GRIB 1 gives its length in three bytes, so the shift drops the fourth.
        var length = IsEdition1(bytes)
            ? BinaryPrimitives.ReadUInt32BigEndian(bytes[Grib1LengthOffset..]) >> 8
            : BinaryPrimitives.ReadInt64BigEndian(bytes[Grib2LengthOffset..]);
        var isPossible = length >= Grib2IndicatorBytes + EndMarker.Length && length <= bytes.Length;
        if (!isPossible || !bytes[..(int)length].EndsWith(EndMarker))
        {
            throw TruncatedError(source);
        }
        return (int)length;
    }

    /// <summary>
    /// Makes a whole message of each field of a GRIB 2 message. Later fields repeat only the sections that differ, so
    /// each takes the latest section of every number.
    /// </summary>
    private static List<ReadOnlyMemory<byte>> SplitFields(string source, ReadOnlyMemory<byte> message)
    {
        var fields = new List<ReadOnlyMemory<byte>[]>();
        var latestSections = new ReadOnlyMemory<byte>[DataSection + 1];
        latestSections[0] = message[..Grib2IndicatorBytes];
        var latestBitmap = ReadOnlyMemory<byte>.Empty;
        var rest = message[Grib2IndicatorBytes..^EndMarker.Length];
        while (!rest.IsEmpty)
        {
            var section = FirstSection(source, rest);
            rest = rest[section.Length..];
            var number = section.Span[SectionNumberOffset];
            if (number == BitmapSection && section.Length > SectionHeaderBytes)
            {
                var indicator = section.Span[SectionHeaderBytes];
                if (indicator == BitmapFollows)
                {
                    latestBitmap = section;
                }
                else if (indicator == EarlierBitmapApplies)
                {
                    section = latestBitmap;
                }
            }
            latestSections[number] = section;
            if (number == DataSection)
            {
                fields.Add([.. latestSections]);
            }
        }
        return fields.Count == 1 ? [message] : fields.ConvertAll(JoinSections);
    }

    private static ReadOnlyMemory<byte> FirstSection(string source, ReadOnlyMemory<byte> sections)
    {
        if (sections.Length < SectionHeaderBytes)
        {
            throw TruncatedError(source);
        }
        var length = BinaryPrimitives.ReadInt32BigEndian(sections.Span);
        var number = sections.Span[SectionNumberOffset];
        if (length < SectionHeaderBytes || length > sections.Length || number is < 1 or > DataSection)
        {
            throw TruncatedError(source);
        }
        return sections[..length];
    }

    private static ReadOnlyMemory<byte> JoinSections(ReadOnlyMemory<byte>[] sections)
    {
        byte[] message = [.. sections.SelectMany(section => section.ToArray()), .. EndMarker];
        BinaryPrimitives.WriteInt64BigEndian(message.AsSpan(Grib2LengthOffset), message.Length);
        return message;
    }

    private static InputException TruncatedError(string source) =>
        new($"{source}: the GRIB file is cut short or damaged. Download it again.");
}
