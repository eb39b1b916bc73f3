using System.Security.Cryptography;
using System.Text;

namespace HydroStream.Feeds.Http;

/// <summary>
/// Keeps raw downloads on disk, so that each is fetched once however many basins read it or attempts it takes. Files
/// are kept in groups, one folder each, and a group is removed as a whole.
/// </summary>
/// <param name="root">The cache's folder.</param>
/// <param name="keptHours">A group that has not been written to for this long is abandoned.</param>
internal sealed class DownloadCache(string root, int keptHours = 12)
{
    private const int DigestBytes = 12;

    /// <summary>There is one lock for each value of the first byte of a key's digest.</summary>
    private const int LockCount = 256;

    private const int GridKeptHours = 30 * Hour.PerDay;

    private readonly SemaphoreSlim[] _fileLocks = [.. Enumerable.Range(0, LockCount).Select(_ => new SemaphoreSlim(1))];
    private readonly Lock _removalLock = new();

    /// <summary>A folder is listed once for each reader that holds it.</summary>
    private readonly List<string> _heldFolders = [];
    private readonly HashSet<string> _foldersToRemove = [];

    /// <summary>A second cache for the coordinates of grids, which outlast the runs.</summary>
    public DownloadCache Grids =>
        LazyInitializer.EnsureInitialized(ref field, () => new DownloadCache($"{root}-grids", GridKeptHours));

    /// <summary>Returns the path of the cached file, after downloading it if it is not there yet.</summary>
    public async Task<string> GetOrDownload(
        DownloadGroup group,
        string key,
        Func<Task<ReadOnlyMemory<byte>>> download,
        CancellationToken cancellation
    )
    {
        var folder = FolderOf(group);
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

    /// <summary>Puts off the removal of a group until the result is disposed.</summary>
    public IDisposable Hold(DownloadGroup group)
    {
        lock (_removalLock)
        {
            _heldFolders.Add(FolderOf(group));
            return new FolderHold(this, FolderOf(group));
        }
    }

    /// <summary>Lists the runs for which an origin has a group.</summary>
    public List<Hour> RunsOf(string origin)
    {
        var prefix = $"{Digest(origin)}_";
        return
        [
            .. Folders()
                .Where(folder => folder.Name.StartsWith(prefix, StringComparison.Ordinal))
                .Select(folder => int.TryParse(folder.Name[prefix.Length..], out var index) ? index : 0)
                .Select(index => new Hour(index)),
        ];
    }

    public void Remove(DownloadGroup group) => RemoveFolder(FolderOf(group));

    /// <summary>Removes the groups that have long not been written to, such as those of a former source.</summary>
    public void RemoveAbandoned()
    {
        var oldestKept = TimeProvider.System.GetUtcNow().AddHours(-keptHours);
        foreach (var folder in Folders().Where(folder => folder.LastWriteTimeUtc < oldestKept))
        {
            RemoveFolder(folder.FullName);
        }
    }

    private DirectoryInfo[] Folders() => Directory.Exists(root) ? new DirectoryInfo(root).GetDirectories() : [];

    private string FolderOf(DownloadGroup group) =>
        Path.GetFullPath(Path.Combine(root, $"{Digest(group.Origin)}_{group.Run.Index}"));

    private void RemoveFolder(string folder)
    {
        lock (_removalLock)
        {
            if (_heldFolders.Contains(folder))
            {
                _foldersToRemove.Add(folder);
                return;
            }
            try
            {
                Directory.Delete(folder, recursive: true);
            }
            catch (IOException)
            {
                // It is gone already, or another process is using it. A later pull removes what is left.
            }
        }
    }

    private void Release(string folder)
    {
        lock (_removalLock)
        {
            _heldFolders.Remove(folder);
            if (_foldersToRemove.Remove(folder))
            {
                RemoveFolder(folder);
            }
        }
    }

    private static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, DigestBytes);

    private sealed class FolderHold(DownloadCache cache, string folder) : IDisposable
    {
        public void Dispose() => cache.Release(folder);
    }
}
