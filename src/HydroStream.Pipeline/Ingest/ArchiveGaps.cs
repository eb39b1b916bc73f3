using HydroStream.Feeds;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>The stored hours of an archive that lack precipitation or temperature.</summary>
internal sealed record ArchiveGaps(HourRange Stored, List<HourRange> Gaps)
{
    /// <summary>The archive's lag varies, so gaps this near to its end are not worth a warning.</summary>
    private const int UsualGapHours = 3 * Hour.PerDay;

    /// <summary>Some gaps never fill, so asking for them must not use up the quota.</summary>
    private const int MaxRequestsPerPull = 4;

    public static ArchiveGaps Find(Session session, WeatherSource source, HourRange stored)
    {
        // Rain is stamped at the end of its hour, so the two variables may begin and end an hour apart.
        var inner = stored.IsEmpty ? stored : stored.Widen(-1);
        var gaps = new List<HourRange>();
        foreach (var variable in source.Weather.Variables.Where(variable => variable != Quantity.Pet))
        {
            foreach (var chunk in SeriesChunks.SplitByChunk(inner))
            {
                var series = session.Series.Read(StoreKeys.Weather(source.Id, variable), chunk);
                gaps.AddRange(chunk.RunsWhere(hour => !series.Has(hour)));
            }
        }
        return new ArchiveGaps(stored, HourRange.Join(gaps.OrderBy(gap => gap.Start), gapHours: 1));
    }

    /// <summary>Where there are many, the pull's number chooses among them, so that each has its turn.</summary>
    public IEnumerable<HourRange> ToAskFor(long pullNumber)
    {
        var periods = ArchivePeriods.Covering(Gaps);
        if (periods.Count <= MaxRequestsPerPull)
        {
            return periods;
        }
        var first = (int)(pullNumber * MaxRequestsPerPull % periods.Count);
        return periods.Concat(periods).Skip(first).Take(MaxRequestsPerPull);
    }

    /// <summary>The gaps, and any missing end of the wanted history, that the archive's lag does not explain.</summary>
    public List<HourRange> Overdue(HourRange history, Hour archiveStart)
    {
        var settled = history with { End = history.End - UsualGapHours };
        var missingEnd = Stored.IsEmpty ? settled : settled with { Start = Stored.End };
        return
        [
            .. Gaps.Append(missingEnd)
                .Select(gap => gap.Intersect(settled with { Start = archiveStart }))
                .Where(gap => !gap.IsEmpty),
        ];
    }
}
