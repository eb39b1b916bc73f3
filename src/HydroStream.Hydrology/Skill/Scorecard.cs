namespace HydroStream.Hydrology.Skill;

/// <summary>Accumulates the scores of one forecasting method at one gauge and lead time.</summary>
/// <param name="lowFlowM3s">A flow below this is a low-flow event, which the method should predict.</param>
/// <param name="powerKw">Gives the power that a plant at the gauge would make from a flow.</param>
internal sealed class Scorecard(double lowFlowM3s, Func<double, double> powerKw)
{
    private SkillMoments _moments;
    private double _sumErrorM3s;
    private double _sumPersistenceErrorM3s;
    private double _sumCrpsM3s;
    private double _sumPinball;
    private double _sumErrorKw;
    private double _sumObservedKw;
    private int _casesWithBand;
    private int _casesInsideBand;

    public int Count => _moments.Count;

    public double Nse => _moments.Nse;

    public double Kge => _moments.Kge;

    public double MaeM3s => _sumErrorM3s / Count;

    /// <summary>1 − MAE / MAE of persistence, on the same cases.</summary>
    public double SkillOverPersistence => 1 - _sumErrorM3s / _sumPersistenceErrorM3s;

    /// <summary>The continuous ranked probability score; for a single value it is the MAE.</summary>
    public double CrpsM3s => _sumCrpsM3s / Count;

    /// <summary>The mean pinball loss of the square root of flow, at p10, p50 and p90.</summary>
    public double Pinball => _sumPinball / Count;

    public double PersistenceMaeM3s => _sumPersistenceErrorM3s / Count;

    /// <summary>The energy of the 24 hours that end at this lead.</summary>
    public TotalScore DayEnergy { get; } = new();

    /// <summary>The energy from the time of issue to this lead.</summary>
    public TotalScore TotalEnergy { get; } = new();

    /// <summary>The share of observations from p10 to p90; NaN for a method with no band.</summary>
    public double Coverage => (double)_casesInsideBand / _casesWithBand;

    /// <summary>The sum of absolute errors in energy, over the energy of the observed flow.</summary>
    public double EnergyError => _sumErrorKw / _sumObservedKw;

    public int Hits { get; private set; }

    public int Misses { get; private set; }

    public int FalseAlarms { get; private set; }

    /// <param name="tracesM3s">Equally likely forecasts. They are sorted in place.</param>
    /// <param name="observedM3s">The flow that was then measured.</param>
    /// <param name="persistedM3s">The last reading when the forecast was made.</param>
    /// <param name="stated">The band as it was issued, if that is not the band of the traces.</param>
    public void Add(Span<float> tracesM3s, double observedM3s, double persistedM3s, Band? stated = null)
    {
        // This also sorts the traces, which the CRPS needs even when a band is stated.
        var bandOfTraces = Band.Of(tracesM3s);
        var band = stated ?? bandOfTraces;

        _moments.Add(band.P50, observedM3s);
        _sumErrorM3s += Math.Abs(band.P50 - observedM3s);
        _sumPersistenceErrorM3s += Math.Abs(persistedM3s - observedM3s);
        AddCrps(tracesM3s, observedM3s);
        AddPinball(band, observedM3s);
        if (tracesM3s.Length > 1)
        {
            AddCoverage(band, observedM3s);
        }
        AddEnergyError(band.P50, observedM3s);
        AddLowFlowOutcome(band.P50, observedM3s);
    }

    /// <summary>The CRPS is the mean distance to the observation, less half the mean distance between traces.</summary>
    private void AddCrps(ReadOnlySpan<float> sortedM3s, double observedM3s)
    {
        double count = sortedM3s.Length;
        for (var rank = 0; rank < sortedM3s.Length; rank++)
        {
            var errorTerm = Math.Abs(sortedM3s[rank] - observedM3s) / count;
            var spreadTerm = (2 * rank + 1 - count) * sortedM3s[rank] / (count * count);
            _sumCrpsM3s += errorTerm - spreadTerm;
        }
    }

    private void AddPinball(Band band, double observedM3s)
    {
        double Loss(double probability, double forecastM3s)
        {
            var error = Math.Sqrt(observedM3s) - Math.Sqrt(forecastM3s);
            return Math.Max(probability * error, (probability - 1) * error);
        }
        _sumPinball += (Loss(0.1, band.P10) + Loss(0.5, band.P50) + Loss(0.9, band.P90)) / 3;
    }

    private void AddCoverage(Band band, double observedM3s)
    {
        _casesWithBand++;
        if (observedM3s >= band.P10 && observedM3s <= band.P90)
        {
            _casesInsideBand++;
        }
    }

    private void AddEnergyError(double forecastM3s, double observedM3s)
    {
        var observedKw = powerKw(observedM3s);
        _sumErrorKw += Math.Abs(powerKw(forecastM3s) - observedKw);
        _sumObservedKw += observedKw;
    }

    private void AddLowFlowOutcome(double forecastM3s, double observedM3s)
    {
        var wasPredicted = forecastM3s < lowFlowM3s;
        var happened = observedM3s < lowFlowM3s;
        if (wasPredicted && happened)
        {
            Hits++;
        }
        else if (happened)
        {
            Misses++;
        }
        else if (wasPredicted)
        {
            FalseAlarms++;
        }
    }
}
