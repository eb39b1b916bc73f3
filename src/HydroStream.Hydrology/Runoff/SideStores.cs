using System.Runtime.CompilerServices;
using static System.Runtime.Intrinsics.Vector512;

namespace HydroStream.Hydrology.Runoff;

/// <summary>Water on leaves and litter, which evaporates before the soil sees any of it.</summary>
internal sealed class Interception(IReadOnlyList<ModelParameters> columns)
{
    private readonly Field _capacityMm = Field.Of(columns, p => p.InterceptionMm);

    public Field HeldMm { get; } = Field.Zeros(columns.Count);

    /// <summary>Since construction.</summary>
    public Field EvaporatedMm { get; } = Field.Zeros(columns.Count);

    /// <summary>Leaves in place the water that falls through, and the demand that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<Lanes> waterMm, Span<Lanes> petMm)
    {
        for (var block = 0; block < HeldMm.Length; block++)
        {
            var wetMm = HeldMm[block] + waterMm[block];
            var evaporatedMm = MinNative(wetMm, petMm[block]);
            HeldMm[block] = MinNative(wetMm - evaporatedMm, _capacityMm[block]);
            waterMm[block] = wetMm - evaporatedMm - HeldMm[block];
            petMm[block] -= evaporatedMm;
            EvaporatedMm[block] += evaporatedMm;
        }
    }
}

/// <summary>A slow linear store beside GR4H's routing store, which carries a river through a long recession.</summary>
internal sealed class Groundwater(IReadOnlyList<ModelParameters> columns)
{
    /// <summary>It starts as if a modest yield had fed it for ever.</summary>
    private const double StartingYieldMmPerHour = 0.03;

    private readonly Field _share = Field.Of(columns, p => p.GroundwaterShare);
    private readonly Field _releasedShare = Field.Of(columns, p => 1 / (1 + 24 * p.GroundwaterDays));

    public Field StoredMm { get; } =
        Field.Of(columns, p => StartingYieldMmPerHour * p.GroundwaterShare * 24 * p.GroundwaterDays);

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
