using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Remembers, for each hour of a series, the file that alone has given it. A new version of a file may take back those
/// hours and no others. An hour that two files have given, or that a logger's rolling file has dropped from its start,
/// belongs to no file, and stays until the user removes it.
/// </summary>
internal sealed class OriginMap
{
    private const float Nobody = float.NaN;

    private readonly Session _session;
    private readonly string _name;
    private readonly HourlySeries _origins;
    private readonly bool[] _isStored;

    /// <param name="session">The store.</param>
    /// <param name="series">The name of the series.</param>
    /// <param name="hours">All hours that the files to be recorded affect, or did before.</param>
    /// <param name="isStored">Whether the series has a value in an hour.</param>
    public OriginMap(Session session, string series, HourRange hours, Func<Hour, bool> isStored)
    {
        _session = session;
        _name = StoreKeys.Origins(series);
        _origins = session.Series.Read(_name, hours);
        _isStored = [.. hours.EachHour().Select(isStored)];
    }

    /// <summary>Gives the hours of a store of format 1 to the files that span them, unless two files do.</summary>
    public static void Adopt(Session session, string series, IReadOnlyDictionary<string, HourRange> hoursByFile)
    {
        var hours = hoursByFile.Values.Aggregate(default(HourRange), (hull, range) => hull.Hull(range));
        var map = new OriginMap(session, series, hours, isStored: _ => false);
        foreach (var (name, range) in hoursByFile)
        {
            map.Record(new FileVersion(name, PreviousHours: default, FileChange.Both), range, gives: range.Contains);
        }
        map.Save();
    }

    /// <summary>Records a new version of a file.</summary>
    /// <param name="file">The version.</param>
    /// <param name="span">The hours from its first row to its last.</param>
    /// <param name="gives">Whether it has a value in an hour.</param>
    /// <param name="isBlank">Whether it has a row without a value for an hour.</param>
    /// <returns>The hours whose stored values it takes back, whether or not it gives new ones.</returns>
    public HashSet<Hour> Record(
        FileVersion file,
        HourRange span,
        Func<Hour, bool> gives,
        Func<Hour, bool>? isBlank = null
    )
    {
        var id = IdOf(file.Name);
        var range = span.Hull(file.PreviousHours).Intersect(_origins.Range);
        HashSet<Hour> takenBack = [];
        if (_origins.Rows(range).Contains(id))
        {
            var own = range.EachHour().Where(hour => _origins[hour] == id && IsStored(hour)).ToList();
            var present = range.EachHour().Where(hour => gives(hour) || isBlank?.Invoke(hour) == true).ToList();
            takenBack = TakenBack(file, own, present);
        }
        for (var hour = range.Start; hour < range.End; hour++)
        {
            var i = hour - _origins.Range.Start;
            if (_origins.Values[i] == id)
            {
                _origins.Values[i] = Nobody;
                _isStored[i] &= !takenBack.Contains(hour);
            }
            if (gives(hour))
            {
                _origins.Values[i] = _isStored[i] ? Nobody : id;
                _isStored[i] = true;
            }
        }
        return takenBack;
    }

    public void Save() => _session.Series.Write(_name, _origins);

    private bool IsStored(Hour hour) => _origins.Range.Contains(hour) && _isStored[hour - _origins.Range.Start];

    private HashSet<Hour> TakenBack(FileVersion file, List<Hour> own, List<Hour> present)
    {
        switch (file.Change)
        {
            case FileChange.Settings:
                return [.. own.Where(file.PreviousHours.Contains)];
            case FileChange.Contents when own.Count > 0 && present.Count > 0:
                var dropped = own.Except(present).ToList();
                var hasGrown = present[^1] > own[^1];
                return [.. own.Intersect(present), .. DroppedRows.Corrected(dropped, present, hasGrown, IsStored)];
            default:
                return [];
        }
    }

    /// <summary>A digest of the name in 24 bits, which a float holds exactly.</summary>
    private static float IdOf(string name) =>
        BinaryPrimitives.ReadUInt32BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name))) >> 8;
}
