using System.Runtime.CompilerServices;
using static System.Runtime.Intrinsics.Vector512;

namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// GR4H (Mathevet 2005) for many columns at once: a soil store, two unit hydrographs and a routing store.
/// </summary>
internal sealed class Gr4h
{
    private readonly LaneArray _soilCapacityMm;
    private readonly LaneArray _perSoilCapacity;
    private readonly LaneArray _perPercolationDepth;
    private readonly LaneArray _exchangeMm;
    private readonly LaneArray _perRoutingCapacity;
    private readonly LaneArray _directMm;
    private readonly UnitHydrographs _unitHydrographs;

    public Gr4h(IReadOnlyList<ModelParameters> columns)
    {
        _soilCapacityMm = LaneArray.Of(columns, p => p.SoilCapacityMm);
        _perSoilCapacity = LaneArray.Of(columns, p => 1 / p.SoilCapacityMm);
        _perPercolationDepth = LaneArray.Of(columns, p => 1 / (p.PercolationConstant * p.SoilCapacityMm));
        _exchangeMm = LaneArray.Of(columns, p => p.ExchangeMmPerHour);
        _perRoutingCapacity = LaneArray.Of(columns, p => 1 / p.RoutingCapacityMm);
        _unitHydrographs = new UnitHydrographs(columns);
        SoilMm = LaneArray.Of(columns, p => p.StartingSoilShare * p.SoilCapacityMm);
        RoutingMm = LaneArray.Of(columns, p => p.StartingRoutingShare * p.RoutingCapacityMm);
        LostMm = new LaneArray(SoilMm.Length);
        _directMm = new LaneArray(SoilMm.Length);
    }

    public LaneArray SoilMm { get; }

    public LaneArray RoutingMm { get; }

    /// <summary>Evaporation less groundwater gain since construction: the term that closes the water balance.</summary>
    public LaneArray LostMm { get; }

    public IEnumerable<LaneArray> State => [SoilMm, RoutingMm, .. _unitHydrographs.State];

    public double StoredMm(int column) =>
        SoilMm.Scalars[column] + RoutingMm.Scalars[column] + _unitHydrographs.StoredMm(column);

    /// <summary>Advances every column by one hour.</summary>
    public void Step(ReadOnlySpan<Lanes> waterMm, ReadOnlySpan<Lanes> petMm, Span<Lanes> runoffMm)
    {
        Produce(waterMm, petMm, runoffMm);
        Route(runoffMm);
    }

    /// <summary>The first half of an hour's step: what the soil lets through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Produce(ReadOnlySpan<Lanes> waterMm, ReadOnlySpan<Lanes> petMm, Span<Lanes> yieldMm)
    {
        ReadOnlySpan<Lanes> capacityMm = _soilCapacityMm;
        ReadOnlySpan<Lanes> perCapacity = _perSoilCapacity;
        ReadOnlySpan<Lanes> perPercolationDepth = _perPercolationDepth;
        Span<Lanes> soilsMm = SoilMm;
        Span<Lanes> lostMm = LostMm;
        for (var block = 0; block < soilsMm.Length; block++)
        {
            var soilMm = soilsMm[block];
            var netMm = waterMm[block] - petMm[block];
            var wet = GreaterThan(netMm, Lanes.Zero);
            var fill = soilMm * perCapacity[block];

            // An hour either wets or dries the soil, so both cases share one tanh and one division.
            TanhAsFraction(Abs(netMm) * perCapacity[block], out var numerator, out var denominator);
            var roomMm = ConditionalSelect(wet, capacityMm[block] - soilMm * fill, soilMm * (fill - Create(2.0)));
            var changeMm =
                roomMm * numerator / (denominator + ConditionalSelect(wet, fill, Lanes.One - fill) * numerator);
            var wettedMm = MaxNative(soilMm + changeMm, Lanes.Zero);
            var excessMm = wet & MaxNative(netMm - changeMm, Lanes.Zero);

            // 1 - (1 + z)^(-1/4) by its series, which is exact to rounding in GR4H, where z stays below 0.002.
            var z = Fourth(wettedMm * perPercolationDepth[block]);
            var percolationMm =
                wettedMm
                * z
                * (Create(1 / 4.0) - z * (Create(5 / 32.0) - z * (Create(15 / 128.0) - z * (195 / 2048.0))));

            soilsMm[block] = wettedMm - percolationMm;
            lostMm[block] += waterMm[block] - excessMm - (wettedMm - soilMm);
            yieldMm[block] = excessMm + percolationMm;
        }
    }

    /// <summary>The second half: from that yield to runoff, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Route(Span<Lanes> waterMm)
    {
        ReadOnlySpan<Lanes> perCapacity = _perRoutingCapacity;
        ReadOnlySpan<Lanes> fullExchangeMm = _exchangeMm;
        Span<Lanes> storesMm = RoutingMm;
        Span<Lanes> lostMm = LostMm;
        Span<Lanes> directMm = _directMm;
        _unitHydrographs.Step(waterMm, directMm);
        for (var block = 0; block < storesMm.Length; block++)
        {
            var fill = storesMm[block] * perCapacity[block];
            var exchangeMm = fullExchangeMm[block] * (fill * fill * fill) * Sqrt(fill);
            var offeredMm = storesMm[block] + waterMm[block];
            var filledMm = MaxNative(offeredMm + exchangeMm, Lanes.Zero);
            var keptMm = filledMm / Sqrt(Sqrt(Lanes.One + Fourth(filledMm * perCapacity[block])));
            var bypassMm = MaxNative(directMm[block] + exchangeMm, Lanes.Zero);

            storesMm[block] = keptMm;
            lostMm[block] += offeredMm + directMm[block] - filledMm - bypassMm;
            waterMm[block] = filledMm - keptMm + bypassMm;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fourth(Lanes x) => x * x * (x * x);

    /// <summary>A Padé approximant, good to 1e-13 when an hour brings under a quarter of the soil's capacity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TanhAsFraction(Lanes x, out Lanes numerator, out Lanes denominator)
    {
        var square = x * x;
        numerator = x * (Create(945.0) + square * (Create(105.0) + square));
        denominator = Create(945.0) + square * (Create(420.0) + square * 15);
        if (GreaterThanAny(x, Create(0.25)))
        {
            var large = GreaterThan(x, Create(0.25));
            numerator = ConditionalSelect(large, Tanh(x), numerator);
            denominator = ConditionalSelect(large, Lanes.One, denominator);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Tanh(Lanes x) => Lanes.One - Create(2.0) / (Exp(MinNative(x, Create(13.0)) * 2) + Lanes.One);
}
