using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Correction;

/// <summary>
/// How the model's last measured error at a gauge decays. One part decays quickly and the rest slowly, and a rising
/// river dilutes both.
/// </summary>
/// <param name="FastShare">The share of the error that decays quickly.</param>
/// <param name="FastHours">The time constant of that share.</param>
/// <param name="SlowHours">The time constant of the rest.</param>
/// <param name="Dilution">At 0 the error stays a ratio as the river rises; at 1 it stays an amount.</param>
internal sealed record ErrorDecay(
    double FastShare = 0.3,
    double FastHours = 24,
    double SlowHours = 240,
    double Dilution = 0.6
)
{
    private const double MaxRatio = 100;

    /// <summary>A drift is measured over at least this long, so that one noisy reading does not set it.</summary>
    private const int MinDriftSpanHours = 3;

    private const int MaxDriftSpanHours = Hour.PerDay;

    /// <summary>A drift adds at most this to the logarithm of the ratio.</summary>
    private const double MaxLogDrift = 0.4;

    /// <summary>The share of the error's latest rate of change that goes on after the reading.</summary>
    public double DriftShare { get; init; }

    /// <summary>The time constant with which that change dies away.</summary>
    public double DriftHours { get; init; } = 6;

    /// <summary>
    /// How fast the log ratio was changing at an observation, for each hour. A river that is rising ahead of the model
    /// goes on doing so for a while. It is zero unless this observation and one shortly before it are exact.
    /// </summary>
    public static double DriftPerHour(IReadOnlyList<Observation> observations, int index, HourlySeries modelM3s)
    {
        var latest = observations[index];
        for (var before = index - 1; before >= 0; before--)
        {
            var earlier = observations[before];
            var spanHours = latest.Hours.End - earlier.Hours.End;
            if (spanHours > MaxDriftSpanHours || earlier.IsLowerBound || latest.IsLowerBound)
            {
                break;
            }
            if (spanHours >= MinDriftSpanHours)
            {
                var change = LogRatio(latest, modelM3s) - LogRatio(earlier, modelM3s);
                return double.IsNaN(change) ? 0 : change / spanHours;
            }
        }
        return 0;
    }

    /// <summary>The logarithm of measured over modelled flow; NaN where the model has no flow.</summary>
    public static double LogRatio(Observation observation, HourlySeries modelM3s)
    {
        var modelledM3s = modelM3s.Mean(observation.Hours);
        if (modelledM3s is <= 0 or double.NaN)
        {
            return double.NaN;
        }

        // A lower bound can show that the model is too low, but never that it is too high.
        var minRatio = observation.IsLowerBound ? 1 : 1 / MaxRatio;
        return Math.Log(Math.Clamp(observation.FlowM3s / modelledM3s, minRatio, MaxRatio));
    }

    /// <summary>
    /// The logarithm of the correction factor for a later hour. It starts from the measured ratio, so that the forecast
    /// does not jump.
    /// </summary>
    /// <param name="logRatio">The observation's <see cref="LogRatio"/>.</param>
    /// <param name="ageHours">The time since the observation ended.</param>
    /// <param name="rise">The modelled flow now, over the modelled flow when the observation ended.</param>
    /// <param name="driftPerHour">The observation's <see cref="DriftPerHour"/>.</param>
    public double RemainingLogRatio(double logRatio, double ageHours, double rise, double driftPerHour = 0)
    {
        var drift = DriftShare * driftPerHour * DriftHours * (1 - Math.Exp(-ageHours / DriftHours));
        var fastPart = FastShare * Math.Exp(-ageHours / FastHours);
        var slowPart = (1 - FastShare) * Math.Exp(-ageHours / SlowHours);
        var decayed = (logRatio + Math.Clamp(drift, -MaxLogDrift, MaxLogDrift)) * (fastPart + slowPart);
        if (rise > 1)
        {
            var relativeError = Math.Exp(decayed) - 1;
            return Math.Log(1 + relativeError * Math.Pow(rise, -Dilution));
        }
        return decayed;
    }
}
