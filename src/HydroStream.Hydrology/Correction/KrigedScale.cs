using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Correction;

/// <summary>
/// Schaan's (2010) adjustment: each gauge's measured over modelled flow, kriged across the basin. Accumulated rain is
/// zero in every dry hour, so the scale compares the volumes of the trailing 30 days.
/// </summary>
/// <param name="gauges">The gauges.</param>
/// <param name="placeKm">The position of a reach's outlet.</param>
/// <param name="hours">The hours to correct.</param>
/// <param name="known">The end of what has been measured; later hours keep the last scale.</param>
internal sealed class KrigedScale(
    IReadOnlyList<GaugeRecord> gauges,
    Func<int, (double X, double Y)> placeKm,
    HourRange hours,
    Hour known
) : GaugeCorrection
{
    private readonly double[][] _scales = [.. gauges.Select(gauge => Scales(gauge, hours, known))];

    public override double[] Factors(int reach)
    {
        var factors = new double[hours.Length];
        var (reporting, weights) = (Array.Empty<int>(), Array.Empty<double>());
        for (var i = 0; i < factors.Length; i++)
        {
            if (i > 0 && hours.Start + i > known)
            {
                factors[i] = factors[i - 1];
                continue;
            }
            var present = Enumerable.Range(0, gauges.Count).Where(gauge => !double.IsNaN(_scales[gauge][i])).ToArray();
            if (present.Length > 0 && !present.SequenceEqual(reporting))
            {
                reporting = present;
                weights = Kriging.Weights([.. present.Select(gauge => placeKm(gauges[gauge].Reach))], [placeKm(reach)])[
                    0
                ];
            }
            factors[i] =
                present.Length == 0
                    ? 1
                    : Math.Max(present.Select((gauge, k) => weights[k] * _scales[gauge][i]).Sum(), 0);
        }
        return factors;
    }

    private static double[] Scales(GaugeRecord gauge, HourRange hours, Hour known)
    {
        var pairs = gauge
            .Observations.Where(o => !o.AtLeast)
            .Select(o =>
                (
                    o.Hours.End,
                    Measured: o.FlowM3s * o.Hours.Length,
                    Modelled: gauge.ModelM3s.Mean(o.Hours) * o.Hours.Length
                )
            )
            .Where(pair => !double.IsNaN(pair.Modelled))
            .ToArray();
        var scales = new double[hours.Length];
        var first = 0;
        for (var hour = hours.Start; hour < Hour.Min(hours.End, Hour.Max(known, hours.Start) + 1); hour++)
        {
            // Summed afresh each hour: a running sum would round differently after a replay.
            var until = Hour.Min(hour + 1, known);
            var (measured, modelled) = (0.0, 0.0);
            while (first < pairs.Length && pairs[first].End <= until - MemoryHours)
            {
                first++;
            }
            for (var k = first; k < pairs.Length && pairs[k].End <= until; k++)
            {
                (measured, modelled) = (measured + pairs[k].Measured, modelled + pairs[k].Modelled);
            }
            scales[hour - hours.Start] = modelled > 0 ? measured / modelled : double.NaN;
        }
        return scales;
    }
}
