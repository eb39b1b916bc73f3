using HydroStream.Feeds.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>Moves stored weather from a basin's old units to its new ones.</summary>
internal static class WeatherRemapping
{
    /// <summary>
    /// Keeps stored weather when sites are added or the terrain changes: each new unit takes the nearest old one's.
    /// Files that are still there are then read again, and give exact values.
    /// </summary>
    public static void MoveToNewUnits(Session session, GeoPoint[] oldCentres, GeoPoint[] newCentres)
    {
        var nearest = Array.ConvertAll(newCentres, centre =>
            Enumerable.Range(0, oldCentres.Length).MinBy(old => centre.DistanceKm(oldCentres[old]))
        );
        HourlySeries Move(HourlySeries series) =>
            new(
                series.Range.Start,
                [.. series.Values.Chunk(series.Columns).SelectMany(row => nearest.Select(old => row[old]))],
                nearest.Length
            );

        var sources = session.Documents.ReadFolder<SourceState>(StoreKeys.Source("weather"));
        foreach (var source in sources.Where(entry => entry.Value.HasColumnPerUnit).Select(entry => entry.Key))
        {
            Transform(session, source, Move);
            session.Documents.DeleteFolder(StoreKeys.Files($"weather/{source}"));
        }
    }

    /// <summary>
    /// Gives a source's stored weather another number of columns, each holding the mean of the old ones.
    /// </summary>
    public static void ToUniformColumns(Session session, string source, int columns) =>
        Transform(session, source, series =>
        {
            var values = series
                .Values.Chunk(series.Columns)
                .SelectMany(row => Enumerable.Repeat(row.Average(), columns));
            return new HourlySeries(series.Range.Start, [.. values], columns);
        });

    private static void Transform(Session session, string source, Func<HourlySeries, HourlySeries> change)
    {
        foreach (var name in WeatherField.Variables.Select(variable => StoreKeys.Weather(source, variable)))
        {
            session.Series.Transform(name, change);
            foreach (var run in session.Runs.Starts(name, HourRange.All))
            {
                for (var member = session.Runs.CountMembers(name, run) - 1; member >= 0; member--)
                {
                    session.Runs.Put(name, run, member, change(session.Runs.Get(name, run, member)));
                }
            }
        }
    }
}
