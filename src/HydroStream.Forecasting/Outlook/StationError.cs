using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Correction;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Outlook;

/// <summary>
/// The model's error in one month at one station. It is that of the closest gauge that has measured the month, as far
/// as the two share their land, and otherwise that of an ungauged river.
/// </summary>
internal sealed class StationError
{
    /// <summary>The deviation of the log error of a month's flow where nobody measures. It is assumed.</summary>
    private const double UngaugedDeviation = 0.5;

    /// <summary>With fewer measured years, the band is still mostly assumed.</summary>
    private const int LeastFittedYears = 3;

    private readonly GaugeErrors? _gauge;
    private readonly int _month;
    private readonly double _closeness;
    private readonly double _offsetM3s;

    // While the last reading still corrects the flow, only the rest of the error is left to allow for.
    private readonly double _uncorrectedShare;

    /// <param name="basin">The basin.</param>
    /// <param name="station">The site or gauge.</param>
    /// <param name="month">The outlook's month, counted from 0.</param>
    /// <param name="gauges">The errors at each gauge and meter.</param>
    /// <param name="correctedShares">How much of each one's last error is still corrected in that month.</param>
    public StationError(
        Basin basin,
        Station station,
        int month,
        IReadOnlyList<GaugeErrors> gauges,
        IReadOnlyList<double> correctedShares
    )
    {
        double ClosenessTo(GaugeErrors gauge) =>
            Assimilation.Closeness(basin.Catchment.Tree, station.Reach, gauge.Station.Reach);

        _month = month;
        _gauge = gauges
            .Where(gauge => gauge.Months[month].Years > 0)
            .OrderByDescending(gauge => gauge.Months[month].Years >= LeastFittedYears)
            .ThenByDescending(ClosenessTo)
            .ThenByDescending(gauge => gauge.Months[month].Years)
            .FirstOrDefault();
        _closeness = _gauge is null ? 0 : ClosenessTo(_gauge);
        _offsetM3s = _gauge is null ? 0 : _gauge.OffsetM3s * station.AreaKm2 / _gauge.Station.AreaKm2;
        var corrected = gauges.Zip(correctedShares, (gauge, share) => ClosenessTo(gauge) * share);
        _uncorrectedShare = 1 - corrected.DefaultIfEmpty().Max();

        var measured = _gauge?.Months[month];
        Deviation = _uncorrectedShare * double.Lerp(UngaugedDeviation, measured?.Deviation ?? 0, _closeness);
        Basis = measured?.Years switch
        {
            null => gauges.Count == 0 ? BandBasis.Ungauged : BandBasis.Assumed,
            < LeastFittedYears => BandBasis.Assumed,
            _ => BandBasis.Fitted,
        };
    }

    /// <summary>The standard deviation of the log error.</summary>
    public double Deviation { get; }

    public BandBasis Basis { get; }

    /// <summary>The gauge or meter whose errors these are; null if none has measured the month.</summary>
    public Station? Gauge => _gauge?.Station;

    /// <summary>The share of a gauge's last error that its correction still removes, as a mean over a month.</summary>
    public static double CorrectedShare(GaugedStation gauge, HourRange month)
    {
        if (gauge.Record.Observations is not [.., { IsLowerBound: false } last])
        {
            return 0;
        }
        var corrected = month.Intersect(HourRange.From(last.Hours.End, GaugeCorrection.MemoryHours));
        var decay = gauge.Record.Decay;
        return corrected.EachHour().Sum(hour => decay.RemainingLogRatio(1, hour + 1 - last.Hours.End, rise: 1))
            / month.Length;
    }

    /// <summary>The expected log error of a run through the coming month.</summary>
    public double ExpectedAhead(Func<Station, HourlySeries> modelledAt, HourRange hours) =>
        _uncorrectedShare * Expected(modelledAt, hours, _gauge?.EarlierLogError ?? double.NaN);

    /// <summary>The expected log error of the same month in a past year.</summary>
    public double ExpectedInThePast(Func<Station, HourlySeries> modelledAt, HourRange hours) =>
        Expected(modelledAt, hours, earlierLogError: double.NaN);

    /// <summary>Some hours of a flow, as they would be with a log error.</summary>
    public HourlySeries Apply(double logError, HourlySeries flowM3s, HourRange hours)
    {
        var changedM3s = flowM3s.Slice(hours);
        var factor = Math.Exp(logError);
        foreach (ref var valueM3s in changedM3s.Values.AsSpan())
        {
            valueM3s = (float)Math.Max((valueM3s + _offsetM3s) * factor - _offsetM3s, 0);
        }
        return changedM3s;
    }

    private double Expected(Func<Station, HourlySeries> modelledAt, HourRange hours, double earlierLogError)
    {
        if (_gauge is null)
        {
            return 0;
        }
        var logModelled = Math.Log(modelledAt(_gauge.Station).Mean(hours) + _gauge.OffsetM3s);
        return _closeness * _gauge.Months[_month].ExpectedLogError(logModelled, earlierLogError);
    }
}
