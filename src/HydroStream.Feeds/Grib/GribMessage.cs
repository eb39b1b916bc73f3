using System.Buffers;
using System.Text;

namespace HydroStream.Feeds.Grib;

/// <summary>One field, opened in ecCodes.</summary>
internal sealed unsafe class GribMessage : IDisposable
{
    /// <summary>What missing cells decode to; the library's own 9999 could be a real value.</summary>
    public const double Missing = 9e30;

    private readonly string _source;
    private readonly MessageHandle _handle;
    private MemoryHandle _pinned;

    public GribMessage(string source, ReadOnlyMemory<byte> bytes)
    {
        const int Minutes = 0;
        EcCodes.Start();
        (_source, _pinned) = (source, bytes.Pin());
        _handle = EcCodes.codes_handle_new_from_message(0, (byte*)_pinned.Pointer, (nuint)bytes.Length);
        if (_handle.IsInvalid)
        {
            Dispose();
            throw Damaged("header");
        }
        _ = EcCodes.codes_set_double(_handle, "missingValue", Missing);
        _ = EcCodes.codes_set_long(_handle, "stepUnits", new(Minutes));
    }

    /// <summary>Null when the message has no such key.</summary>
    public long? Whole(string key) => EcCodes.codes_get_long(_handle, key, out var value) == 0 ? value.Value : null;

    public long Required(string key) => Whole(key) ?? throw Damaged(key);

    public double Number(string key) =>
        EcCodes.codes_get_double(_handle, key, out var value) == 0 ? value : throw Damaged(key);

    public string Text(string key)
    {
        Span<byte> text = stackalloc byte[256];
        var length = (nuint)text.Length;
        return EcCodes.codes_get_string(_handle, key, text, ref length) == 0
            ? Encoding.UTF8.GetString(text[..Math.Max(text.IndexOf((byte)0), 0)])
            : "";
    }

    /// <summary>Fills <paramref name="values"/>, which must be as long as the grid.</summary>
    public void Decode(string key, Span<double> values)
    {
        var length = (nuint)values.Length;
        if (EcCodes.codes_get_double_array(_handle, key, values, ref length) != 0 || length != (nuint)values.Length)
        {
            throw Damaged(key);
        }
    }

    public InputException Damaged(string part) =>
        new($"{_source}: a GRIB message cannot be decoded (its {part}). Download the file again.");

    public void Dispose()
    {
        _handle.Dispose();
        _pinned.Dispose();
    }
}
