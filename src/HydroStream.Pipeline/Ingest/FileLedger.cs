using HydroStream.Configuration;
using HydroStream.Feeds.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.FileSystemGlobbing;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// A file that is new or changed, with its <see cref="FilePath.Fingerprint"/> from before it is read.
/// </summary>
internal sealed record ChangedFile(string Path, string Fingerprint);

/// <summary>
/// Compares a source's files on disk with the stored record of how each was last read. Removing a file removes none of
/// its data.
/// </summary>
internal sealed class FileLedger
{
    private const int MaxWarnings = 20;

    /// <summary>
    /// A file touched more recently may still be growing, and half a text row can pass for a whole one.
    /// </summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(1);

    private static readonly string[] IgnoredEndings =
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

    private readonly string _folder;
    private readonly string _pattern;
    private readonly string _storeFolder;
    private readonly string _keyPrefix;
    private readonly string _readSignature;
    private readonly Dictionary<string, FileEntry> _entries;

    public FileLedger(Session session, string part, FilePath path, string readSignature, string keyPrefix)
    {
        _keyPrefix = keyPrefix;
        _readSignature = readSignature;
        _storeFolder = StoreKeys.Files(part);
        _entries = session.Documents.ReadFolder<FileEntry>(_storeFolder);

        var glob = Directory.Exists(path.Full) ? Path.Combine(path.Full, "**", "*") : path.Full;
        var firstWildcard = glob.IndexOf('*');
        var hasWildcard = firstWildcard >= 0;
        _folder = Path.GetDirectoryName(hasWildcard ? glob[..(firstWildcard + 1)] : glob) ?? "";
        _pattern = Path.GetRelativePath(_folder, glob);

        var matcher = new Matcher(StringComparison.OrdinalIgnoreCase).AddInclude(_pattern);
        var found = hasWildcard ? FindDataFiles(matcher, _folder) : [glob];
        Present = [.. found.Where(File.Exists).Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// The files on disk, in order of name. Where two files give one time, the later name counts, whichever arrived
    /// first.
    /// </summary>
    public IReadOnlyList<string> Present { get; }

    public FileEntry? this[string file] => _entries.GetValueOrDefault(Key(file));

    public bool HasEntriesOfRemovedFiles => KeysOfRemovedFiles().Any();

    /// <summary>Has every file of a source read again.</summary>
    public static void MarkAllOutdated(Session session, string part)
    {
        foreach (var (key, entry) in session.Documents.ReadFolder<FileEntry>(StoreKeys.Files(part)))
        {
            session.Documents.Put($"{StoreKeys.Files(part)}/{key}", entry with { IsOutdated = true });
        }
    }

    /// <summary>
    /// The hours of each recorded file that is no part of a forecast run, by the name of its versions.
    /// </summary>
    public static Dictionary<string, HourRange> HoursByFile(Session session, string part) =>
        session
            .Documents.ReadFolder<FileEntry>(StoreKeys.Files(part))
            .Where(file => file.Value.Run is null)
            .ToDictionary(file => file.Key, file => file.Value.AffectedHours);

    /// <summary>Keeps the ledger as small as the folder. The removed files' data stay.</summary>
    public void DropEntriesOfRemovedFiles(Session session)
    {
        foreach (var key in KeysOfRemovedFiles().ToList())
        {
            _entries.Remove(key);
            session.Documents.Delete($"{_storeFolder}/{key}");
        }
    }

    /// <summary>Describes how a file as it is now differs from what was last read of it.</summary>
    public FileVersion VersionOf(string file, string fingerprint)
    {
        var change = this[file] switch
        {
            { IsOutdated: true } outdated when outdated.Fingerprint == fingerprint => FileChange.Settings,
            { IsOutdated: true } => FileChange.Both,
            _ => FileChange.Contents,
        };
        return new FileVersion(Key(file), this[file]?.AffectedHours ?? default, change);
    }

    /// <param name="settledOnly">Whether to leave out files that may still be growing.</param>
    public List<ChangedFile> Changed(bool settledOnly)
    {
        var now = TimeProvider.System.GetUtcNow().UtcDateTime;
        var changed = new List<ChangedFile>();
        foreach (var file in Present)
        {
            var fingerprint = FilePath.Fingerprint(file);
            if (IsKnown(this[file], fingerprint))
            {
                continue;
            }
            var mustWait = settledOnly && (now - File.GetLastWriteTimeUtc(file)).Duration() < SettlingTime;
            if (!mustWait)
            {
                changed.Add(new ChangedFile(file, fingerprint));
            }
        }
        return changed;
    }

    public void Record(Session session, string file, FileEntry entry)
    {
        var key = Key(file);
        if (entry.Problem is not null && _entries.TryGetValue(key, out var before))
        {
            // What an earlier version gave stays stored, and the next readable version takes over from it. A file that
            // has changed along with the settings may be another one, so it inherits nothing.
            var isAnotherFile = before.IsOutdated && before.Fingerprint != entry.Fingerprint;
            entry = entry with
            {
                AffectedHours = isAnotherFile ? default : before.AffectedHours,
                Runs = isAnotherFile ? null : before.Runs,
                IsOutdated = before.IsOutdated,
                FailedUnder = _readSignature,
            };
        }
        _entries[key] = entry;
        session.Documents.Put($"{_storeFolder}/{key}", entry);
    }

    /// <summary>Returns the problems and notes of the files that are present.</summary>
    /// <param name="requiresFile">Whether it is an error to have no file at all.</param>
    /// <exception cref="InputException">Not one file can be read.</exception>
    public List<string> Warnings(bool requiresFile)
    {
        if (Present.Count == 0 && requiresFile)
        {
            throw new InputException(
                $"no file matches {Path.Combine(_folder, _pattern)}. "
                    + "Check `path:`, which is relative to the configuration."
            );
        }
        var entries = Present.Select(file => this[file]).OfType<FileEntry>().ToList();

        // A file that only describes a grid must not hide that all the others are unreadable.
        entries.RemoveAll(entry => entry is { Problem: null, Notes: null, AffectedHours.IsEmpty: true });
        var problems = entries.Select(entry => entry.Problem).OfType<string>().ToList();
        var noneIsReadable = entries.Count > 0 && problems.Count == entries.Count;
        if (noneIsReadable)
        {
            var message =
                entries.Count > 1
                    ? $"{problems[0]} None of the source's {entries.Count} files can be read."
                    : problems[0];
            throw entries[0].MissesBasin ? new GridMissesBasinException(message) : new InputException(message);
        }

        List<string> warnings = [.. problems, .. entries.SelectMany(entry => entry.Notes ?? [])];
        if (warnings.Count <= MaxWarnings)
        {
            return warnings;
        }
        return [.. warnings[..MaxWarnings], $"{warnings.Count - MaxWarnings} more warnings about these files."];
    }

    private static IEnumerable<string> FindDataFiles(Matcher matcher, string folder) =>
        Directory.Exists(folder) ? matcher.GetResultsInFullPath(folder).Where(IsData) : [];

    private static bool IsData(string file)
    {
        var isHidden = Path.GetFileName(file) is ['.' or '~', ..];
        return !isHidden && !IgnoredEndings.Any(ending => file.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    private bool IsKnown(FileEntry? entry, string fingerprint) =>
        entry?.Fingerprint == fingerprint && (!entry.IsOutdated || entry.FailedUnder == _readSignature);

    private IEnumerable<string> KeysOfRemovedFiles() =>
        _entries.Keys.Where(key => key.StartsWith(_keyPrefix, StringComparison.Ordinal)).Except(Present.Select(Key));

    private string Key(string file) => _keyPrefix + Path.GetRelativePath(_folder, file);
}
