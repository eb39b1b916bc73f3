using System.Runtime;

namespace HydroStream.Commands;

/// <summary>
/// A short command spends most of its time compiling. The runtime can note which methods a command needed, and next
/// time compile them on another core before they are called. It ignores notes that are damaged or of another version.
/// </summary>
internal static class StartupProfile
{
    public static void Start(string[] arguments)
    {
        var ownFolder = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        if (arguments is not ["run" or "export" or "check" or "read" or "calibrate", ..] || ownFolder.Length == 0)
        {
            return;
        }

        try
        {
            ProfileOptimization.SetProfileRoot(
                Directory.CreateDirectory(Path.Combine(ownFolder, "hydrostream")).FullName
            );
            ProfileOptimization.StartProfile($"{arguments[0]}.profile");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a folder to write to, the command only starts more slowly.
        }
    }
}
