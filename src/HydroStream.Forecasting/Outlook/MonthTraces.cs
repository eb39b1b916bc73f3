using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Routing;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;
using MathNet.Numerics.Distributions;

namespace HydroStream.Forecasting.Outlook;

/// <summary>
/// Gathers the traces of one month at one station. Each past year's run loses the model's bias, and becomes several
/// traces with different levels of the model's error.
/// </summary>
/// <param name="hours">The month.</param>
/// <param name="error">The model's error there and then.</param>
/// <param name="curve">The plant's power curve; null for a gauge.</param>
/// <param name="yearCount">The number of years that will be added.</param>
internal sealed class MonthTraces(HourRange hours, StationError error, PowerCurve? curve, int yearCount)
{
    private const int LevelsPerYear = 5;

    /// <summary>Its multiples spread evenly from 0 to 1, in an order that follows no trend in the years.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The deviation of a month's log flow from year to year that is assumed where years are few.</summary>
    private const double AssumedYearlyDeviation = 0.5;

    private readonly List<float> _flowsM3s = [];
    private readonly List<float> _energiesKwh = [];

    public HourRange Hours => hours;

    public StationError Error => error;

    /// <summary>Null where no diversion touches the station.</summary>
    public DivertedPlace? Diverted { get; init; }

    public Band FlowM3s => Band.Of([.. _flowsM3s]);

    public Band? EnergyKwh => curve is null ? null : Band.Of([.. _energiesKwh]);

    /// <summary>
    /// A few years show too little of the weather's spread, and have their middle in the wrong place.
    /// </summary>
    private double Deviation
    {
        get
        {
            var missingShare = Math.Max(2.0 / yearCount - 2.0 / OutlookPlan.SoundYears, 0);
            return double.Hypot(error.Deviation, AssumedYearlyDeviation * Math.Sqrt(missingShare));
        }
    }

    /// <param name="correctedM3s">The station's flow in one year's run, as the last readings correct it.</param>
    /// <param name="modelledAt">Gives any station's uncorrected flow in that run.</param>
    public void Add(HourlySeries correctedM3s, Func<Station, HourlySeries> modelledAt)
    {
        var expected = error.ExpectedAhead(modelledAt, hours);
        var year = _flowsM3s.Count / LevelsPerYear;
        var placeInLevel = (0.5 + year * GoldenRatio) % 1;
        for (var level = 0; level < LevelsPerYear; level++)
        {
            var logError = expected + Deviation * Normal.InvCDF(0, 1, (level + placeInLevel) / LevelsPerYear);
            var naturalM3s = error.Apply(logError, correctedM3s, hours);
            var traceM3s = Diverted?.RealM3s(naturalM3s) ?? naturalM3s;
            _flowsM3s.Add((float)traceM3s.Mean(hours));
            if (curve is not null)
            {
                _energiesKwh.Add(curve.ToPowerSeries(traceM3s).Values.Sum());
            }
        }
    }
}
