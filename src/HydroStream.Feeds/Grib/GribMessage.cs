using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace HydroStream.Feeds.Grib;

/// <summary>A GRIB message of one field, opened in ecCodes so that its keys can be read.</summary>
internal sealed unsafe class GribMessage : IDisposable
{
    /// <summary>Missing cells decode to this value, because the library's own 9999 could be a real one.</summary>
    public const double MissingValue = 9e30;

    private const int StepUnitMinutes = 0;
    private const int MaxStringBytes = 256;

    private readonly string _source;
    private readonly MessageHandle _handle;
    private MemoryHandle _pinnedBytes;

    public GribMessage(string source, ReadOnlyMemory<byte> bytes)
    {
        EcCodes.Initialise();
        _source = source;
        _pinnedBytes = bytes.Pin();
        _handle = EcCodes.codes_handle_new_from_message(context: 0, (byte*)_pinnedBytes.Pointer, (nuint)bytes.Length);
        if (_handle.IsInvalid)
        {
            Dispose();
            throw DamagedError("header");
        }
        _ = EcCodes.codes_set_double(_handle, "missingValue", MissingValue);
        _ = EcCodes.codes_set_long(_handle, "stepUnits", new CLong(StepUnitMinutes));
    }

    /// <summary>Returns null when the message has no such key.</summary>
    public long? FindInteger(string key) =>
        EcCodes.codes_get_long(_handle, key, out var value) == EcCodes.Success ? value.Value : null;

    public long GetInteger(string key) => FindInteger(key) ?? throw DamagedError(key);

    public double GetDouble(string key) =>
        EcCodes.codes_get_double(_handle, key, out var value) == EcCodes.Success ? value : throw DamagedError(key);

    public bool HasFlag(string key) => FindInteger(key) == 1;

    /// <summary>Returns an empty string when the message has no such key.</summary>
    public string GetString(string key)
    {
        Span<byte> buffer = stackalloc byte[MaxStringBytes];
        var capacity = (nuint)buffer.Length;
        if (EcCodes.codes_get_string(_handle, key, buffer, ref capacity) != EcCodes.Success)
        {
            return "";
        }
        var terminator = buffer.IndexOf((byte)0);
        return terminator < 0 ? "" : Encoding.UTF8.GetString(buffer[..terminator]);
    }

    /// <summary>Fills <paramref name="values"/>, which must be as long as the grid.</summary>
    public void Decode(string key, Span<double> values)
    {
        var length = (nuint)values.Length;
        var status = EcCodes.codes_get_double_array(_handle, key, values, ref length);
        if (status != EcCodes.Success || length != (nuint)values.Length)
        {
            throw DamagedError(key);
        }
    }

    public InputException DamagedError(string part) =>
        new($"{_source}: a GRIB message cannot be decoded (its {part}). Download the file again.");

    public void Dispose()
    {
        _handle.Dispose();
        _pinnedBytes.Dispose();
    }
}
