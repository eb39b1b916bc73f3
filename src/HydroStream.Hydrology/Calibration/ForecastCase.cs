using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A forecast that could have been issued at one observation, with the later one that verifies it.</summary>
/// <param name="LogRatio">The logarithm of measured over modelled flow at the earlier observation.</param>
/// <param name="AgeHours">The time from the end of the earlier observation to the middle of the later one.</param>
/// <param name="Rise">The modelled flow of the later observation, over that at the end of the earlier one.</param>
/// <param name="ModelM3s">The uncorrected modelled flow of the later observation.</param>
/// <param name="ObservedM3s">The measured flow of the later observation.</param>
internal readonly record struct ForecastCase(
    double LogRatio,
    double AgeHours,
    double Rise,
    double ModelM3s,
    double ObservedM3s
)
{
    /// <summary>How fast the log ratio was changing at the earlier observation.</summary>
    public double DriftPerHour { get; init; }

    /// <summary>Pairs each observation with the one that ends exactly <paramref name="leadHours"/> later.</summary>
    public static List<ForecastCase> FindAll(
        IReadOnlyList<Observation> observations,
        HourlySeries modelM3s,
        int leadHours
    )
    {
        var cases = new List<ForecastCase>();
        var laterIndex = 0;
        foreach (var (index, earlier) in observations.Index())
        {
            var wantedEnd = earlier.Hours.End + leadHours;
            while (laterIndex < observations.Count && observations[laterIndex].Hours.End < wantedEnd)
            {
                laterIndex++;
            }
            if (laterIndex == observations.Count)
            {
                break;
            }

            var later = observations[laterIndex];
            if (later.IsLowerBound || later.Hours.End != wantedEnd)
            {
                continue;
            }

            var logRatio = ErrorDecay.LogRatio(earlier, modelM3s);
            var laterModelM3s = modelM3s.Mean(later.Hours);
            if (!double.IsNaN(logRatio) && laterModelM3s > 0)
            {
                var ageHours = leadHours - (later.Hours.Length - 1) / 2.0;
                var rise = laterModelM3s / modelM3s[earlier.Hours.End - 1];
                var found = new ForecastCase(logRatio, ageHours, rise, laterModelM3s, later.FlowM3s);
                cases.Add(found with { DriftPerHour = ErrorDecay.DriftPerHour(observations, index, modelM3s) });
            }
        }
        return cases;
    }

    /// <summary>The forecast: the modelled flow, corrected by what is left of the earlier error.</summary>
    public double CorrectedM3s(ErrorDecay decay) =>
        ModelM3s * Math.Exp(decay.RemainingLogRatio(LogRatio, AgeHours, Rise, DriftPerHour));
}
