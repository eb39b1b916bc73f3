using System.Runtime.Intrinsics;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Correction;

/// <summary>Carries each gauge's latest error forward in time, and along the river to the reaches that have no gauge.</summary>
internal sealed class Assimilation(ReachTree tree, IReadOnlyList<GaugeRecord> gauges, HourRange hours) : GaugeCorrection
{
    /// <summary>The share of a gauge's error that land beside its catchment is taken to have too.</summary>
    private const double NeighbourlyShare = 0.5;

    private const double NeighbourCloseness = 0.1,
        FreshHours = 48;

    private readonly (double[] LogFactors, double[] Freshness)[] _errors =
    [
        .. gauges.Select(gauge => Errors(gauge, hours)),
    ];

    /// <summary>1 at the gauge itself, and less the less land a reach shares with it.</summary>
    public static double Closeness(ReachTree tree, int reach, int gauge) =>
        Math.Max(Math.Sqrt(SharedLand(tree, reach, gauge)), NeighbourCloseness);

    public override double[] Factors(int reach)
    {
        var (closeness, gains) = (new double[gauges.Count], new double[gauges.Count]);
        for (var gauge = 0; gauge < gains.Length; gauge++)
        {
            // All water above a gauge has its error, on average. Below it, the gauge's water does and the rest in part.
            var at = gauges[gauge].Reach;
            (closeness[gauge], gains[gauge]) = (
                Closeness(tree, reach, at),
                tree.Drains(reach, at) ? 1 : double.Lerp(NeighbourlyShare, 1, SharedLand(tree, reach, at))
            );
        }

        var factors = new double[Padded(hours)];
        for (var i = 0; i < factors.Length; i += Lanes.Count)
        {
            var (sum, weights) = (Lanes.Zero, Lanes.Zero);
            for (var gauge = 0; gauge < gains.Length; gauge++)
            {
                // The odds make a fresh reading at the reach itself outweigh all others.
                var trust = Vector512.Create(_errors[gauge].Freshness, i) * closeness[gauge];
                var odds = trust / Vector512.MaxNative(Lanes.One - trust, Vector512.Create(1e-12));
                (sum, weights) = (
                    sum + odds * gains[gauge] * Vector512.Create(_errors[gauge].LogFactors, i),
                    weights + odds
                );
            }

            Vector512.Exp(Vector512.GreaterThan(weights, Lanes.Zero) & (sum / weights)).CopyTo(factors, i);
        }

        return factors.Length == hours.Length ? factors : factors[..hours.Length];
    }

    private static int Padded(HourRange hours) => Runoff.Field.BlocksFor(hours.Length) * Lanes.Count;

    private static double SharedLand(ReachTree tree, int a, int b) =>
        tree.Drains(Math.Min(a, b), Math.Max(a, b))
            ? tree.DrainedKm2[Math.Min(a, b)] / tree.DrainedKm2[Math.Max(a, b)]
            : 0;

    private static (double[], double[]) Errors(GaugeRecord gauge, HourRange hours)
    {
        var (logFactors, freshness) = (new double[Padded(hours)], new double[Padded(hours)]);
        var end = hours.End;
        for (var k = gauge.Observations.Count - 1; k >= 0 && end > hours.Start; k--)
        {
            var measured = gauge.Observations[k].Hours;
            if (Fade.LogRatio(gauge.Observations[k], gauge.ModelM3s) is var logRatio && double.IsNaN(logRatio))
            {
                continue;
            }
            for (
                var hour = Hour.Max(measured.Start, hours.Start);
                hour < Hour.Min(end, measured.End + MemoryHours);
                hour++
            )
            {
                var age = Math.Max(hour + 1 - measured.End, 0);
                logFactors[hour - hours.Start] =
                    age == 0
                        ? logRatio
                        : gauge.Fade.Remaining(logRatio, age, gauge.ModelM3s[hour] / gauge.ModelM3s[measured.End - 1]);
                freshness[hour - hours.Start] = Math.Exp(-age / FreshHours);
            }
            end = Hour.Min(end, measured.Start);
        }
        return (logFactors, freshness);
    }
}
