using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Terrain;
using static System.Runtime.Intrinsics.Vector512;

namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// CemaNeige (Valéry, Andréassian and Perrin 2014) in the equal-area elevation bands of many columns, with optional
/// corrections, a melt that follows the sun and the rain, and glaciers.
/// </summary>
internal sealed class Snow
{
    private const double LeastMeltShare = 0.1;

    private readonly int _bands;
    private readonly Field _inertia,
        _meltMmPerDegree,
        _perFullCoverMm,
        _seasonality,
        _rainMelt,
        _snowfallFactor,
        _snowfallWarmingC,
        _meltWarmingC;

    // By band, then by block.
    private readonly Field _warmerC,
        _precipitationWeight,
        _iceMeltShare,
        _packMm,
        _packC;

    public Snow(IReadOnlyList<ModelParameters> columns, IReadOnlyList<Reach> units)
    {
        // Without elevations, the spread of heights is a parameter.
        double[][] bandsM =
        [
            .. units.Select(
                (unit, c) => unit.BandsM.Length > 0 ? unit.BandsM : [-columns[c].ReliefM / 3, 0, columns[c].ReliefM / 3]
            ),
        ];
        _bands = bandsM[0].Length;
        _inertia = Field.Of(columns, p => p.SnowInertia);
        _meltMmPerDegree = Field.Of(columns, p => p.MeltMmPerDegreeHour);
        _perFullCoverMm = Field.Of(columns, p => 1 / p.FullCoverMm);
        _seasonality = Field.Of(columns, p => p.MeltSeasonality);
        _rainMelt = Field.Of(columns, p => p.RainMeltPerDegree);
        _snowfallFactor = Field.Of(columns, p => p.SnowfallFactor);
        _snowfallWarmingC = Field.Of(columns, p => p.SnowfallWarmingC);
        _meltWarmingC = Field.Of(columns, p => p.MeltWarmingC);

        Field ByBand(Func<int, double[], int, double> value) =>
            Field.Of(units.Count, _bands, (c, band) => value(c, bandsM[c], band));
        _warmerC = ByBand((_, m, band) => Altitude.WarmingC(m.Average(), m[band]));
        _precipitationWeight = ByBand(
            (c, m, band) => columns[c].PrecipitationFactor * Altitude.Wetness(m[band]) / m.Average(Altitude.Wetness)
        );
        _iceMeltShare = ByBand(
            (c, _, band) =>
                columns[c].IceMeltFactor * Math.Clamp(units[c].GlacierShare * _bands - (_bands - 1 - band), 0, 1)
        );
        (_packMm, _packC, GainedMm) = (
            new Field(_warmerC.Length),
            new Field(_warmerC.Length),
            new Field(_inertia.Length)
        );
    }

    /// <summary>The water that corrections and melting ice have added since construction.</summary>
    public Field GainedMm { get; }

    public IEnumerable<Field> State => [_packMm, _packC];

    public double StoredMm(int column) =>
        Enumerable.Range(0, _bands).Average(band => _packMm.Scalars[band * _inertia.Length * Lanes.Count + column]);

    /// <summary>Turns one hour's precipitation into rain and melt, in place. Where the temperature is unknown (NaN), it all rains.</summary>
    /// <param name="waterMm">Precipitation in, rain and melt out.</param>
    /// <param name="temperatureC">At each unit's mean elevation.</param>
    /// <param name="summer">From -1 at midwinter to 1 at midsummer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<Lanes> waterMm, ReadOnlySpan<Lanes> temperatureC, double summer)
    {
        ReadOnlySpan<Lanes> warmerC = _warmerC,
            weight = _precipitationWeight,
            iceMeltShare = _iceMeltShare;
        Span<Lanes> packMm = _packMm,
            packC = _packC;
        for (var block = 0; block < waterMm.Length; block++)
        {
            var (inertia, perFullCoverMm, rainMelt, snowfallFactor) = (
                _inertia[block],
                _perFullCoverMm[block],
                _rainMelt[block],
                _snowfallFactor[block]
            );
            var known = ~IsNaN(temperatureC[block]);
            var (fallingC, meltingC) = (
                temperatureC[block] + _snowfallWarmingC[block],
                temperatureC[block] + _meltWarmingC[block]
            );
            var sunMmPerDegree = _meltMmPerDegree[block] * (Lanes.One + _seasonality[block] * summer);
            var (releasedMm, arrivedMm) = (Lanes.Zero, Lanes.Zero);
            for (var i = block; i < packMm.Length; i += waterMm.Length)
            {
                var solidShare =
                    known & MinNative(MaxNative((Create(3.0) - fallingC - warmerC[i]) * 0.25, Lanes.Zero), Lanes.One);
                var fallingMm = waterMm[block] * weight[i];
                var (rainMm, snowMm) = (fallingMm - fallingMm * solidShare, fallingMm * solidShare * snowfallFactor);
                var airC = known & (meltingC + warmerC[i]);
                packMm[i] += snowMm;
                var bare = MaxNative(Lanes.One - packMm[i] * perFullCoverMm, Lanes.Zero);
                var iceMm = iceMeltShare[i] * bare * sunMmPerDegree * MaxNative(airC, Lanes.Zero);
                var meltMm = Melt(
                    ref packMm[i],
                    ref packC[i],
                    airC,
                    inertia,
                    sunMmPerDegree + rainMelt * rainMm,
                    perFullCoverMm
                );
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
        var ripe = GreaterThanOrEqual(packC, Lanes.Zero);
        var potentialMm = ripe & MinNative(meltMmPerDegree * MaxNative(airC, Lanes.Zero), packMm);
        var cover = MinNative(packMm * perFullCoverMm, Lanes.One);
        var meltMm = (cover * (1 - LeastMeltShare) + Create(LeastMeltShare)) * potentialMm;

        // The last of a pack melts at once; left to decay it would become a subnormal number, which is slow.
        meltMm = ConditionalSelect(LessThan(packMm, Create(1e-12)), packMm, meltMm);
        packMm -= meltMm;
        return meltMm;
    }
}
