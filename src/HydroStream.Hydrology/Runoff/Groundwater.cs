using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Runoff;

/// <summary>A slow linear store beside GR4H's routing store, which carries a river through a long recession.</summary>
internal sealed class Groundwater(IReadOnlyList<ModelParameters> columns)
{
    /// <summary>The store starts in equilibrium with this steady yield from the soil.</summary>
    private const double StartingYieldMmPerHour = 0.03;

    private readonly LaneArray _share = LaneArray.Of(columns, p => p.GroundwaterShare);
    private readonly LaneArray _releasedShare = LaneArray.Of(columns, p => 1 / (1 + Hour.PerDay * p.GroundwaterDays));

    public LaneArray StoredMm { get; } =
        LaneArray.Of(columns, p => StartingYieldMmPerHour * p.GroundwaterShare * Hour.PerDay * p.GroundwaterDays);

    /// <summary>Takes its share out of the soil's yield, and gives the hour's baseflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<Lanes> yieldMm, Span<Lanes> baseflowMm)
    {
        for (var block = 0; block < StoredMm.Length; block++)
        {
            var rechargeMm = yieldMm[block] * _share[block];
            yieldMm[block] -= rechargeMm;
            baseflowMm[block] = (StoredMm[block] + rechargeMm) * _releasedShare[block];
            StoredMm[block] += rechargeMm - baseflowMm[block];
        }
    }
}
