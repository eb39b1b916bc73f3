using System.Runtime.InteropServices;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Grib;

/// <summary>A message that ecCodes has opened and we must free.</summary>
internal sealed class MessageHandle() : OwnedHandle(handle => _ = EcCodes.codes_handle_delete(handle));

/// <summary>The part of ecCodes' C API that we use. It is loaded only when GRIB is read.</summary>
internal static unsafe partial class EcCodes
{
    public const int Success = 0;

    private const string Library = NativeLibraries.EcCodes;
    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    private static readonly Lazy<bool> Loaded = new(() =>
    {
        NativeLibraries.LoadEcCodes();

        // By default, ecCodes prints to standard error and ends the process when a check on a damaged message fails.
        grib_context_set_logging_proc(grib_context_get_default(), &IgnoreLog);
        codes_set_codes_assertion_failed_proc(&IgnoreAssertion);
        return true;
    });

    /// <summary>Hold this while a message is open, because not every build of the library is thread-safe.</summary>
    public static Lock Lock { get; } = new();

    public static void Initialise() => _ = Loaded.Value;

    [LibraryImport(Library)]
    public static partial MessageHandle codes_handle_new_from_message(nint context, byte* data, nuint length);

    [LibraryImport(Library)]
    public static partial int codes_handle_delete(nint handle);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int codes_get_double(MessageHandle handle, string key, out double value);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int codes_get_long(MessageHandle handle, string key, out CLong value);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int codes_get_string(MessageHandle handle, string key, Span<byte> value, ref nuint length);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int codes_get_double_array(
        MessageHandle handle,
        string key,
        Span<double> values,
        ref nuint length
    );

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int codes_set_long(MessageHandle handle, string key, CLong value);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int codes_set_double(MessageHandle handle, string key, double value);

    [LibraryImport(Library)]
    private static partial nint grib_context_get_default();

    [LibraryImport(Library)]
    private static partial void grib_context_set_logging_proc(
        nint context,
        delegate* unmanaged<nint, int, nint, void> log
    );

    [LibraryImport(Library)]
    private static partial void codes_set_codes_assertion_failed_proc(delegate* unmanaged<nint, void> failed);

    [UnmanagedCallersOnly]
    private static void IgnoreLog(nint context, int level, nint message) { }

    [UnmanagedCallersOnly]
    private static void IgnoreAssertion(nint message) { }
}
