using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>Reads one site or gauge from the store, for exports, the API and the dashboard alike.</summary>
internal sealed class StationView(Store store, Basin basin, IPoint point, StationState state)
{
    private const int PositionDecimals = 6;
    private const int ChunksPerRead = 24;
    private const int HoursPerRead = ChunksPerRead * SeriesChunks.ChunkHours;

    public Basin Basin => basin;

    public IPoint Point => point;

    public StationState State => state;

    public Station Station => basin.Station(point.Id);

    public string Name => point.Name ?? point.Id;

    /// <summary>The word for it in reports and dashboards: gauge or site.</summary>
    public string KindWord => point is GaugeSettings ? "gauge" : "site";

    /// <summary>In degrees, rounded to about a tenth of a metre.</summary>
    public double Latitude => Math.Round(Station.Position.Lat, PositionDecimals);

    /// <summary>In degrees; null in a basin that is given by its area and latitude alone.</summary>
    public double? Longitude
    {
        get
        {
            var isUnknown = basin.Settings.Terrain is { AreaKm2: not null, Longitude: null } && point.Lon is null;
            return isUnknown ? null : Math.Round(Station.Position.Lon, PositionDecimals);
        }
    }

    /// <summary>
    /// The plant's power curve; null for a gauge. Past power is worked out from flow as it is read, so it always fits
    /// today's plant.
    /// </summary>
    public PowerCurve? Curve =>
        field ??= state.Plant is null ? null : new PowerCurve(state.Plant, basin.Calendar.MonthOf);

    /// <summary>The plant's output in the last hour of history.</summary>
    public PlantOutput? Output => Curve?.At(state.FlowM3s, state.History.End - 1);

    /// <summary>A basin's sites and gauges that have results, in the configuration's order.</summary>
    public static List<StationView> AllOf(Store store, Basin basin, Session session)
    {
        var states = session.Documents.ReadFolder<StationState>(StoreKeys.Sites);
        return basin
            .Settings.Points.Where(point => states.ContainsKey(point.Id))
            .Select(point => new StationView(store, basin, point, states[point.Id]))
            .ToList();
    }

    /// <summary>The past hours, read piece by piece so that memory does not grow with the range.</summary>
    public IEnumerable<HistoryHour> History(HourRange range) => ReadHours(StoreKeys.Flow(point.Id), range);

    /// <summary>The past hours as curves and statistics count them, which is without guesses.</summary>
    public IEnumerable<HistoryHour> CountedHistory(HourRange range) =>
        ReadHours(StoreKeys.CountedFlow(point.Id), range);

    public IssuedForecast? Forecast() =>
        state.ForecastNumber is { } number ? Read(session => IssuedForecast.Load(session, point.Id, number)) : null;

    public IssuedForecast RequireForecast() =>
        Forecast()
        ?? throw new NotFoundException(
            $"'{point.Id}' has no forecast: no forecast weather covers the hours after {state.History.End}. "
                + "Add a forecast source, or use `run --until` with --perfect-weather."
        );

    public SiteSettings RequirePlant() =>
        point as SiteSettings ?? throw new InputException($"'{point.Id}' is a gauge, which makes no power.");

    /// <summary>The last forecast issued in or before an hour.</summary>
    public IssuedForecast? ForecastAsOf(Hour hour)
    {
        var end = IssuedForecast.NumberOf(hour + 1);
        return Read(session =>
        {
            if (
                session.Forecasts.Newest(point.Id, atMost: end - 1) is not { } newest
                || newest == IssuedForecast.WhatIfNumber
            )
            {
                return null;
            }
            var editions = session.Forecasts.Numbers(
                point.Id,
                IssuedForecast.NumberOf(IssuedForecast.HourOf(newest)),
                end
            );
            return IssuedForecast.LastRealOf(session, point.Id, editions);
        });
    }

    /// <summary>The last forecast of each hour in which one was issued.</summary>
    public IEnumerable<IssuedForecast> ForecastsIssuedIn(HourRange range)
    {
        var from = IssuedForecast.NumberOf(range.Start);
        var to = IssuedForecast.NumberOf(range.End);
        var numbers = Read(session => session.Forecasts.Numbers(point.Id, from, to));
        return numbers.Select(IssuedForecast.HourOf).Distinct().Select(ForecastAsOf).OfType<IssuedForecast>();
    }

    /// <summary>A gauge's flows or a meter's power, flagged as the model sees them.</summary>
    public IEnumerable<Reading> Readings(HourRange range)
    {
        var extent = Read(session => session.Readings.Extent(point.Id));
        foreach (var piece in Pieces(range.Intersect(extent)))
        {
            // Screening judges a reading by its neighbours, so more than the piece is read.
            var flagged = Read(session => ReadFlagged(session, piece.Widen(SeriesChunks.ChunkHours)));
            foreach (var reading in flagged.Where(reading => piece.Contains(Hour.Containing(reading.Start))))
            {
                yield return reading;
            }
        }
    }

    public T Read<T>(Func<Session, T> read) => store.Read(basin.Id, read);

    public List<DurationPoint> RollingCurve() =>
        RegionalCurve() ?? Tabulate(ReadCurve(curves => curves.Rolling), CountedHistory(state.Window));

    public List<DurationPoint> WholeRecordCurve() =>
        RegionalCurve() ?? Tabulate(ReadCurve(curves => curves.WholeRecord()), CountedHistory(state.History));

    public List<DurationPoint> MonthCurve(int month)
    {
        var hours = CountedHistory(state.History).Where(hour => basin.Calendar.MonthOf(hour.Time) == month);
        return Tabulate(ReadCurve(curves => curves.Month(month)), hours);
    }

    /// <summary>The curve of any hours, in some local months or in all.</summary>
    public List<DurationPoint> CurveOver(HourRange range, IReadOnlyCollection<int> months)
    {
        var hours = CountedHistory(range)
            .Where(hour => months.Count == 0 || months.Contains(basin.Calendar.MonthOf(hour.Time)));
        return Tabulate(SortedFlows.Of(hours.Select(hour => hour.FlowM3s)), hours);
    }

    public double WholeRecordAt(double exceedancePct) => WholeRecordAtEach([exceedancePct])[0];

    public double[] WholeRecordAtEach(double[] exceedancesPct) =>
        Read(session =>
            new DurationCurves(session, point.Id) { RegionalFlows = RegionalFlows() }.WholeRecordAtEach(exceedancesPct)
        );

    private static IEnumerable<HourRange> Pieces(HourRange hours)
    {
        for (var start = hours.Start; start < hours.End; start += HoursPerRead)
        {
            yield return HourRange.From(start, HoursPerRead).Intersect(hours);
        }
    }

    private Reading[] ReadFlagged(Session session, HourRange hours)
    {
        var readings = session.Readings.Read(point.Id, hours);
        var gauge = basin.Settings.GaugesAndMeters.FirstOrDefault(candidate => candidate.Id == point.Id);
        return gauge is null ? [.. readings] : ReadingFlags.Apply(session, basin, gauge, readings);
    }

    private IEnumerable<HistoryHour> ReadHours(string flowKey, HourRange range)
    {
        foreach (var piece in Pieces(range.Intersect(state.History)))
        {
            var (flowM3s, modelM3s, basis, rainMm) = Read(session => ReadSeries(session, flowKey, piece));
            for (var hour = piece.Start; hour < piece.End; hour++)
            {
                if (flowM3s.Has(hour))
                {
                    var output = Curve?.At(flowM3s[hour], hour);
                    yield return new HistoryHour(
                        hour,
                        flowM3s[hour],
                        modelM3s[hour],
                        output,
                        (WeatherBasis)basis[hour],
                        rainMm[hour]
                    );
                }
            }
        }
    }

    private HistorySeries ReadSeries(Session session, string flowKey, HourRange hours) =>
        new(
            session.Series.Read(flowKey, hours),
            session.Series.Read(StoreKeys.ModelFlow(point.Id), hours),
            session.Series.Read(StoreKeys.Basis, hours),
            session.Series.Read(StoreKeys.Rain, hours)
        );

    private SortedFlows ReadCurve(Func<DurationCurves, SortedFlows> select) =>
        Read(session => select(new DurationCurves(session, point.Id)));

    private SortedFlows? RegionalFlows() => DurationCurves.RegionalFor(Station, state.History, state.Guessed);

    private List<DurationPoint>? RegionalCurve()
    {
        if (RegionalFlows() is not { } flows)
        {
            return null;
        }
        var outputs = flows.Values.Select(flow => Curve?.At(flow, state.History.End));
        return Tabulate(flows, outputs).ConvertAll(row => row with { IsRegional = true });
    }

    private List<DurationPoint> Tabulate(SortedFlows flows, IEnumerable<HistoryHour> hours) =>
        Tabulate(flows, hours.Select(hour => hour.Output));

    /// <summary>
    /// Gives the flow and power at each whole percent. Power is sorted by itself, because floods, outages and monthly
    /// residual flows put it out of step with flow.
    /// </summary>
    private List<DurationPoint> Tabulate(SortedFlows flows, IEnumerable<PlantOutput?> outputs)
    {
        if (flows.Count == 0)
        {
            return [];
        }
        var powersKw = SortedFlows.Of(
            Curve is null ? [] : outputs.Select(output => (float)output.GetValueOrDefault().PowerKw)
        );
        return [.. Enumerable.Range(0, 101).Select(pct => new DurationPoint(pct, flows.At(pct), powersKw.At(pct)))];
    }

    private sealed record HistorySeries(
        HourlySeries FlowM3s,
        HourlySeries ModelM3s,
        HourlySeries Basis,
        HourlySeries RainMm
    );
}
