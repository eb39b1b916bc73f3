using System.Runtime.Intrinsics;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Correction;

/// <summary>Carries each gauge's latest error forward in time, and along the river to reaches with no gauge.</summary>
internal sealed class Assimilation(ReachTree tree, IReadOnlyList<GaugeRecord> gauges, HourRange hours) : GaugeCorrection
{
    /// <summary>The share of a gauge's error that land outside its catchment is assumed to have too.</summary>
    private const double NeighbourErrorShare = 0.5;

    /// <summary>The closeness of a reach that shares no land with a gauge.</summary>
    private const double MinCloseness = 0.1;

    /// <summary>The time constant with which a reading loses its weight against other gauges' readings.</summary>
    private const double FreshnessHours = 48;

    /// <summary>Trust is freshness times closeness. This keeps its odds, trust / (1 - trust), finite at 1.</summary>
    private const double MinDistrust = 1e-12;

    private readonly GaugeErrors[] _errors = [.. gauges.Select(gauge => CarryErrorsForward(gauge, hours))];

    /// <summary>Closeness is 1 at the gauge itself, and falls as a reach shares less land with it.</summary>
    public static double Closeness(ReachTree tree, int reach, int gauge) =>
        Math.Max(Math.Sqrt(SharedAreaFraction(tree, reach, gauge)), MinCloseness);

    public override double[] Factors(int reach)
    {
        var closeness = new double[gauges.Count];
        var errorShares = new double[gauges.Count];
        for (var gauge = 0; gauge < errorShares.Length; gauge++)
        {
            closeness[gauge] = Closeness(tree, reach, gauges[gauge].Reach);
            errorShares[gauge] = ErrorShare(reach, gauges[gauge].Reach);
        }

        var factors = new double[PaddedLength(hours)];
        for (var i = 0; i < factors.Length; i += Lanes.Count)
        {
            var weightedSum = Lanes.Zero;
            var totalWeight = Lanes.Zero;
            for (var gauge = 0; gauge < errorShares.Length; gauge++)
            {
                // Weighting by the odds makes a fresh reading at the reach itself outweigh all others.
                var trust = Vector512.Create(_errors[gauge].Freshness, i) * closeness[gauge];
                var odds = trust / Vector512.MaxNative(Lanes.One - trust, Vector512.Create(MinDistrust));
                weightedSum += odds * errorShares[gauge] * Vector512.Create(_errors[gauge].LogFactors, i);
                totalWeight += odds;
            }

            var hasReading = Vector512.GreaterThan(totalWeight, Lanes.Zero);
            // The mask turns 0 / 0 into 0, so an hour with no reading gets a factor of 1.
            var logFactor = hasReading & (weightedSum / totalWeight);
            Vector512.Exp(logFactor).CopyTo(factors, i);
        }

        return factors.Length == hours.Length ? factors : factors[..hours.Length];
    }

    /// <summary>The number of hours, rounded up to whole vectors.</summary>
    private static int PaddedLength(HourRange hours) => LaneArray.BlocksFor(hours.Length) * Lanes.Count;

    /// <summary>The smaller catchment over the larger when one reach drains through the other; otherwise 0.</summary>
    private static double SharedAreaFraction(ReachTree tree, int reach, int otherReach)
    {
        // Reaches are numbered so that each comes before those downstream of it.
        var upper = Math.Min(reach, otherReach);
        var lower = Math.Max(reach, otherReach);
        return tree.DrainsThrough(upper, lower) ? tree.DrainedKm2[upper] / tree.DrainedKm2[lower] : 0;
    }

    /// <summary>Gives each hour the decayed error of the latest usable observation that has begun by then.</summary>
    private static GaugeErrors CarryErrorsForward(GaugeRecord gauge, HourRange hours)
    {
        var logFactors = new double[PaddedLength(hours)];
        var freshness = new double[PaddedLength(hours)];

        // Observations are taken newest first, and each fills the hours up to the start of the one after it.
        var unfilledEnd = hours.End;
        for (var index = gauge.Observations.Count - 1; index >= 0 && unfilledEnd > hours.Start; index--)
        {
            var observation = gauge.Observations[index];
            var logRatio = ErrorDecay.LogRatio(observation, gauge.ModelM3s);
            if (double.IsNaN(logRatio))
            {
                continue;
            }

            var measured = observation.Hours;
            var start = Hour.Max(measured.Start, hours.Start);
            var end = Hour.Min(unfilledEnd, measured.End + MemoryHours);
            var outlastsReading = end > measured.End;
            var driftPerHour = outlastsReading ? ErrorDecay.DriftPerHour(gauge.Observations, index, gauge.ModelM3s) : 0;
            for (var hour = start; hour < end; hour++)
            {
                var ageHours = Math.Max(hour + 1 - measured.End, 0);
                var logFactor = logRatio;
                if (ageHours > 0)
                {
                    var rise = gauge.ModelM3s[hour] / gauge.ModelM3s[measured.End - 1];
                    logFactor = gauge.Decay.RemainingLogRatio(logRatio, ageHours, rise, driftPerHour);
                }
                logFactors[hour - hours.Start] = logFactor;
                freshness[hour - hours.Start] = Math.Exp(-ageHours / FreshnessHours);
            }
            unfilledEnd = Hour.Min(unfilledEnd, measured.Start);
        }
        return new GaugeErrors(logFactors, freshness);
    }

    /// <summary>
    /// The share of a gauge's error that a reach has. On average, all water above the gauge has the whole error. Below
    /// it, the water that passed the gauge has the whole error and the rest has a part.
    /// </summary>
    private double ErrorShare(int reach, int gaugeReach)
    {
        if (tree.DrainsThrough(reach, gaugeReach))
        {
            return 1;
        }
        return double.Lerp(NeighbourErrorShare, 1, SharedAreaFraction(tree, reach, gaugeReach));
    }

    /// <summary>One gauge's correction in each hour.</summary>
    /// <param name="LogFactors">The logarithm of the factor at the gauge.</param>
    /// <param name="Freshness">1 during an observation, falling towards 0 as that observation ages.</param>
    private readonly record struct GaugeErrors(double[] LogFactors, double[] Freshness);
}
