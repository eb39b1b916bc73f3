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
    /// <summary>The rolling curve is stored under this number, and the months under 1 to 12.</summary>
    private const int RollingNumber = 0;

    private const int RegionalFlowsUsed = 99;

    private readonly Dictionary<int, SortedFlows> _changed = [];
    private HourlySeries? _countedM3s;
    private HourRange _history;

    /// <summary>Takes the place of the rolling and whole-record curves, which are kept up all the same.</summary>
    public SortedFlows? RegionalFlows { get; init; }

    public SortedFlows Rolling => RegionalFlows ?? Curve(RollingNumber);

    /// <summary>A station's regional curve while it has under a year of history that is no guess; else null.</summary>
    public static SortedFlows? RegionalFor(Station station, HourRange history, IReadOnlyList<HourRange>? guessed)
    {
        var countedHours = history.Length - new GuessedHours(guessed ?? []).Count;
        return station.RegionalM3s is { } flowsM3s && countedHours < ModelSetup.SpinUpHours
            ? SortedFlows.Of(flowsM3s[..RegionalFlowsUsed].Select(flow => (float)flow))
            : null;
    }

    public SortedFlows Month(int month) => Curve(month);

    public SortedFlows WholeRecord() => RegionalFlows ?? SortedFlows.Union(AllMonths());

    /// <summary>The whole record's flow at one exceedance, without merging the months.</summary>
    public double WholeRecordAt(double exceedancePct) => WholeRecordAtEach([exceedancePct])[0];

    public double[] WholeRecordAtEach(double[] exceedancesPct)
    {
        SortedFlows[] parts = RegionalFlows is null ? AllMonths() : [RegionalFlows];
        return Array.ConvertAll(exceedancesPct, pct => SortedFlows.UnionAt(parts, pct));
    }

    /// <summary>Brings the curves up to date in memory; <see cref="Save"/> stores them.</summary>
    /// <param name="basin">The basin.</param>
    /// <param name="before">The station as last updated; null when starting afresh.</param>
    /// <param name="flows">The flows that count now.</param>
    /// <param name="window">The rolling window now.</param>
    /// <param name="changed">No flow before this hour has changed.</param>
    public void Update(Basin basin, StationState? before, CountedFlows flows, HourRange window, Hour changed)
    {
        var history = flows.History;

        // An hour can become a guess, or cease to be one, while its flow stays the same.
        var guessesChanged = flows.Guessed.FirstDifferenceFrom(new GuessedHours(before?.Guessed ?? []));
        var recounted = HoursToRecount(before, history, Hour.Min(changed, guessesChanged));
        var oldM3s = ReadCounted(before is null ? default : recounted);
        var newM3s = flows.Read(station, recounted.Intersect(history));
        _countedM3s = newM3s;
        _history = history;

        var edits = new CurveEdits(before?.Window ?? default, window);
        for (var hour = recounted.Start; hour < recounted.End; hour++)
        {
            if (!oldM3s[hour].Equals(newM3s[hour]))
            {
                edits.Replace(basin.Calendar.MonthOf(hour), oldM3s[hour], newM3s[hour]);
            }
            edits.ReplaceInRolling(hour, oldM3s[hour], newM3s[hour]);
        }

        var unchangedM3s = ReadCounted(before is null ? default : HoursSlidOver(before.Window, window, recounted));
        for (var hour = unchangedM3s.Range.Start; hour < unchangedM3s.Range.End; hour++)
        {
            edits.ReplaceInRolling(hour, unchangedM3s[hour], unchangedM3s[hour]);
        }

        foreach (var (number, leaving, entering) in edits.ByCurve)
        {
            _changed[number] = Curve(number).Without(leaving).With(entering);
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
        if (_countedM3s is not null)
        {
            session.Series.WriteWithin(StoreKeys.CountedFlow(station), _countedM3s, _history);
        }
    }

    private static HourRange HoursToRecount(StationState? before, HourRange history, Hour changed)
    {
        var all = history.Hull(before?.History ?? history);
        if (before is null)
        {
            return all;
        }
        var sharedEnd = Hour.Min(before.History.End, history.End);
        var firstChanged = Hour.Min(changed, sharedEnd);
        return all with { Start = Hour.Max(all.Start, firstChanged) };
    }

    /// <summary>The unchanged hours that the window has slid off, or back onto.</summary>
    private static HourRange HoursSlidOver(HourRange oldWindow, HourRange newWindow, HourRange recounted)
    {
        var earlierStart = Hour.Min(oldWindow.Start, newWindow.Start);
        var laterStart = Hour.Max(oldWindow.Start, newWindow.Start);
        return new HourRange(earlierStart, Hour.Min(laterStart, recounted.Start));
    }

    /// <summary>Reads the flows as the stored curves count them.</summary>
    private HourlySeries ReadCounted(HourRange hours) => snapshot.Series.Read(StoreKeys.CountedFlow(station), hours);

    private SortedFlows[] AllMonths() => [.. Enumerable.Range(1, UnitFactors.MonthsPerYear).Select(Curve)];

    private SortedFlows Curve(int number)
    {
        if (_changed.TryGetValue(number, out var curve))
        {
            return curve;
        }
        return afresh
            ? SortedFlows.Empty
            : new SortedFlows(Codec.FromBytes<float>(snapshot.Curves.Get(station, number)));
    }

    private readonly record struct CurveEdit(int Number, SortedFlows Leaving, SortedFlows Entering);

    /// <summary>Collects the replacements of one update, so that each curve is rebuilt only once.</summary>
    private sealed class CurveEdits(HourRange oldWindow, HourRange newWindow)
    {
        private readonly List<float>[] _leavingM3s = ListForEachCurve();
        private readonly List<float>[] _enteringM3s = ListForEachCurve();

        public IEnumerable<CurveEdit> ByCurve =>
            Enumerable
                .Range(0, _leavingM3s.Length)
                .Where(curve => _leavingM3s[curve].Count + _enteringM3s[curve].Count > 0)
                .Select(curve => new CurveEdit(
                    curve,
                    SortedFlows.Of(_leavingM3s[curve]),
                    SortedFlows.Of(_enteringM3s[curve])
                ));

        /// <summary>NaN stands for no flow.</summary>
        public void Replace(int curve, float oldM3s, float newM3s)
        {
            if (oldM3s.Equals(newM3s))
            {
                return;
            }
            if (!float.IsNaN(oldM3s))
            {
                _leavingM3s[curve].Add(oldM3s);
            }
            if (!float.IsNaN(newM3s))
            {
                _enteringM3s[curve].Add(newM3s);
            }
        }

        private static List<float>[] ListForEachCurve() =>
            [.. Enumerable.Range(0, 1 + UnitFactors.MonthsPerYear).Select(_ => new List<float>())];

        public void ReplaceInRolling(Hour hour, float oldM3s, float newM3s) =>
            Replace(
                RollingNumber,
                oldWindow.Contains(hour) ? oldM3s : float.NaN,
                newWindow.Contains(hour) ? newM3s : float.NaN
            );
    }
}
