using System.Security.Cryptography;
using System.Text;

namespace HydroStream.Feeds.Http;

/// <summary>
/// Keeps raw downloads on disk, so that each is fetched once however many basins read it or attempts it takes. Files
/// are kept in groups, one folder each, and a group is removed as a whole.
/// </summary>
internal sealed class DownloadCache(string root)
{
    private const int DigestBytes = 12;

    /// <summary>There is one lock for each value of the first byte of a key's digest.</summary>
    private const int LockCount = 256;

    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromHours(12);

    private readonly SemaphoreSlim[] _fileLocks = [.. Enumerable.Range(0, LockCount).Select(_ => new SemaphoreSlim(1))];
    private readonly Lock _removalLock = new();

    /// <summary>Returns the path of the cached file, after downloading it if it is not there yet.</summary>
    public async Task<string> GetOrDownload(
        string group,
        string key,
        Func<Task<ReadOnlyMemory<byte>>> download,
        CancellationToken cancellation
    )
    {
        var folder = Path.Combine(root, Digest(group));
        var fileName = Digest(key);
        var path = Path.Combine(folder, fileName);
        var fileLock = _fileLocks[Convert.FromHexString(fileName)[0]];
        await fileLock.WaitAsync(cancellation);
        try
        {
            if (!File.Exists(path))
            {
                var bytes = await download();
                Directory.CreateDirectory(folder);
                // The file gets its name only when it is whole, so an interrupted write is never taken for a download.
                var partialPath = $"{path}.part";
                await File.WriteAllBytesAsync(partialPath, bytes, cancellation);
                File.Move(partialPath, path, overwrite: true);
            }
            return path;
        }
        finally
        {
            fileLock.Release();
        }
    }

    /// <summary>Removes a group, and any other that has not been written to for a long time.</summary>
    public void Remove(string group)
    {
        lock (_removalLock)
        {
            if (!Directory.Exists(root))
            {
                return;
            }
            foreach (var folder in new DirectoryInfo(root).GetDirectories())
            {
                if (folder.Name == Digest(group) || IsAbandoned(folder))
                {
                    folder.Delete(recursive: true);
                }
            }
        }
    }

    private static bool IsAbandoned(DirectoryInfo folder) =>
        TimeProvider.System.GetUtcNow() - folder.LastWriteTimeUtc > AbandonedAfter;

    private static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, DigestBytes);
}
