using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A logger that sends its readings to the HTTP API.</summary>
internal sealed class PushedGauge(SourceContext context, Basin basin, GaugeSettings settings)
    : GaugeSource(context, basin, settings)
{
    /// <summary>
    /// Stores a body of JSON or CSV, whole or not at all. A reading for a time that is stored replaces it.
    /// </summary>
    /// <returns>The number of readings.</returns>
    public int Accept(byte[] body)
    {
        var parsed = Parse("the request", body, leavesOutFarOffDates: false);
        var isEnergy = parsed.Table.Series.Any(series => series.IsFromAmounts);
        var readings = parsed.Readings.ConvertAll(reading => WithLoggerTiming(reading, isEnergy));
        if (readings.Count > 0 && readings[^1].Start > Context.Clock.GetUtcNow().AddHours(1))
        {
            throw new InputException(
                $"The reading of {readings[^1].Start.ToIso()} lies in the future. "
                    + "Check the logger's clock and time zone."
            );
        }
        Write(session =>
        {
            var changed = session.Readings.Merge(Gauge.Id, readings);
            new Health { SucceededAt = Context.Clock.GetUtcNow(), DataUntil = DataUntil(session) }.Save(session, Part);
            return changed;
        });
        return readings.Count;
    }

    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<string>>([]);

    /// <summary>A logger reads at instants, unless the settings give an interval or the values are energies.</summary>
    private Reading WithLoggerTiming(Reading reading, bool isEnergy)
    {
        if (Gauge.Interval is not null || isEnergy)
        {
            return reading;
        }
        var instant = Gauge.Stamp == IntervalEdge.End ? reading.End : reading.Start;
        return reading with { Start = instant, End = instant };
    }
}
