using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A source of one gauge's or power meter's readings.</summary>
internal abstract class GaugeSource(SourceContext context, Basin basin, GaugeSettings settings)
    : Source(context, basin, settings, StoreKeys.GaugePart(settings.Id))
{
    public GaugeSettings Gauge { get; } = settings;

    /// <summary>
    /// The request uses the published area if there is one, since an agency divides by that to give a depth.
    /// </summary>
    protected TableRequest Request =>
        field ??= Gauge.SideSource is null
            ? new([Gauge.Measures], Gauge, Gauge.AreaKm2 ?? Basin.Station(Gauge.Id).AreaKm2)
            {
                CapacityKw = Gauge.MeteredSite is { } site ? Basin.CapacityKw(site) : null,
            }
            : new([Gauge.Measures], Gauge) { PriceZone = (Gauge.SideSource as PriceSettings)?.Zone };

    /// <summary>
    /// A flow that is given as a depth depends on the area. That is rounded, because a new site moves its last digits.
    /// </summary>
    protected override string? PlaceSignature =>
        Gauge.Measures == Quantity.Flow ? FormattableString.Invariant($"{Request.AreaKm2:G5}") : null;

    public override DateTimeOffset? DataUntil(Session session) =>
        DataAge.LastTrustedReading(session, Basin, Gauge, Context.Clock.GetUtcNow());

    protected List<Reading> ApplyRatingCurve(IEnumerable<Reading> readings)
    {
        var rating = Gauge.Rating?.ToRating();
        return rating is null ? [.. readings] : [.. readings.Select(rating.ToFlow)];
    }

    protected ParsedFile Parse(string source, byte[] bytes, bool leavesOutFarOffDates = true)
    {
        var table = GaugeFile.Read(source, bytes, Request);
        if (leavesOutFarOffDates)
        {
            table = table.WithoutFarOffDates(source, Context.Clock.GetUtcNow());
        }
        var readings = table.SeriesOfStation(source, Gauge.Station).SelectMany(series => series.Readings);
        return new ParsedFile(table, ApplyRatingCurve(readings));
    }

    /// <summary>Leaves out each stray row that would replace another stored value, with a note.</summary>
    protected ParsedFile WithoutStraysThatOverwrite(ParsedFile parsed, string source)
    {
        var strays = StrayRows.In(parsed.Readings).FindAll(DiffersFromStored);
        List<string> notes = [.. parsed.Table.Notes, .. strays.Select(stray => StrayRows.Note(source, stray.Start))];
        var kept = parsed.Readings.FindAll(reading => !strays.Contains(reading));
        return new ParsedFile(parsed.Table with { Notes = notes }, kept);
    }

    /// <summary>The hours from the start of the first reading to the end of the last.</summary>
    protected static HourRange HoursOf(IReadOnlyList<Reading> readings) =>
        readings.Count > 0
            ? HourRange
                .Covering(readings[0].Start, readings[^1].End)
                .Hull(HourRange.From(Hour.Containing(readings[^1].Start), 1))
            : default;

    /// <summary>
    /// Stores a file's readings in place of those for the same intervals, and of those that it gave before.
    /// </summary>
    /// <returns>The first hour that changed; null if none did.</returns>
    protected Hour? Store(Session session, FileVersion file, IReadOnlyList<Reading> readings)
    {
        if (readings.Count == 0)
        {
            return null;
        }
        var span = HoursOf(readings);
        var hours = span.Hull(file.PreviousHours);
        var origins = new OriginMap(session, Part, hours, StartHours(session.Readings.Read(Gauge.Id, hours)).Contains);
        var takenBack = origins.Record(file, span, StartHours(readings).Contains);
        origins.Save();

        // Origins go by the hour, but a rolling file may begin and end within one.
        bool IsWithdrawn(Reading stored)
        {
            var hour = Hour.Containing(stored.Start);
            var isJustOutside =
                span.Contains(hour) && (stored.Start < readings[0].Start || stored.Start > readings[^1].Start);
            return takenBack.Contains(hour) && (!isJustOutside || file.Change == FileChange.Settings);
        }
        return session.Readings.Overlay(Gauge.Id, hours, readings, IsWithdrawn);
    }

    /// <summary>Gives all stored readings to one origin, for a source that has only one.</summary>
    protected void AdoptAllReadings(Session session, string originName) =>
        OriginMap.Adopt(
            session,
            Part,
            new Dictionary<string, HourRange> { [originName] = session.Readings.Extent(Gauge.Id) }
        );

    private bool DiffersFromStored(Reading reading)
    {
        var stored = Read(session =>
            session.Readings.Read(Gauge.Id, HourRange.From(Hour.Containing(reading.Start), 1))
        );
        return stored.Exists(other =>
            other.Start == reading.Start && !double.IsNaN(other.Value) && other.Value != reading.Value
        );
    }

    private static HashSet<Hour> StartHours(IEnumerable<Reading> readings) =>
        [.. readings.Select(reading => Hour.Containing(reading.Start))];

    protected sealed record ParsedFile(TimeSeriesTable Table, List<Reading> Readings);
}
