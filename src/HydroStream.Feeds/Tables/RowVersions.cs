namespace HydroStream.Feeds.Tables;

/// <summary>Chooses among the versions of a row where a publisher gives several, such as raw and checked.</summary>
internal static class RowVersions
{
    public static List<StampedRow> KeepBest(TableOutline outline, List<StampedRow> rows)
    {
        if (outline.Sheet.Dialect.Versions is not { } versions)
        {
            return rows;
        }
        if (outline.Headings.Find(heading => heading.HasName(versions.Heading)) is not { } version)
        {
            return rows;
        }
        var station = outline.Headings.Find(heading => heading.IsStation);

        (Timestamp, string) PlaceOf(StampedRow row) => (row.Stamp, station is null ? "" : row.Row[station.Column]);

        int RankOf(StampedRow row)
        {
            var rank = Array.IndexOf(versions.BestFirst, row.Row[version.Column]);
            return rank < 0 ? int.MaxValue : rank;
        }

        var bestRanks = rows.GroupBy(PlaceOf).ToDictionary(place => place.Key, place => place.Min(RankOf));
        return rows.FindAll(row => RankOf(row) == bestRanks[PlaceOf(row)]);
    }
}
