using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Correction;

/// <summary>
/// Schaan's (2010) adjustment: each gauge's measured over modelled flow, kriged across the basin. Accumulated rain is
/// zero in every dry hour, so the scale compares the volumes of the trailing 30 days.
/// </summary>
/// <param name="gauges">The basin's gauges.</param>
/// <param name="positionOf">Gives the position of a reach's outlet.</param>
/// <param name="hours">The hours to correct.</param>
/// <param name="measuredUntil">The end of what has been measured; later hours keep the last scale.</param>
internal sealed class KrigedScale(
    IReadOnlyList<GaugeRecord> gauges,
    Func<int, LocalPoint> positionOf,
    HourRange hours,
    Hour measuredUntil
) : GaugeCorrection
{
    // The scales are indexed by gauge and then by hour. They are NaN where a gauge has nothing to compare.
    private readonly double[][] _scales = [.. gauges.Select(gauge => HourlyScales(gauge, hours, measuredUntil))];

    public override double[] Factors(int reach)
    {
        var factors = new double[hours.Length];
        int[] weightedGauges = [];
        double[] weights = [];
        for (var i = 0; i < factors.Length; i++)
        {
            if (i > 0 && hours.Start + i > measuredUntil)
            {
                factors[i] = factors[i - 1];
                continue;
            }

            var reporting = Enumerable
                .Range(0, gauges.Count)
                .Where(gauge => !double.IsNaN(_scales[gauge][i]))
                .ToArray();
            if (reporting.Length == 0)
            {
                factors[i] = 1;
                continue;
            }

            if (!reporting.SequenceEqual(weightedGauges))
            {
                weightedGauges = reporting;
                weights = KrigingWeights(reporting, reach);
            }
            var kriged = reporting.Zip(weights, (gauge, weight) => weight * _scales[gauge][i]).Sum();
            factors[i] = Math.Max(kriged, 0);
        }
        return factors;
    }

    private static double[] HourlyScales(GaugeRecord gauge, HourRange hours, Hour measuredUntil)
    {
        var volumes = ComparableVolumes(gauge);
        var scales = new double[hours.Length];
        var end = Hour.Min(hours.End, Hour.Max(measuredUntil, hours.Start) + 1);
        var firstInWindow = 0;
        for (var hour = hours.Start; hour < end; hour++)
        {
            var windowEnd = Hour.Min(hour + 1, measuredUntil);
            while (firstInWindow < volumes.Length && volumes[firstInWindow].End <= windowEnd - MemoryHours)
            {
                firstInWindow++;
            }

            // The window is summed afresh each hour, because a running sum would round differently after a replay.
            var measured = 0.0;
            var modelled = 0.0;
            for (var i = firstInWindow; i < volumes.Length && volumes[i].End <= windowEnd; i++)
            {
                measured += volumes[i].Measured;
                modelled += volumes[i].Modelled;
            }
            scales[hour - hours.Start] = modelled > 0 ? measured / modelled : double.NaN;
        }
        return scales;
    }

    private static Volumes[] ComparableVolumes(GaugeRecord gauge)
    {
        var volumes = new List<Volumes>();
        foreach (var observation in gauge.Observations.Where(observation => !observation.IsLowerBound))
        {
            var period = observation.Hours;
            var modelled = gauge.ModelM3s.Mean(period) * period.Length;
            if (!double.IsNaN(modelled))
            {
                volumes.Add(new Volumes(period.End, observation.FlowM3s * period.Length, modelled));
            }
        }
        return [.. volumes];
    }

    private double[] KrigingWeights(int[] reportingGauges, int reach)
    {
        var stations = Array.ConvertAll(reportingGauges, gauge => positionOf(gauges[gauge].Reach));
        return Kriging.Weights(stations, targets: [positionOf(reach)])[0];
    }

    /// <summary>The measured and the modelled volume of one observation, in m³/s times hours.</summary>
    private readonly record struct Volumes(Hour End, double Measured, double Modelled);
}
