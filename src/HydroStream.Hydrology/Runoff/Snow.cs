using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Terrain;
using static System.Runtime.Intrinsics.Vector512;

namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// CemaNeige (Valéry, Andréassian and Perrin 2014) in the equal-area elevation bands of many columns, with optional
/// corrections, glaciers, and a melt rate that depends on the season and the rain.
/// </summary>
internal sealed class Snow
{
    /// <summary>The share of the potential melt that happens even when almost no ground is covered.</summary>
    private const double MinMeltShare = 0.1;

    // Precipitation changes linearly from all snow to all rain between these temperatures.
    private const double AllSnowC = -1;
    private const double AllRainC = 3;

    /// <summary>A smaller pack melts at once. Left to decay it would become a subnormal, which is slow.</summary>
    private const double NegligiblePackMm = 1e-12;

    private readonly int _bands;
    private readonly LaneArray _inertia;
    private readonly LaneArray _meltMmPerDegree;
    private readonly LaneArray _perFullCoverMm;
    private readonly LaneArray _seasonality;
    private readonly LaneArray _rainMelt;
    private readonly LaneArray _snowfallFactor;
    private readonly LaneArray _snowfallWarmingC;
    private readonly LaneArray _meltWarmingC;

    // The following are laid out by band, then by block.
    private readonly LaneArray _warmerC;
    private readonly LaneArray _precipitationWeight;
    private readonly LaneArray _iceMeltShare;
    private readonly LaneArray _packMm;
    private readonly LaneArray _packC;

    public Snow(IReadOnlyList<ModelParameters> columns, IReadOnlyList<Reach> units)
    {
        double[][] bandsM = [.. units.Select((unit, column) => BandElevationsM(unit, columns[column]))];
        _bands = bandsM[0].Length;
        _inertia = LaneArray.Of(columns, p => p.SnowInertia);
        _meltMmPerDegree = LaneArray.Of(columns, p => p.MeltMmPerDegreeHour);
        _perFullCoverMm = LaneArray.Of(columns, p => 1 / p.FullCoverMm);
        _seasonality = LaneArray.Of(columns, p => p.MeltSeasonality);
        _rainMelt = LaneArray.Of(columns, p => p.RainMeltPerDegree);
        _snowfallFactor = LaneArray.Of(columns, p => p.SnowfallFactor);
        _snowfallWarmingC = LaneArray.Of(columns, p => p.SnowfallWarmingC);
        _meltWarmingC = LaneArray.Of(columns, p => p.MeltWarmingC);

        double WarmerC(int column, int band) => Altitude.WarmingC(bandsM[column].Average(), bandsM[column][band]);

        double PrecipitationWeight(int column, int band)
        {
            var meanWetness = bandsM[column].Average(Altitude.RelativePrecipitation);
            return columns[column].PrecipitationFactor
                * Altitude.RelativePrecipitation(bandsM[column][band])
                / meanWetness;
        }

        // Ice covers the bands from the highest down.
        double IceMeltShare(int column, int band)
        {
            var bandsAbove = _bands - 1 - band;
            var iceCover = Math.Clamp(units[column].GlacierShare * _bands - bandsAbove, 0, 1);
            return columns[column].IceMeltFactor * iceCover;
        }

        _warmerC = LaneArray.Of(units.Count, _bands, WarmerC);
        _precipitationWeight = LaneArray.Of(units.Count, _bands, PrecipitationWeight);
        _iceMeltShare = LaneArray.Of(units.Count, _bands, IceMeltShare);
        _packMm = new LaneArray(_warmerC.Length);
        _packC = new LaneArray(_warmerC.Length);
        GainedMm = new LaneArray(_inertia.Length);
    }

    /// <summary>The water that corrections and melting ice have added since construction.</summary>
    public LaneArray GainedMm { get; }

    public IEnumerable<LaneArray> State => [_packMm, _packC];

    public double StoredMm(int column)
    {
        var valuesPerBand = _inertia.Length * Lanes.Count;
        return Enumerable.Range(0, _bands).Average(band => _packMm.Scalars[band * valuesPerBand + column]);
    }

    /// <summary>Turns one hour's precipitation into rain and melt, in place.</summary>
    /// <param name="waterMm">Holds the precipitation on entry, and the rain and melt on return.</param>
    /// <param name="temperatureC">The temperature at each unit's mean elevation. Where it is NaN, it rains.</param>
    /// <param name="summer">The season, from -1 at midwinter to 1 at midsummer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<Lanes> waterMm, ReadOnlySpan<Lanes> temperatureC, double summer)
    {
        ReadOnlySpan<Lanes> warmerC = _warmerC;
        ReadOnlySpan<Lanes> weight = _precipitationWeight;
        ReadOnlySpan<Lanes> iceMeltShare = _iceMeltShare;
        Span<Lanes> packMm = _packMm;
        Span<Lanes> packC = _packC;
        for (var block = 0; block < waterMm.Length; block++)
        {
            var inertia = _inertia[block];
            var perFullCoverMm = _perFullCoverMm[block];
            var rainMelt = _rainMelt[block];
            var snowfallFactor = _snowfallFactor[block];
            var hasTemperature = ~IsNaN(temperatureC[block]);
            var fallingC = temperatureC[block] + _snowfallWarmingC[block];
            var meltingC = temperatureC[block] + _meltWarmingC[block];
            var seasonalMmPerDegree = _meltMmPerDegree[block] * (Lanes.One + _seasonality[block] * summer);

            var releasedMm = Lanes.Zero;
            var arrivedMm = Lanes.Zero;

            // The index steps through this block's bands.
            for (var i = block; i < packMm.Length; i += waterMm.Length)
            {
                var solidShare = hasTemperature & SolidShare(fallingC, warmerC[i]);
                var fallingMm = waterMm[block] * weight[i];
                var rainMm = fallingMm - fallingMm * solidShare;
                var snowMm = fallingMm * solidShare * snowfallFactor;
                packMm[i] += snowMm;

                var airC = hasTemperature & (meltingC + warmerC[i]);
                var bareShare = MaxNative(Lanes.One - packMm[i] * perFullCoverMm, Lanes.Zero);
                var iceMm = iceMeltShare[i] * bareShare * seasonalMmPerDegree * MaxNative(airC, Lanes.Zero);
                var meltMmPerDegree = seasonalMmPerDegree + rainMelt * rainMm;
                var meltMm = Melt(ref packMm[i], ref packC[i], airC, inertia, meltMmPerDegree, perFullCoverMm);

                releasedMm += rainMm + iceMm + meltMm;
                arrivedMm += rainMm + iceMm + snowMm;
            }
            GainedMm[block] += arrivedMm * (1.0 / _bands) - waterMm[block];
            waterMm[block] = releasedMm * (1.0 / _bands);
        }
    }

    /// <summary>One band's melt in one hour, after the hour's snow has joined the pack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Melt(
        ref Lanes packMm,
        ref Lanes packC,
        Lanes airC,
        Lanes inertia,
        Lanes meltMmPerDegree,
        Lanes perFullCoverMm
    )
    {
        packC = MinNative(inertia * packC + (Lanes.One - inertia) * airC, Lanes.Zero);
        var isRipe = GreaterThanOrEqual(packC, Lanes.Zero);
        var potentialMm = isRipe & MinNative(meltMmPerDegree * MaxNative(airC, Lanes.Zero), packMm);
        var coveredShare = MinNative(packMm * perFullCoverMm, Lanes.One);
        var meltMm = (coveredShare * (1 - MinMeltShare) + Create(MinMeltShare)) * potentialMm;

        meltMm = ConditionalSelect(LessThan(packMm, Create(NegligiblePackMm)), packMm, meltMm);
        packMm -= meltMm;
        return meltMm;
    }

    /// <summary>The share of the precipitation that is snow at a temperature.</summary>
    public static double SolidShare(double temperatureC) => SolidShare(Create(temperatureC), Lanes.Zero)[0];

    /// <summary>The share of the precipitation that is snow, in a band somewhat warmer than its unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes SolidShare(Lanes unitC, Lanes warmerC)
    {
        var share = (Create(AllRainC) - unitC - warmerC) * (1 / (AllRainC - AllSnowC));
        return MinNative(MaxNative(share, Lanes.Zero), Lanes.One);
    }

    /// <summary>A unit without elevations gets three equal bands across the relief that its parameters give.</summary>
    private static double[] BandElevationsM(Reach unit, ModelParameters parameters) =>
        unit.BandsM.Length > 0 ? unit.BandsM : [-parameters.ReliefM / 3, 0, parameters.ReliefM / 3];
}
