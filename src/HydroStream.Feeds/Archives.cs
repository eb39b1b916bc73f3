using System.IO.Compression;
using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.BZip2;

namespace HydroStream.Feeds;

/// <summary>A file taken out of a zip archive.</summary>
/// <param name="Name">Its name in the archive.</param>
/// <param name="Path">Where it was written.</param>
internal sealed record UnpackedFile(string Name, string Path);

/// <summary>Unpacks bzip2 and zip files, within a limit on the unpacked size.</summary>
internal static class Archives
{
    private const int BufferBytes = 1 << 16;

    /// <summary>Declared sizes are capped at this, so that false ones cannot overflow their sum.</summary>
    private const long MaxDeclaredBytes = 1L << 40;

    public static bool IsBzip2(ReadOnlySpan<byte> head) => head.StartsWith("BZh"u8);

    public static ReadOnlyMemory<byte> DecompressBzip2(string source, Stream packed)
    {
        var unpacked = new MemoryStream();
        try
        {
            // Parallel compressors write one stream after another.
            while (packed.Position < packed.Length)
            {
                using var stream = new BZip2InputStream(packed) { IsStreamOwner = false };
                Copy(source, stream, unpacked, InputLimits.PackedGribBytes);
            }
        }
        catch (Exception error) when (IndicatesDamage(error))
        {
            throw DamagedArchiveError(source, error);
        }
        return unpacked.GetBuffer().AsMemory(0, (int)unpacked.Length);
    }

    /// <summary>Unpacks into numbered files, so that no name in the archive decides where anything goes.</summary>
    public static List<UnpackedFile> Unzip(string path, string folder)
    {
        try
        {
            using var archive = ZipFile.OpenRead(path);
            var declaredBytes = archive.Entries.Sum(entry => Math.Min(entry.Length, MaxDeclaredBytes));
            CheckUnpackedSize(path, declaredBytes, InputLimits.UnpackedBytes);

            var files = new List<UnpackedFile>();
            foreach (var entry in archive.Entries.Where(entry => entry.Length > 0))
            {
                var targetPath = Path.Combine(folder, $"{files.Count}.nc");
                using var content = entry.Open();
                using var target = File.Create(targetPath);
                Copy(path, content, target, entry.Length);
                files.Add(new UnpackedFile(entry.Name, targetPath));
            }
            return files;
        }
        catch (Exception error) when (IndicatesDamage(error))
        {
            throw DamagedArchiveError(path, error);
        }
    }

    private static void Copy(string source, Stream from, Stream to, long limitBytes)
    {
        var buffer = new byte[BufferBytes];
        var count = from.Read(buffer);
        while (count > 0)
        {
            CheckUnpackedSize(source, to.Position + count, limitBytes);
            to.Write(buffer, 0, count);
            count = from.Read(buffer);
        }
    }

    private static void CheckUnpackedSize(string source, long bytes, long limitBytes) =>
        InputLimits.Check(source, "its unpacked size in bytes", bytes, limitBytes, "Unpack it yourself.");

    private static bool IndicatesDamage(Exception error) =>
        error is SharpZipBaseException or InvalidDataException or EndOfStreamException or IndexOutOfRangeException;

    private static InputException DamagedArchiveError(string source, Exception cause) =>
        new($"{source}: the archive is cut short or damaged ({cause.Message}). Download it again.", cause);
}
