using HydroStream.Configuration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.FileSystemGlobbing;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A source's files on disk beside what was last made of them. Removing a file removes none of its data.</summary>
internal sealed class FileLedger
{
    /// <summary>A file touched more recently may still be growing, and half a text row can pass for a whole one.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(1);

    private static readonly string[] NotData =
    [
        ".tmp",
        ".part",
        ".partial",
        ".crdownload",
        ".filepart",
        ".aux.xml",
        ".ovr",
        ".idx",
        ".prj",
        ".tfw",
        "~",
    ];

    private readonly string _folder,
        _pattern,
        _shelf,
        _prefix;
    private readonly Dictionary<string, FileEntry> _entries;

    public FileLedger(Session session, string part, FilePath path, string prefix = "")
    {
        _prefix = prefix;
        var full = Directory.Exists(path.Full) ? Path.Combine(path.Full, "**", "*") : path.Full;
        var wildcard = full.IndexOf('*');
        _folder = Path.GetDirectoryName(wildcard < 0 ? full : full[..(wildcard + 1)]) ?? "";
        (_pattern, _shelf) = (Path.GetRelativePath(_folder, full), StoreKeys.Files(part));
        _entries = session.Documents.In<FileEntry>(_shelf);

        var matcher = new Matcher(StringComparison.OrdinalIgnoreCase).AddInclude(_pattern);
        var found =
            wildcard < 0 ? [full]
            : Directory.Exists(_folder) ? matcher.GetResultsInFullPath(_folder).Where(IsData)
            : [];
        Present = [.. found.Where(File.Exists).Order(StringComparer.Ordinal)];
    }

    /// <summary>In order of name. Where two files give one time, the later name counts, whichever arrived first.</summary>
    public IReadOnlyList<string> Present { get; }

    public FileEntry? this[string file] => _entries.GetValueOrDefault(Key(file));

    /// <summary>The files that are new or changed, with their stamps from before they are read.</summary>
    public List<(string File, string Stamp)> Changed(bool settledOnly)
    {
        var now = TimeProvider.System.GetUtcNow().UtcDateTime;
        return
        [
            .. Present
                .Select(file => (File: file, Stamp: FilePath.Stamp(file)))
                .Where(pair =>
                    pair.Stamp != this[pair.File]?.Stamp
                    && !(settledOnly && (now - File.GetLastWriteTimeUtc(pair.File)).Duration() < Settling)
                ),
        ];
    }

    public void Record(Session session, string file, FileEntry entry) =>
        session.Documents.Put($"{_shelf}/{Key(file)}", _entries[Key(file)] = entry);

    /// <summary>The notes and problems of the files that are present.</summary>
    /// <param name="required">Whether to have no file at all is an error.</param>
    /// <exception cref="InputException">Not one file can be read.</exception>
    public List<string> Warnings(bool required)
    {
        const int Shown = 20;
        var entries = Present.Select(file => this[file]).OfType<FileEntry>().ToList();
        if (Present.Count == 0 && required)
        {
            throw new InputException(
                $"no file matches {Path.Combine(_folder, _pattern)}. Check `path:`, which is relative to the configuration."
            );
        }
        if (
            entries.Count > 0
            && entries.TrueForAll(entry => entry.Problem is not null)
            && entries[0] is { Problem: { } first }
        )
        {
            var message =
                entries.Count > 1 ? $"{first} None of the source's {entries.Count} files can be read." : first;
            throw entries[0].MissesBasin
                ? new Feeds.Weather.GridMissesBasinException(message)
                : new InputException(message);
        }
        List<string> all =
        [
            .. entries.Select(entry => entry.Problem).OfType<string>(),
            .. entries.SelectMany(entry => entry.Notes ?? []),
        ];
        return all.Count > Shown ? [.. all[..Shown], $"{all.Count - Shown} more warnings about these files."] : all;
    }

    private static bool IsData(string file) =>
        Path.GetFileName(file) is not ['.' or '~', ..]
        && !NotData.Any(ending => file.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private string Key(string file) => _prefix + Path.GetRelativePath(_folder, file);
}
