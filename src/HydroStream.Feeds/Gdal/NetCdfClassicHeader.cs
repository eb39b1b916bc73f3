using System.Buffers.Binary;

namespace HydroStream.Feeds.Gdal;

/// <summary>
/// Measures the header of a classic NetCDF file. Its length is needed to tell whether the file is complete, and GDAL
/// does not give it.
/// </summary>
internal sealed class NetCdfClassicHeader
{
    private const int WordBytes = 4;

    private readonly BinaryReader _reader;

    /// <summary>Counts take two words in version 5 of the format, and one before it.</summary>
    private readonly int _countBytes;

    /// <summary>Offsets take one word in version 1 of the format, and two after it.</summary>
    private readonly int _offsetBytes;

    private NetCdfClassicHeader(BinaryReader reader, byte version)
    {
        _reader = reader;
        _countBytes = version == 5 ? 2 * WordBytes : WordBytes;
        _offsetBytes = version == 1 ? WordBytes : 2 * WordBytes;
    }

    /// <summary>Returns null for a file in another format.</summary>
    public static long? MeasureBytes(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        if (reader.ReadBytes(WordBytes) is not [(byte)'C', (byte)'D', (byte)'F', var version])
        {
            return null;
        }
        new NetCdfClassicHeader(reader, version).SkipHeader();
        return reader.BaseStream.Position;
    }

    private void SkipHeader()
    {
        // The header holds the number of records, the dimensions, the global attributes and the variables.
        SkipCount();
        SkipList(skipItem: SkipCount);
        SkipList(SkipAttribute);
        SkipList(SkipVariable);
    }

    /// <summary>A list is a tag, a count and that many items, each of which begins with its name.</summary>
    private void SkipList(Action skipItem)
    {
        ReadWord();
        var count = ReadCount();
        for (var i = 0L; i < count; i++)
        {
            var nameBytes = ReadCount();
            SkipPadded(nameBytes);
            skipItem();
        }
    }

    private void SkipAttribute()
    {
        var valueBytes = BytesOfType(ReadWord());
        var valueCount = ReadCount();
        SkipPadded(valueBytes * valueCount);
    }

    private void SkipVariable()
    {
        var dimensionCount = ReadCount();
        SkipPadded(dimensionCount * _countBytes);
        SkipList(SkipAttribute);

        // The variable's type, its size and the offset of its data come last.
        SkipPadded(WordBytes + _countBytes + _offsetBytes);
    }

    private static int BytesOfType(long type) =>
        type switch
        {
            1 or 2 or 7 => 1, // byte, char, unsigned byte
            3 or 8 => 2, // short, unsigned short
            4 or 5 or 9 => 4, // int, float, unsigned int
            _ => 8,
        };

    private long ReadWord() => BinaryPrimitives.ReverseEndianness(_reader.ReadUInt32());

    private long ReadCount()
    {
        var first = ReadWord();
        return _countBytes == WordBytes ? first : (first << 32) | ReadWord();
    }

    private void SkipCount() => ReadCount();

    /// <summary>Everything in the header is padded to a whole number of words.</summary>
    private void SkipPadded(long bytes) => _reader.BaseStream.Position += (bytes + WordBytes - 1) & ~(WordBytes - 1L);
}
