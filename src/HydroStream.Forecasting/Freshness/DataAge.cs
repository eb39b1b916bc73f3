using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Freshness;

/// <summary>The time from which a source's age is counted, where that is not simply the end of its data.</summary>
internal static class DataAge
{
    /// <summary>Screening judges a reading by its neighbours, so this much is read on either side.</summary>
    private const int NeighbourHours = SeriesChunks.ChunkHours;

    /// <summary>The end of the newest reading that the model would use; null if there is none.</summary>
    public static DateTimeOffset? LastTrustedReading(
        Session session,
        Basin basin,
        GaugeSettings gauge,
        DateTimeOffset now
    )
    {
        // A reading with a date in the future says nothing of whether the gauge still reports.
        var extent = session.Readings.Extent(gauge.Id);
        extent = extent with { End = Hour.Min(extent.End, Hour.Containing(now)) };
        for (var end = extent.End + 1; end > extent.Start; end -= SeriesChunks.ChunkHours)
        {
            var piece = new HourRange(end - SeriesChunks.ChunkHours, end);
            var readings = session.Readings.Read(gauge.Id, piece.Widen(NeighbourHours));
            var screened = ReadingFlags.Apply(session, basin, gauge, readings);
            var last = Array.FindLastIndex(screened, reading =>
                reading.IsTrusted && !double.IsNaN(reading.Value) && piece.Contains(Hour.Containing(reading.Start))
            );
            if (last >= 0)
            {
                return screened[last].End;
            }
        }
        return null;
    }

    /// <summary>
    /// When a forecast file that names no run was issued: at the time in its name, or else when it arrived. A file
    /// arrives when it is written, and at the latest when it is read.
    /// </summary>
    public static DateTimeOffset IssueOfFile(string path, DateTimeOffset? timeInName, DateTimeOffset now)
    {
        // A clock that is set ahead, as the demo's is, must not make a new file look old.
        var clockLead = now - TimeProvider.System.GetUtcNow();
        var writtenAt = new DateTimeOffset(File.GetLastWriteTimeUtc(path));
        var arrivedAt = clockLead > TimeSpan.Zero ? writtenAt + clockLead : writtenAt;
        return new[] { timeInName ?? arrivedAt, now }.Min();
    }
}
