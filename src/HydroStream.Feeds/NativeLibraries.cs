using System.Reflection;
using System.Runtime.InteropServices;

namespace HydroStream.Feeds;

/// <summary>
/// Loads C libraries when they are first needed: from the path in an environment variable, or else by their usual
/// names.
/// </summary>
internal static class NativeLibraries
{
    public const string Gdal = "gdal";
    public const string EcCodes = "eccodes";

    private const int OldestGdalAbi = 30;
    private const int NewestGdalAbi = 45;

    /// <summary>The empty folder stands for the system's own search path.</summary>
    private static readonly string[] SearchFolders = ["", "/opt/homebrew/lib/", "/usr/local/lib/"];
    private static readonly Dictionary<string, nint> Handles = [];

    static NativeLibraries() => NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, ResolveImport);

    public static nint LoadGdal()
    {
        var fileNames = new List<string>();
        for (var abi = NewestGdalAbi; abi >= OldestGdalAbi; abi--)
        {
            fileNames.Add($"libgdal.so.{abi}");
        }
        fileNames.Add("gdal");
        return Load(Gdal, fileNames, InstallCommand(apt: "gdal-bin", dnf: "gdal-libs", brew: "gdal", conda: "libgdal"));
    }

    public static nint LoadEcCodes() =>
        Load(
            EcCodes,
            ["libeccodes.so.0", "libeccodes.so.0.1", "eccodes"],
            InstallCommand(apt: "libeccodes0", dnf: "eccodes", brew: "eccodes", conda: "eccodes")
        );

    private static nint ResolveImport(string library, Assembly assembly, DllImportSearchPath? searchPath) =>
        Handles.GetValueOrDefault(library);

    private static nint Load(string library, List<string> usualNames, string installCommand)
    {
        lock (Handles)
        {
            var variable = $"HYDROSTREAM_{library.ToUpperInvariant()}";
            var configuredPath = Environment.GetEnvironmentVariable(variable) ?? "";
            var isConfigured = configuredPath.Length > 0;
            var paths = isConfigured ? [configuredPath] : UsualPaths(usualNames);
            foreach (var path in paths)
            {
                if (NativeLibrary.TryLoad(path, Assembly.GetExecutingAssembly(), searchPath: null, out var handle))
                {
                    Handles[library] = handle;
                    return handle;
                }
            }
            var location = isConfigured ? $" at {configuredPath}" : "";
            throw new MissingLibraryException(
                $"The {library} library was not found{location}. "
                    + $"Install it with `{installCommand}`, or set {variable} to the library's path."
            );
        }
    }

    private static IEnumerable<string> UsualPaths(List<string> names) =>
        SearchFolders.SelectMany(folder => names.Select(name => PathIn(folder, name)));

    private static string PathIn(string folder, string name) =>
        folder.Length > 0 && OperatingSystem.IsMacOS() ? $"{folder}lib{name}.dylib" : folder + name;

    private static string InstallCommand(string apt, string dnf, string brew, string conda)
    {
        if (OperatingSystem.IsMacOS())
        {
            return $"brew install {brew}";
        }
        if (File.Exists("/etc/debian_version"))
        {
            return $"sudo apt-get install {apt}";
        }
        if (File.Exists("/etc/redhat-release"))
        {
            return $"sudo dnf install {dnf}";
        }
        return $"conda install -c conda-forge {conda}";
    }
}
