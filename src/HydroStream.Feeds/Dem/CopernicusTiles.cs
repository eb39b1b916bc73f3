using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Dem;

/// <summary>Fetches tiles of the Copernicus DEM, and keeps them in a folder for good.</summary>
/// <param name="folder">Where the tiles are kept.</param>
/// <param name="mirror">A server to ask instead of the public buckets.</param>
/// <param name="progress">Is told of each download.</param>
internal sealed class CopernicusTiles(string folder, Uri? mirror, Action<string> progress)
{
    private const string Bucket30M = "copernicus-dem-30m";
    private const string Bucket90M = "copernicus-dem-90m";

    private readonly HttpFetcher _fetcher = new(HttpFetcher.DefaultTimeout);
    private readonly Dictionary<Uri, HashSet<string>?> _listByRoot = [];
    private readonly Dictionary<DemTile, Absence> _absences = [];

    /// <summary>Why a server has no tile. The names end the files that remember it.</summary>
    private enum Absence
    {
        /// <summary>The server's list leaves the tile out.</summary>
        Sea,

        /// <summary>The server has no list, so the tile may be sea or may be missing.</summary>
        Absent,
    }

    public string Folder => folder;

    public string Address => Root30M.WithoutSecrets();

    private Uri Root30M => mirror ?? new Uri($"https://{Bucket30M}.s3.amazonaws.com");

    /// <summary>A mirror that is not named after the bucket is asked for both resolutions.</summary>
    private Uri Root90M => new(Root30M.AbsoluteUri.Replace(Bucket30M, Bucket90M, StringComparison.Ordinal));

    /// <summary>The licence notices for what is derived from the tiles in a folder.</summary>
    public static List<string> Notices(string folder)
    {
        List<string> notices = [CopernicusLicence.ForDerived(CopernicusLicence.Product30M)];
        if (File.Exists(LicencePath(folder, CopernicusLicence.Product90M)))
        {
            notices.Add(CopernicusLicence.ForDerived(CopernicusLicence.Product90M));
        }
        return notices;
    }

    /// <summary>The path of a tile, which is fetched unless it is kept. Null if there is no such tile.</summary>
    public string? Find(DemTile tile)
    {
        string[] paths = [PathOf(tile.Name30M), PathOf(tile.Name90M)];
        if (Array.Find(paths, File.Exists) is { } kept)
        {
            return kept;
        }
        if (_absences.ContainsKey(tile) || RecallAbsence(tile))
        {
            return null;
        }

        // Some land is withheld at 30 m and published at 90 m.
        var fetched = Fetch(Root30M, tile.Name30M, CopernicusLicence.Product30M)
            ?? Fetch(Root90M, tile.Name90M, CopernicusLicence.Product90M);
        if (fetched is null)
        {
            _absences[tile] = ListAt(Root30M) is null ? Absence.Absent : Absence.Sea;
        }
        return fetched;
    }

    /// <summary>Whether a tile was not found, on a server that has no list to show that it is sea.</summary>
    public bool MayBeMissing(DemTile tile) => _absences.TryGetValue(tile, out var absence) && absence == Absence.Absent;

    /// <summary>
    /// Remembers which tiles the server lacks, so that the same land can be read again with no network. Call it only
    /// once the catchment is whole, so that a tile that was wrongly missing is asked for again.
    /// </summary>
    public void KeepAbsences()
    {
        foreach (var (tile, absence) in _absences.Where(entry => !IsRemembered(entry.Key, entry.Value)))
        {
            Keep(() => File.WriteAllText(PathOf(tile, absence), Address));
        }
    }

    private bool RecallAbsence(DemTile tile)
    {
        foreach (var absence in Enum.GetValues<Absence>().Where(absence => IsRemembered(tile, absence)))
        {
            _absences[tile] = absence;
        }
        return _absences.ContainsKey(tile);
    }

    /// <summary>What one server lacked says nothing about another.</summary>
    private bool IsRemembered(DemTile tile, Absence absence) =>
        File.Exists(PathOf(tile, absence)) && File.ReadAllText(PathOf(tile, absence)) == Address;

    private string? Fetch(Uri root, string name, string product)
    {
        var url = root.AppendPath($"{name}/{name}.tif");
        if (_listByRoot.GetValueOrDefault(root)?.Contains(name) == false)
        {
            return null;
        }
        progress($"asking for {name}");
        try
        {
            return Get(url, (source, bytes) => Save(source, bytes, name, product));
        }
        catch (NotPublishedException)
        {
            if (ListAt(root)?.Contains(name) == true)
            {
                throw new ProviderException(
                    $"{url.WithoutSecrets()}: the server lists this tile but does not give it (404). Try again later."
                );
            }
            return null;
        }
    }

    /// <summary>The names in a server's list of tiles; null if it has no list.</summary>
    private HashSet<string>? ListAt(Uri root)
    {
        if (!_listByRoot.TryGetValue(root, out var names))
        {
            try
            {
                names = Get(root.AppendPath("tileList.txt"), ParseList);
            }
            catch (NotPublishedException)
            {
                names = null;
            }
            _listByRoot[root] = names;
        }
        return names;
    }

    private static HashSet<string> ParseList(string source, byte[] bytes)
    {
        var names = TextFile.Decode(bytes).Split('\n', StringSplitOptions.TrimEntries).ToHashSet();
        var isBlank = names.All(name => name.Length == 0);
        return isBlank || names.Any(name => name.StartsWith("Copernicus_", StringComparison.Ordinal))
            ? names
            : throw new InputException($"{source}: this is not a list of tiles.");
    }

    /// <summary>Terrain is processed on the caller's thread, so it waits for each download.</summary>
    private T Get<T>(Uri url, Func<string, byte[], T> parse) =>
        Task.Run(() => _fetcher.Get(url, parse, CancellationToken.None)).GetAwaiter().GetResult();

    /// <summary>A tile gets its name only when it has been read to its end, so a damaged one is never kept.</summary>
    private string Save(string source, byte[] bytes, string name, string product)
    {
        if (!bytes.AsSpan().StartsWith("II"u8) && !bytes.AsSpan().StartsWith("MM"u8))
        {
            throw new InputException($"{source}: this is not a GeoTIFF.");
        }
        var partialPath = Path.Combine(folder, $"{name}.{Path.GetRandomFileName()}.part");
        Keep(() => File.WriteAllText(LicencePath(folder, product), CopernicusLicence.ForTiles(product)));
        try
        {
            Keep(() => File.WriteAllBytes(partialPath, bytes));
            ReadThrough(source, partialPath);
            File.Move(partialPath, PathOf(name), overwrite: true);
            return PathOf(name);
        }
        finally
        {
            File.Delete(partialPath);
        }
    }

    private static void ReadThrough(string source, string path)
    {
        try
        {
            using var raster = new Raster(path);
            var layout = raster.Layout;
            var cellCount = (long)layout.Width * layout.Height;
            InputLimits.Check(source, "the number of cells", cellCount, InputLimits.GridCells, "It is no tile.");
            raster.Read(RasterWindow.Whole(layout.Width, layout.Height));
        }
        catch (InputException error)
        {
            throw new InputException($"{source}: the tile is damaged or cut short. Try again later.", error);
        }
    }

    private void Keep(Action write)
    {
        try
        {
            Directory.CreateDirectory(folder);
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Tiles cannot be kept in {folder} ({error.Message}). Make it writable.", error);
        }
    }

    private static string LicencePath(string folder, string product) => Path.Combine(folder, $"LICENSE-{product}.txt");

    private string PathOf(string name) => Path.Combine(folder, $"{name}.tif");

    private string PathOf(DemTile tile, Absence absence) =>
        Path.Combine(folder, $"{tile.Name30M}.{absence.ToString().ToLowerInvariant()}");
}
