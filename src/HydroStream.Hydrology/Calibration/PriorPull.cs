namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// How firmly a calibration is held near the parameters from which it starts. The pull weakens as the record grows.
/// Part of it multiplies the misfit, so a record that the model cannot follow closely moves the parameters less.
/// </summary>
internal sealed class PriorPull
{
    /// <summary>The cost of moving one parameter across its whole range, with a year of a gauge's record.</summary>
    private const double GaugeWeight = 0.03;

    /// <summary>What a gauge's record of less than a year adds, in the logarithm of the misfit.</summary>
    private const double ShortGaugeWeight = 0.3;

    /// <summary>The same move with a year of a meter's record, in the logarithm of the misfit.</summary>
    private const double MeterWeight = 0.25;

    /// <summary>A weather model's rain can be wrong for a whole year, which a fit would take for the river.</summary>
    private const double MeterWeightWithModelledRain = 0.8;

    /// <summary>
    /// A meter sees no flow above the plant's, and so not the mean. The squared logarithm of a change in mean flow
    /// counts this many times as much as a parameter's squared move.
    /// </summary>
    private const double MeanFlowWeight = 0.5;

    /// <summary>No meter and plant are known better than this, so a closer fit earns no more freedom.</summary>
    private const double MeterMisfitFloor = 0.05;

    /// <summary>Averaged with a meter's fit, the prior counts as this many years for each unit of misfit.</summary>
    private const double PriorYearsPerMisfit = 1.25;

    private readonly bool _hasOnlyMeters;
    private readonly double _meterWeight;
    private readonly double _years;
    private readonly double _effectiveYears;

    public PriorPull(IReadOnlyList<CalibrationTarget> targets, double modelledRainShare)
    {
        _meterWeight = double.Lerp(MeterWeight, MeterWeightWithModelledRain, modelledRainShare);
        var gauges = targets.Where(target => target is GaugeTarget).ToList();
        _hasOnlyMeters = gauges.Count == 0;
        var deciding = _hasOnlyMeters ? targets : gauges;
        _years = deciding.Max(target => target.ObservedHours) / (double)Hour.PerYear;
        _effectiveYears = deciding.Max(target => target.EffectiveYears);
    }

    /// <summary>A candidate's misfit with the penalty for leaving the prior.</summary>
    /// <param name="misfit">Its misfit.</param>
    /// <param name="squaredDistance">From the prior, with each parameter's range as the unit.</param>
    /// <param name="meanFlowRatio">Its mean flow over the prior's.</param>
    public double Cost(double misfit, double squaredDistance, double meanFlowRatio)
    {
        if (_hasOnlyMeters)
        {
            var departure = squaredDistance + MeanFlowWeight * Math.Pow(Math.Log(meanFlowRatio), 2);
            return Math.Log(misfit + MeterMisfitFloor) + _meterWeight / _effectiveYears * departure;
        }
        return misfit + WeightWithGauges(misfit) * squaredDistance;
    }

    /// <summary>With gauges, the cost of a squared distance of one from the prior.</summary>
    public double WeightWithGauges(double misfit)
    {
        var shortness = Math.Max(1 / _effectiveYears - 1, 0);
        return GaugeWeight / Math.Max(_years, 1) + ShortGaugeWeight * shortness * misfit;
    }

    /// <summary>
    /// The share of the way from the prior to the best fit that is kept. The best fit to a short record owes something
    /// to that record's own weather, so a point between the two does better in other years.
    /// </summary>
    public double KeptShare(double misfit) =>
        _hasOnlyMeters ? _effectiveYears / (_effectiveYears + PriorYearsPerMisfit * misfit) : 1;
}
