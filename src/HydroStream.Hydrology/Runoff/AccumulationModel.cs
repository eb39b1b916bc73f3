using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// Schaan's method (2010), which serves as the baseline. Each hour's rain, less the curve number's losses where a unit
/// has one, reaches every point downstream within that hour.
/// </summary>
internal sealed class AccumulationModel(ReachTree tree) : BasinModel(tree)
{
    private const int DryHoursBetweenStorms = 6;

    /// <summary>The SCS method loses this share of the potential retention before any rain runs off.</summary>
    private const double InitialAbstractionRatio = 0.2;

    private readonly LaneArray _stormMm = LaneArray.Zeros(tree.Count);
    private readonly LaneArray _dryHours = LaneArray.Zeros(tree.Count);
    private readonly double[] _flowM3s = new double[tree.Count];

    protected override IEnumerable<LaneArray> State => [_stormMm, _dryHours];

    /// <summary>The SCS runoff of a storm's rain so far.</summary>
    public static double StormRunoffMm(double rainMm, double curveNumber)
    {
        var retentionMm = 25400 / curveNumber - 254;
        var excessMm = rainMm - InitialAbstractionRatio * retentionMm;
        return excessMm > 0 ? excessMm * excessMm / (excessMm + retentionMm) : 0;
    }

    public override ReadOnlySpan<double> Step(Forcing forcing, Hour hour)
    {
        Array.Clear(_flowM3s);
        var rainMm = forcing.PrecipitationMm.Row(hour);
        for (var unit = 0; unit < Tree.Count; unit++)
        {
            var reach = Tree.Reaches[unit];
            var depthMm = float.IsNaN(rainMm[unit]) ? 0.0 : rainMm[unit];
            if (reach.CurveNumber is { } curveNumber)
            {
                depthMm = AddToStorm(unit, depthMm, curveNumber);
            }
            _flowM3s[unit] += depthMm * reach.AreaKm2 * M3sPerMmKm2;
            if (reach.Downstream >= 0)
            {
                _flowM3s[reach.Downstream] += _flowM3s[unit];
            }
        }
        return _flowM3s;
    }

    /// <summary>Adds an hour's rain to a unit's storm, and returns the runoff that this rain adds.</summary>
    private double AddToStorm(int unit, double rainMm, double curveNumber)
    {
        ref var stormMm = ref _stormMm.Scalars[unit];
        ref var dryHours = ref _dryHours.Scalars[unit];
        dryHours = rainMm > 0 ? 0 : dryHours + 1;
        var beforeMm = dryHours >= DryHoursBetweenStorms ? 0 : stormMm;
        stormMm = beforeMm + rainMm;
        return StormRunoffMm(stormMm, curveNumber) - StormRunoffMm(beforeMm, curveNumber);
    }
}
