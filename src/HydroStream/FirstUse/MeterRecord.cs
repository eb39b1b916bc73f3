using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.FirstUse;

/// <summary>What a meter's file tells of its plant's size.</summary>
/// <param name="FullLoadKw">The highest power that the readings bear out; 0 if the plant never ran.</param>
/// <param name="IsCoarse">Whether readings are means over several days, which seldom reach full load.</param>
/// <param name="Notes">What the reader assumed.</param>
internal sealed record MeterRecord(double FullLoadKw, bool IsCoarse, IReadOnlyList<string> Notes)
{
    private const double HighQuantile = 0.98;
    private const double MostOverUsual = 20;
    private const double LargestPlantKw = 2.5e7;

    /// <summary>A reading this far above the high quantile is a glitch, or the sum of missed readings.</summary>
    private const double GlitchRatio = 1.2;

    /// <summary>We assume that a plant's best month or week averages this share of its capacity.</summary>
    private const double BestLongMeanShare = 0.9;

    private static readonly TimeSpan LongestFineInterval = TimeSpan.FromDays(2);

    public double CapacityKw => IsCoarse ? FullLoadKw / BestLongMeanShare : FullLoadKw;

    /// <summary>Reads the file as the service will.</summary>
    public static MeterRecord Read(string path, MeterSettings meter)
    {
        var table = GaugeFile.Read(path, TextFile.ReadBytes(path), new TableRequest([Quantity.Power], meter));
        var readings = table.SeriesOfStation(path, meter.Station).SelectMany(series => series.Readings);
        return Of(readings) with { Notes = [.. table.Notes] };
    }

    /// <summary>Where the capacity is not known, a reading far above the plant's usual power cannot be right.</summary>
    public static double LargestLikelyKw(IEnumerable<Reading> readings)
    {
        var runningKw = readings.Select(reading => reading.Value).Where(kw => kw > 0).Order().ToList();
        var usualKw = runningKw.Count == 0 ? 0 : runningKw[(int)(0.9 * (runningKw.Count - 1))];
        return Math.Min(MostOverUsual * usualKw, LargestPlantKw);
    }

    public static MeterRecord Of(IEnumerable<Reading> readings)
    {
        var running = readings.Where(reading => reading.IsTrusted && reading.Value > 0).ToList();
        if (running.Count == 0)
        {
            return new MeterRecord(FullLoadKw: 0, IsCoarse: false, []);
        }
        var sortedKw = running.Select(reading => reading.Value).Order().ToList();
        var highKw = sortedKw[(int)(HighQuantile * (sortedKw.Count - 1))];
        var longCount = running.Count(reading => reading.End - reading.Start > LongestFineInterval);
        return new MeterRecord(sortedKw.Last(kw => kw <= GlitchRatio * highKw), longCount > running.Count / 2, []);
    }
}
