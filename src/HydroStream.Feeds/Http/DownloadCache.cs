using System.Security.Cryptography;
using System.Text;

namespace HydroStream.Feeds.Http;

/// <summary>Raw downloads on disk, so that each is fetched once however many basins read it or tries it takes.</summary>
internal sealed class DownloadCache(string root)
{
    private static readonly TimeSpan KeptAtMost = TimeSpan.FromHours(12);

    private readonly SemaphoreSlim[] _turns = [.. Enumerable.Range(0, 256).Select(_ => new SemaphoreSlim(1))];

    /// <returns>The path of the file.</returns>
    public async Task<string> Get(
        string group,
        string key,
        Func<Task<ReadOnlyMemory<byte>>> download,
        CancellationToken cancellation
    )
    {
        var path = Path.Combine(root, Digest(group), Digest(key));
        var turn = _turns[Convert.FromHexString(Digest(key))[0]];
        await turn.WaitAsync(cancellation);
        try
        {
            if (!File.Exists(path))
            {
                var bytes = await download();
                Directory.CreateDirectory(Path.Combine(root, Digest(group)));
                await File.WriteAllBytesAsync($"{path}.part", bytes, cancellation);
                File.Move($"{path}.part", path, overwrite: true);
            }
            return path;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Removes a group, and any that was abandoned.</summary>
    public void Remove(string group)
    {
        lock (_turns)
        {
            foreach (var folder in Directory.Exists(root) ? new DirectoryInfo(root).GetDirectories() : [])
            {
                if (
                    folder.Name == Digest(group)
                    || TimeProvider.System.GetUtcNow() - folder.LastWriteTimeUtc > KeptAtMost
                )
                {
                    folder.Delete(recursive: true);
                }
            }
        }
    }

    private static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 12);
}
