using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Duration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>
/// A station's stored duration curves: one for the rolling window, and one for each calendar month, which together are
/// the whole record. An update takes out the flows that left or were corrected and puts in the new ones.
/// </summary>
internal sealed class DurationCurves(Session snapshot, string station, bool afresh = false)
{
    private const int RollingNumber = 0;

    private readonly Dictionary<int, SortedFlows> _changed = [];
    private HourlySeries? _counted;
    private HourRange _history;

    /// <summary>What takes the place of the rolling and whole-record curves, though they are kept up all the same.</summary>
    public SortedFlows? StandIn { get; init; }

    public SortedFlows Rolling => StandIn ?? Curve(RollingNumber);

    /// <summary>A station's regional curve while it has under a year of history; else null.</summary>
    public static SortedFlows? RegionalFor(Station station, HourRange history) =>
        station.RegionalM3s is { } flowsM3s && history.Length < ModelSetup.SpinUpHours
            ? SortedFlows.Of(flowsM3s[..99].Select(flow => (float)flow))
            : null;

    public SortedFlows Month(int month) => Curve(month);

    public SortedFlows WholeRecord() => StandIn ?? SortedFlows.Union([.. Enumerable.Range(1, 12).Select(Curve)]);

    /// <summary>The whole record's flow at one exceedance, without merging the months.</summary>
    public double WholeRecordAt(double exceedancePct) => WholeRecordAtEach([exceedancePct])[0];

    public double[] WholeRecordAtEach(double[] exceedancesPct)
    {
        SortedFlows[] months = StandIn is not null ? [StandIn] : [.. Enumerable.Range(1, 12).Select(Curve)];
        return Array.ConvertAll(exceedancesPct, pct => SortedFlows.UnionAt(months, pct));
    }

    /// <param name="basin">The basin.</param>
    /// <param name="before">The station as last updated; null when starting afresh.</param>
    /// <param name="history">The hours that have flow now.</param>
    /// <param name="window">The rolling window now.</param>
    /// <param name="changed">No flow before this hour has changed.</param>
    public void Update(Basin basin, StationState? before, HourRange history, HourRange window, Hour changed)
    {
        var all = history.Hull(before?.History ?? history);
        var redone = before is null
            ? all
            : all with
            {
                Start = Hour.Max(all.Start, Hour.Min(changed, Hour.Min(before.History.End, history.End))),
            };
        var old = snapshot.Series.Read(StoreKeys.CountedFlow(station), before is null ? default : redone);
        var now = snapshot.Series.Read(StoreKeys.Flow(station), redone.Intersect(history));
        (_counted, _history) = (now, history);

        var (removed, added) = (new List<(int Curve, float Flow)>(), new List<(int Curve, float Flow)>());
        var oldWindow = before?.Window ?? default;
        void Compare(int curve, float was, float @is)
        {
            if (!was.Equals(@is))
            {
                removed.Add((curve, was));
                added.Add((curve, @is));
            }
        }
        for (var hour = redone.Start; hour < redone.End; hour++)
        {
            if (!old[hour].Equals(now[hour]))
            {
                Compare(basin.Calendar.MonthOf(hour), old[hour], now[hour]);
            }
            Compare(
                RollingNumber,
                oldWindow.Contains(hour) ? old[hour] : float.NaN,
                window.Contains(hour) ? now[hour] : float.NaN
            );
        }

        // Unchanged hours that the window has slid off, or back onto.
        var slid = new HourRange(
            Hour.Min(oldWindow.Start, window.Start),
            Hour.Min(Hour.Max(oldWindow.Start, window.Start), redone.Start)
        );
        var kept = snapshot.Series.Read(StoreKeys.CountedFlow(station), before is null ? default : slid);
        for (var hour = kept.Range.Start; hour < kept.Range.End; hour++)
        {
            Compare(
                RollingNumber,
                oldWindow.Contains(hour) ? kept[hour] : float.NaN,
                window.Contains(hour) ? kept[hour] : float.NaN
            );
        }

        var (leaving, entering) = (
            removed.ToLookup(pair => pair.Curve, pair => pair.Flow),
            added.ToLookup(pair => pair.Curve, pair => pair.Flow)
        );
        foreach (var curve in entering)
        {
            _changed[curve.Key] = Curve(curve.Key)
                .Without(SortedFlows.Of(leaving[curve.Key]))
                .With(SortedFlows.Of(curve));
        }
    }

    public void Save(Session session)
    {
        if (afresh)
        {
            session.Curves.Delete(station);
            session.Series.Delete(StoreKeys.CountedFlow(station));
        }
        foreach (var (number, curve) in _changed)
        {
            session.Curves.Put(station, number, Codec.ToBytes(curve.Values));
        }
        if (_counted is not null)
        {
            session.Series.WriteWithin(StoreKeys.CountedFlow(station), _counted, _history);
        }
    }

    private SortedFlows Curve(int number) =>
        _changed.GetValueOrDefault(number)
        ?? (afresh ? SortedFlows.Empty : new(Codec.FromBytes<float>(snapshot.Curves.Get(station, number))));
}
