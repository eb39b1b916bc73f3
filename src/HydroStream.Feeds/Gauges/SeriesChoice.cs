using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>One of a station's series, such as those of two sensors, which must never be mixed.</summary>
/// <param name="Id">The agency's name for the series; null if it names none.</param>
/// <param name="Readings">Its readings.</param>
/// <param name="Notes">Tell the user what was chosen, if there was a choice.</param>
internal sealed record SeriesChoice(string? Id, List<Reading> Readings, IReadOnlyList<string> Notes)
{
    /// <summary>A series that ends this long before another has been given up.</summary>
    private static readonly TimeSpan EndedAfter = TimeSpan.FromDays(2);

    /// <summary>Leaves each station of a table with one series.</summary>
    public static TimeSeriesTable KeepOneForEachStation(string source, TimeSeriesTable table, ReadOptions options)
    {
        var series = new List<TableSeries>();
        var notes = new List<string>(table.Notes);
        foreach (var station in table.Series.GroupBy(part => part.Station))
        {
            // The user's choice of a series belongs to the station that they chose.
            var isWanted = options.Station is null || TimeSeriesTable.IsSameStation(station.Key, options.Station);
            var choice = Among(source, [.. station], isWanted ? options : options with { Series = null });
            series.Add(station.First(part => part.SeriesId == choice.Id));
            notes.AddRange(isWanted ? choice.Notes : []);
        }
        return table with { Series = series, Notes = notes };
    }

    /// <summary>Takes the series that the user names, or else the one taken before, or else the best.</summary>
    /// <param name="source">The file or station, for messages.</param>
    /// <param name="parts">One station's series, each of which may come in several pages.</param>
    /// <param name="options">The user's settings.</param>
    /// <param name="earlierId">The series that the stored readings came from.</param>
    public static SeriesChoice Among(
        string source,
        IReadOnlyList<TableSeries> parts,
        ReadOptions options,
        string? earlierId = null
    )
    {
        var all = parts
            .GroupBy(part => part.SeriesId)
            .Select(pages => new SeriesChoice(pages.Key, [.. pages.SelectMany(page => page.Readings)], Notes: []))
            .ToList();
        if (all is [] or [{ Id: null }])
        {
            return new SeriesChoice(earlierId, all.FirstOrDefault()?.Readings ?? [], Notes: []);
        }

        var wantedId = options.Series ?? earlierId ?? Best(all, options.Repeats).Id;
        var chosen = all.Find(series => series.Id == wantedId);
        var others = string.Join(", ", all.Where(series => series.Id != wantedId).Select(series => series.Id).Order());
        if (chosen is null && options.Series is not null)
        {
            throw new InputException(
                $"{source}: it has nothing of the series {wantedId}, only of {others}. Mend `series:` (or --series)."
            );
        }
        if (chosen is null)
        {
            var ended =
                $"{source}: the series {wantedId}, which was read so far, has no new readings. "
                + $"To change to {others}, set `series:`.";
            return new SeriesChoice(wantedId, Readings: [], [ended]);
        }
        if (all.Count == 1 || options.Series is not null)
        {
            return chosen;
        }
        var note =
            $"{source}: the station has several series. {wantedId} is read, and not {others}. "
            + "Choose with `series:` (or --series).";
        return chosen with { Notes = [note] };
    }

    /// <summary>
    /// Of the series that go on and are reasonably full, the first by name is taken. A reading more or less thus does
    /// not change the choice.
    /// </summary>
    private static SeriesChoice Best(List<SeriesChoice> all, RepeatedRows? repeats)
    {
        var newest = all.Max(series => series.LastValueAt());
        var live = all.FindAll(series => newest - series.LastValueAt() <= EndedAfter);
        var mostValues = live.Max(series => series.Values().Count());
        var full = live.FindAll(series => 2 * series.Values().Count() > mostValues || mostValues == 0);
        return repeats switch
        {
            RepeatedRows.First => full[0],
            RepeatedRows.Last => full[^1],
            _ => full.OrderBy(series => series.Id, StringComparer.Ordinal).First(),
        };
    }

    private IEnumerable<Reading> Values() => Readings.Where(reading => reading.Quality != Quality.Missing);

    private DateTimeOffset LastValueAt() => Values().Select(reading => reading.Start).DefaultIfEmpty().Max();
}
