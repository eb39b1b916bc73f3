using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>One past hour. Output is null for a gauge.</summary>
internal readonly record struct HistoryHour(
    Hour Time,
    float FlowM3s,
    float ModelFlowM3s,
    PlantOutput? Output,
    WeatherBasis Weather,
    float RainMm
);

/// <summary>The flow, and separately the power, that is reached or exceeded for a share of the time.</summary>
internal sealed record DurationPoint(double ExceedancePct, double FlowM3s, double PowerKw, bool IsRegional = false);

/// <summary>Reads one site or gauge from the store, for exports, the API and the page alike.</summary>
internal sealed class StationView(Store store, Basin basin, IPoint point, StationState state)
{
    private const int PositionDecimals = 6;
    private const int HoursPerRead = 24 * SeriesChunks.ChunkHours;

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

    /// <summary>Null for a gauge. Past power is worked out from flow as it is read, so it always fits today's plant.</summary>
    public PowerCurve? Curve => field ??= state.Plant is null ? null : new(state.Plant, basin.Calendar.MonthOf);

    /// <summary>In the last hour of history.</summary>
    public PlantOutput? Output => Curve?.At(state.FlowM3s, state.History.End - 1);

    /// <summary>A basin's sites and gauges that have results, in the configuration's order.</summary>
    public static List<StationView> AllOf(Store store, Basin basin, Session session)
    {
        var states = session.Documents.In<StationState>(StoreKeys.Sites);
        return basin
            .Settings.Points.Where(point => states.ContainsKey(point.Id))
            .Select(point => new StationView(store, basin, point, states[point.Id]))
            .ToList();
    }

    /// <summary>Read piece by piece, so that memory does not grow with the range.</summary>
    public IEnumerable<HistoryHour> History(HourRange range)
    {
        var hours = range.Intersect(state.History);
        for (var start = hours.Start; start < hours.End; start += HoursPerRead)
        {
            var piece = HourRange.From(start, HoursPerRead).Intersect(hours);
            var (flow, model, basis, rain) = store.Read(basin.Id, session =>
                (
                    session.Series.Read(StoreKeys.Flow(point.Id), piece),
                    session.Series.Read(StoreKeys.ModelFlow(point.Id), piece),
                    session.Series.Read(StoreKeys.Basis, piece),
                    session.Series.Read(StoreKeys.Rain, piece)
                )
            );
            for (var hour = piece.Start; hour < piece.End; hour++)
            {
                if (flow.Has(hour))
                {
                    yield return new(
                        hour,
                        flow[hour],
                        model[hour],
                        Curve?.At(flow[hour], hour),
                        (WeatherBasis)basis[hour],
                        rain[hour]
                    );
                }
            }
        }
    }

    public IssuedForecast? Forecast() =>
        state.ForecastNumber is { } number
            ? store.Read(basin.Id, session => IssuedForecast.Load(session, point.Id, number))
            : null;

    /// <summary>The last forecast issued in or before an hour.</summary>
    public IssuedForecast? ForecastAsOf(Hour hour) =>
        Read(session =>
            session.Forecasts.Last(point.Id, IssuedForecast.NumberOf(hour + 1) - 1) is { } row
                ? IssuedForecast.Load(session, point.Id, row.Number)
                : null
        );

    /// <summary>The last forecast of each hour in which one was issued.</summary>
    public IEnumerable<IssuedForecast> ForecastsIssuedIn(HourRange range) =>
        Read(session =>
                session.Forecasts.Numbers(
                    point.Id,
                    IssuedForecast.NumberOf(range.Start),
                    IssuedForecast.NumberOf(range.End)
                )
            )
            .Select(IssuedForecast.HourOf)
            .Distinct()
            .Select(ForecastAsOf)
            .OfType<IssuedForecast>();

    /// <summary>A gauge's flows or a meter's power, flagged as the model sees them.</summary>
    public IEnumerable<Reading> Readings(HourRange range)
    {
        var hours = range.Intersect(Read(session => session.Readings.Extent(point.Id)));
        for (var start = hours.Start; start < hours.End; start += HoursPerRead)
        {
            var piece = HourRange.From(start, HoursPerRead).Intersect(hours);
            var readings = Read(session => session.Readings.Read(point.Id, piece.Widen(SeriesChunks.ChunkHours)));
            foreach (
                var reading in (Curve is null ? Screening.Flag(readings) : readings.ToArray()).Where(reading =>
                    piece.Contains(Hour.Containing(reading.Start))
                )
            )
            {
                yield return reading;
            }
        }
    }

    public T Read<T>(Func<Session, T> read) => store.Read(basin.Id, read);

    public List<DurationPoint> RollingCurve() =>
        RegionalCurve() ?? Duration(curves => curves.Rolling, History(state.Window));

    public List<DurationPoint> WholeRecordCurve() =>
        RegionalCurve() ?? Duration(curves => curves.WholeRecord(), History(state.History));

    public List<DurationPoint> MonthCurve(int month) =>
        Duration(
            curves => curves.Month(month),
            History(state.History).Where(hour => basin.Calendar.MonthOf(hour.Time) == month)
        );

    /// <summary>The curve of any hours, in some local months or in all.</summary>
    public List<DurationPoint> CurveOver(HourRange range, IReadOnlyCollection<int> months)
    {
        var hours = History(range)
            .Where(hour => months.Count == 0 || months.Contains(basin.Calendar.MonthOf(hour.Time)));
        return Duration(_ => SortedFlows.Of(hours.Select(hour => hour.FlowM3s)), hours);
    }

    public double WholeRecordAt(double exceedancePct) => WholeRecordAtEach([exceedancePct])[0];

    public double[] WholeRecordAtEach(double[] exceedancesPct) =>
        Read(session => new DurationCurves(session, point.Id) { StandIn = StandIn }.WholeRecordAtEach(exceedancesPct));

    private SortedFlows? StandIn => DurationCurves.RegionalFor(basin.Station(point.Id), state.History);

    private List<DurationPoint>? RegionalCurve() =>
        StandIn is not { } flows
            ? null
            : Duration(
                    _ => flows,
                    flows.Values.Select(flow =>
                        default(HistoryHour) with
                        {
                            Output = Curve?.At(flow, state.History.End),
                        }
                    )
                )
                .ConvertAll(one => one with { IsRegional = true });

    /// <summary>Power is sorted by itself: floods, outages and monthly residual flows put it out of step with flow.</summary>
    private List<DurationPoint> Duration(Func<DurationCurves, SortedFlows> pick, IEnumerable<HistoryHour> hours)
    {
        var flows = store.Read(basin.Id, session => pick(new(session, point.Id)));
        var powers = SortedFlows.Of(
            Curve is null ? [] : hours.Select(hour => (float)hour.Output.GetValueOrDefault().PowerKw)
        );
        return flows.Count == 0
            ? []
            : [.. Enumerable.Range(0, 101).Select(pct => new DurationPoint(pct, flows.At(pct), powers.At(pct)))];
    }
}
