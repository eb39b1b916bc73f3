namespace HydroStream.Tests.Support;

internal static class Places
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A path among the real data, which are not ours to ship; the test is skipped without them.</summary>
    public static string Data(string relative)
    {
        var root = Environment.GetEnvironmentVariable("HYDROSTREAM_TEST_DATA")
            ?? Path.Combine(Repository, "..", "shared", "data");
        Assert.SkipUnless(
            Directory.Exists(root),
            "The real data are absent; set HYDROSTREAM_TEST_DATA to their folder."
        );
        return Path.GetFullPath(Path.Combine(root, relative));
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "HydroStream.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }
        return folder.FullName;
    }
}

internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("hydrostream-test-").FullName;

    /// <summary>A path inside, with its folder made.</summary>
    public string this[string relative]
    {
        get
        {
            var path = System.IO.Path.Combine(Path, relative);
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
            return path;
        }
    }

    public string Write(string relative, string text)
    {
        File.WriteAllText(this[relative], text);
        return this[relative];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
