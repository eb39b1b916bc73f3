using HydroStream.Commands;

namespace HydroStream.TestHost;

/// <summary>The time that a file holds.</summary>
internal sealed class FileTimeProvider(string path) : TimeProvider
{
    /// <summary>Takes the file's path, and then the arguments of `hydrostream`.</summary>
    public static Task<int> Main(string[] arguments) =>
        CommandLineApp.Run(arguments[1..], new FileTimeProvider(arguments[0]));

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.Parse(File.ReadAllText(path));
}
