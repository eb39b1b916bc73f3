using ICSharpCode.SharpZipLib.BZip2;

namespace HydroStream.Feeds;

/// <summary>Unpacking, within a limit on what comes out.</summary>
internal static class Archives
{
    public static bool IsBzip2(ReadOnlySpan<byte> head) => head.StartsWith("BZh"u8);

    public static ReadOnlyMemory<byte> Bunzip(string source, Stream packed)
    {
        var unpacked = new MemoryStream();
        Guarded(source, () =>
        {
            // Parallel packers write one stream after another.
            while (packed.Position < packed.Length)
            {
                using var stream = new BZip2InputStream(packed) { IsStreamOwner = false };
                Copy(source, stream, unpacked, Limits.PackedGribBytes);
            }
        });
        return unpacked.GetBuffer().AsMemory(0, (int)unpacked.Length);
    }

    /// <summary>Unpacks into numbered files, so that no name in the archive decides where anything is written.</summary>
    public static List<(string Name, string Path)> Unzip(string path, string folder)
    {
        var files = new List<(string, string)>();
        Guarded(path, () =>
        {
            using var archive = System.IO.Compression.ZipFile.OpenRead(path);
            Limits.Check(
                path,
                "its unpacked size in bytes",
                archive.Entries.Sum(entry => Math.Min(entry.Length, 1L << 40)),
                Limits.UnpackedBytes,
                "Unpack it yourself."
            );
            foreach (var entry in archive.Entries.Where(entry => entry.Length > 0))
            {
                files.Add((entry.Name, Path.Combine(folder, $"{files.Count}.nc")));
                using Stream source = entry.Open(),
                    target = File.Create(files[^1].Item2);
                Copy(path, source, target, entry.Length);
            }
        });
        return files;
    }

    private static void Copy(string source, Stream from, Stream to, long limit)
    {
        var buffer = new byte[1 << 16];
        while (from.Read(buffer) is > 0 and var read)
        {
            Limits.Check(source, "its unpacked size in bytes", to.Position + read, limit, "Unpack it yourself.");
            to.Write(buffer, 0, read);
        }
    }

    private static void Guarded(string source, Action unpack)
    {
        try
        {
            unpack();
        }
        catch (Exception error)
            when (error
                    is ICSharpCode.SharpZipLib.SharpZipBaseException
                        or InvalidDataException
                        or EndOfStreamException
                        or IndexOutOfRangeException
            )
        {
            throw new InputException(
                $"{source}: the archive is cut short or damaged ({error.Message}). Download it again.",
                error
            );
        }
    }
}
