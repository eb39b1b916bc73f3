using System.Reflection;
using System.Runtime.InteropServices;

namespace HydroStream.Feeds;

/// <summary>A system library that must be installed; the message gives the command for this system.</summary>
internal sealed class MissingLibraryException(string message) : Exception(message);

/// <summary>Finds C libraries when they are first needed: by a setting, then under their usual names.</summary>
internal static class NativeLibraries
{
    public const string Gdal = "gdal",
        EcCodes = "eccodes";

    private static readonly string[] Folders = ["", "/opt/homebrew/lib/", "/usr/local/lib/"];
    private static readonly Dictionary<string, nint> Loaded = [];

    static NativeLibraries() =>
        NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) =>
            Loaded.GetValueOrDefault(name)
        );

    public static nint LoadGdal() =>
        Load(
            Gdal,
            [.. Enumerable.Range(30, 16).Reverse().Select(abi => $"libgdal.so.{abi}"), "gdal"],
            Install(apt: "gdal-bin", dnf: "gdal-libs", brew: "gdal", conda: "libgdal")
        );

    public static nint LoadEcCodes() =>
        Load(
            EcCodes,
            ["libeccodes.so.0", "libeccodes.so.0.1", "eccodes"],
            Install(apt: "libeccodes0", dnf: "eccodes", brew: "eccodes", conda: "eccodes")
        );

    private static nint Load(string library, string[] usualNames, string install)
    {
        lock (Loaded)
        {
            var setting = $"HYDROSTREAM_{library.ToUpperInvariant()}";
            var chosen = Environment.GetEnvironmentVariable(setting);
            string[] names = string.IsNullOrEmpty(chosen)
                ? [.. Folders.SelectMany(f => usualNames.Select(name => InFolder(f, name)))]
                : [chosen];
            foreach (var name in names)
            {
                if (NativeLibrary.TryLoad(name, Assembly.GetExecutingAssembly(), null, out var handle))
                {
                    return Loaded[library] = handle;
                }
            }
            throw new MissingLibraryException(
                $"The {library} library was not found{(string.IsNullOrEmpty(chosen) ? "" : $" at {chosen}")}. "
                    + $"Install it with `{install}`, or set {setting} to the library's path."
            );
        }
    }

    private static string InFolder(string folder, string name) =>
        folder.Length > 0 && OperatingSystem.IsMacOS() ? $"{folder}lib{name}.dylib" : folder + name;

    private static string Install(string apt, string dnf, string brew, string conda) =>
        OperatingSystem.IsMacOS() ? $"brew install {brew}"
        : File.Exists("/etc/debian_version") ? $"sudo apt-get install {apt}"
        : File.Exists("/etc/redhat-release") ? $"sudo dnf install {dnf}"
        : $"conda install -c conda-forge {conda}";
}
