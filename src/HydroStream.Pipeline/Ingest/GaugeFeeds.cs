using HydroStream.Feeds.Gauges;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Storage;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A station of a national service. Agencies revise, so the recent past is read again at every pull.</summary>
internal sealed class AgencyGauge(SourceContext context, Basin basin, GaugeSettings settings)
    : GaugeSource(context, basin, settings)
{
    private const int DefaultHistoryDays = 365,
        ShortWindowDays = 3,
        LongWindowDays = 60;

    private DateTimeOffset _lastLongWindow;

    private string HistoryName => $"{Names.Files(Part)}/history";

    private Agency Agency =>
        field ??= (Gauge.Provider, Gauge.Station ?? Gauge.Id) switch
        {
            (GaugeProvider.Usgs, var station) => new Usgs(
                Gauge.Fetcher(Usgs.KeyHeader),
                Gauge.BaseUrl,
                station,
                WithLocalDays
            ),
            (GaugeProvider.Hubeau, var station) => new Hubeau(Gauge.Fetcher(), Gauge.BaseUrl, station, Request),
            (GaugeProvider.Snirh, var station) => new Snirh(Gauge.Fetcher(), Gauge.BaseUrl, station, Request),
            var (_, station) => new EnvironmentAgency(Gauge.Fetcher(), Gauge.BaseUrl, station, Request),
        };

    /// <summary>The USGS dates a daily mean by the station's own day, and names no zone.</summary>
    private Feeds.Tables.TableRequest WithLocalDays =>
        Request with
        {
            Options = Gauge with { Timezone = Gauge.Timezone ?? Basin.Service.Timezone },
        };

    protected override TimeSpan UsualRhythm => TimeSpan.FromMinutes(Agency.UsualLag.TotalHours > 48 ? 360 : 15);

    protected override TimeSpan UsualLag => Agency.UsualLag;

    protected override async Task<IReadOnlyList<string>> Fetch(Occasion occasion, CancellationToken cancellation)
    {
        var (now, newest) = (Context.Clock.Now, Read(DataUntil));
        var wanted = occasion == Occasion.Check ? 30 : Gauge.HistoryDays ?? DefaultHistoryDays;
        var fetched = Read(session => session.Documents.Get<Fetched>(HistoryName));
        var thorough = now - _lastLongWindow >= TimeSpan.FromDays(1);
        var from =
            newest is null || !(fetched?.HistoryDays >= wanted)
                ? now.AddDays(-wanted)
                : (newest < now ? newest.Value : now).AddDays(thorough ? -LongWindowDays : -ShortWindowDays);

        var readings = AsFlow(await Agency.Fetch(from, now, cancellation));
        Write(session =>
        {
            session.Documents.Put(HistoryName, new Fetched(wanted));
            return session.Readings.Merge(Gauge.Id, readings, complete: true);
        });
        _lastLongWindow = thorough ? now : _lastLongWindow;
        return readings.Count > 0
            ? []
            : [$"the provider has no readings of {Gauge.Station ?? Gauge.Id} for the period asked. Check `station:`."];
    }

    private sealed record Fetched(int HistoryDays);
}

/// <summary>A table, or any other gauge file, at an address.</summary>
internal sealed class GaugeUrl(SourceContext context, Basin basin, GaugeSettings settings, Uri url)
    : GaugeSource(context, basin, settings)
{
    protected override TimeSpan UsualRhythm => TimeSpan.FromMinutes(15);

    protected override async Task<IReadOnlyList<string>> Fetch(Occasion occasion, CancellationToken cancellation)
    {
        var (table, readings) = await Gauge.Fetcher().Get(url, Parse, cancellation);
        Write(session => session.Readings.Merge(Gauge.Id, readings, complete: true));
        return table.Notes;
    }
}

/// <summary>A logger that sends its readings to the HTTP API.</summary>
internal sealed class PushedGauge(SourceContext context, Basin basin, GaugeSettings settings)
    : GaugeSource(context, basin, settings)
{
    protected override TimeSpan UsualLag => TimeSpan.FromHours(6);

    /// <summary>Stores a body of JSON or CSV, whole or not at all. A reading for a time that is stored replaces it.</summary>
    /// <returns>The number of readings.</returns>
    public int Accept(byte[] body)
    {
        // A logger reads at instants, unless the gauge's settings give an interval.
        var readings = Parse("the request", body)
            .Readings.ConvertAll(reading =>
                Gauge.Interval is not null ? reading
                : Gauge.Stamp == Feeds.StampMarks.End ? reading with { Start = reading.End }
                : reading with { End = reading.Start }
            );
        if (readings.Count > 0 && readings[^1].Start > Context.Clock.Now.AddHours(1))
        {
            throw new InputException(
                $"The reading of {readings[^1].Start.ToIso()} lies in the future. Check the logger's clock and time zone."
            );
        }
        Write(session =>
        {
            var changed = session.Readings.Merge(Gauge.Id, readings, complete: false);
            new Health { SucceededAt = Context.Clock.Now, DataUntil = DataUntil(session) }.Save(session, Part);
            return changed;
        });
        return readings.Count;
    }

    protected override Task<IReadOnlyList<string>> Fetch(Occasion occasion, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<string>>([]);

    /// <summary>Pushed readings cannot be fetched again, so they outlast any change of settings.</summary>
    protected override void Forget(Session session) { }
}
