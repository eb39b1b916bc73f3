using System.Runtime.CompilerServices;
using static System.Runtime.Intrinsics.Vector512;

namespace HydroStream.Hydrology.Runoff;

/// <summary>Water on leaves and litter, which evaporates before the soil sees any of it.</summary>
internal sealed class Interception(IReadOnlyList<ModelParameters> columns)
{
    private readonly LaneArray _capacityMm = LaneArray.Of(columns, p => p.InterceptionMm);

    public LaneArray HeldMm { get; } = LaneArray.Zeros(columns.Count);

    /// <summary>The total that has evaporated since construction.</summary>
    public LaneArray EvaporatedMm { get; } = LaneArray.Zeros(columns.Count);

    /// <summary>Replaces the water with what falls through, and the evaporation with what is still unmet.</summary>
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
