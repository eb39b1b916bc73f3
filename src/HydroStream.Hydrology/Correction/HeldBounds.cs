using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Correction;

/// <summary>Applies the lower bounds of a plant that is held back, which may only ever raise the correction.</summary>
internal static class HeldBounds
{
    /// <summary>
    /// Leaves out each such bound that the last other observation, carried forward, already satisfies. The correction
    /// then goes on from that observation, instead of starting afresh from a reading that says nothing new.
    /// </summary>
    public static List<Observation> KeepTelling(List<Observation> observations, HourlySeries modelM3s, ErrorDecay decay)
    {
        var kept = new List<Observation>(observations.Count);
        foreach (var observation in observations)
        {
            if (!observation.IsOfHeldPlant)
            {
                kept.Add(observation);
                continue;
            }
            var modelledM3s = modelM3s.Mean(observation.Hours);
            var logFactor = kept.Count > 0 ? CarriedLogFactor(kept[^1], observation.Hours, modelM3s, decay) : 0;
            if (observation.FlowM3s > modelledM3s * Math.Exp(logFactor))
            {
                // Under the model's flow a bound would lift the correction to 1, which is more than it shows.
                kept.Add(observation with { IsLowerBound = observation.FlowM3s >= modelledM3s });
            }
        }
        return kept;
    }

    private static double CarriedLogFactor(Observation last, HourRange hours, HourlySeries modelM3s, ErrorDecay decay)
    {
        var logRatio = ErrorDecay.LogRatio(last, modelM3s);
        var rise = modelM3s.Mean(hours) / modelM3s[last.Hours.End - 1];
        var ageHours = hours.End - last.Hours.End;
        return double.IsNaN(logRatio) || ageHours > GaugeCorrection.MemoryHours
            ? 0
            : decay.RemainingLogRatio(logRatio, ageHours, rise);
    }
}
