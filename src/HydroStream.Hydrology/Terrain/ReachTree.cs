using System.Text.Json.Serialization;

namespace HydroStream.Hydrology.Terrain;

/// <summary>A basin's reaches, each listed before the one it drains to.</summary>
internal sealed class ReachTree
{
    public const int BandCount = 5;

    /// <summary>
    /// When units are merged, an elevation band counts once for each 1/200 of the land that its unit covers.
    /// </summary>
    private const int AreaParts = 200;

    /// <summary>Keeps a merge of no land from causing a division by zero.</summary>
    private const double MinMergedKm2 = 1e-9;

    public ReachTree(IReadOnlyList<Reach> reaches)
    {
        Reaches = reaches;
        DrainedKm2 = [.. reaches.Select(reach => reach.AreaKm2)];
        for (var i = 0; i < reaches.Count; i++)
        {
            var next = reaches[i].Downstream;
            if (next >= 0)
            {
                ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(next, i);
                DrainedKm2[next] += DrainedKm2[i];
            }
        }
    }

    public IReadOnlyList<Reach> Reaches { get; }

    /// <summary>The whole area above each reach's outlet.</summary>
    [JsonIgnore]
    public double[] DrainedKm2 { get; }

    [JsonIgnore]
    public int Count => DrainedKm2.Length;

    [JsonIgnore]
    public double AreaKm2 => Reaches.Sum(reach => reach.AreaKm2);

    /// <summary>A basin known only by its area and, perhaps, evenly spaced quantiles of its elevation.</summary>
    public static ReachTree Single(double areaKm2, IReadOnlyList<double> hypsometryM) =>
        new([new Reach(Downstream: -1, areaKm2, LinkLengthM: 0, Bands(hypsometryM))]);

    /// <summary>The median elevation of each band, from sorted elevations that stand for equal areas.</summary>
    public static double[] Bands(IReadOnlyList<double> sortedM)
    {
        var bandsM = new double[sortedM.Count > 0 ? BandCount : 0];
        for (var band = 0; band < bandsM.Length; band++)
        {
            var position = (band + 0.5) / BandCount * (sortedM.Count - 1);
            var belowM = sortedM[(int)position];
            var aboveM = sortedM[(int)Math.Ceiling(position)];
            bandsM[band] = double.Lerp(belowM, aboveM, position % 1);
        }
        return bandsM;
    }

    /// <summary>Some units as one, which is its own outlet.</summary>
    public static Reach Merge(IReadOnlyCollection<Reach> units)
    {
        var areaKm2 = Math.Max(units.Sum(unit => unit.AreaKm2), MinMergedKm2);
        var elevationsM = new List<double>();
        foreach (var unit in units)
        {
            var repeats = (int)Math.Ceiling(AreaParts * unit.AreaKm2 / areaKm2);
            foreach (var bandM in unit.BandsM)
            {
                elevationsM.AddRange(Enumerable.Repeat(bandM, repeats));
            }
        }
        var glacierShare = units.Sum(unit => unit.GlacierShare * unit.AreaKm2) / areaKm2;
        return new Reach(
            Downstream: -1,
            areaKm2,
            LinkLengthM: 0,
            Bands([.. elevationsM.Order()]),
            GlacierShare: glacierShare
        );
    }

    /// <summary>
    /// Several copies of the basin side by side, to run under different parameters. Reach r of copy c has the index
    /// r × copies + c.
    /// </summary>
    public ReachTree Repeated(int copies)
    {
        var repeated = new List<Reach>(Count * copies);
        foreach (var reach in Reaches)
        {
            for (var copy = 0; copy < copies; copy++)
            {
                var downstream = reach.Downstream < 0 ? -1 : reach.Downstream * copies + copy;
                repeated.Add(reach with { Downstream = downstream });
            }
        }
        return new ReachTree(repeated);
    }

    /// <summary>The same basin with the highest <paramref name="share"/> of its land under ice.</summary>
    public ReachTree WithGlaciers(double share)
    {
        var bandsFromTop = Reaches
            .SelectMany((reach, unit) => reach.BandsM.Select(elevationM => (Unit: unit, ElevationM: elevationM)))
            .OrderByDescending(band => band.ElevationM);
        var unitShares = new double[Count];
        var remainingKm2 = share * AreaKm2;
        foreach (var band in bandsFromTop)
        {
            var unitKm2 = Reaches[band.Unit].AreaKm2;
            var iceKm2 = Math.Min(remainingKm2, unitKm2 / BandCount);
            remainingKm2 -= iceKm2;
            if (iceKm2 > 0)
            {
                unitShares[band.Unit] += iceKm2 / unitKm2;
            }
        }

        // Without elevations the highest land is unknown, so every unit gets the same share.
        Reach WithIce(Reach reach, int unit) =>
            reach with
            {
                GlacierShare = reach.BandsM.Length > 0 ? unitShares[unit] : share,
            };

        return new ReachTree([.. Reaches.Select(WithIce)]);
    }

    /// <summary>Whether water from <paramref name="reach"/> leaves the reach <paramref name="through"/>.</summary>
    public bool DrainsThrough(int reach, int through)
    {
        while (reach >= 0 && reach < through)
        {
            reach = Reaches[reach].Downstream;
        }
        return reach == through;
    }

    /// <summary>The length of river from a reach's outlet to that of the basin.</summary>
    public double LengthToOutletM(int reach) =>
        Reaches[reach] is { Downstream: >= 0 } link ? link.LinkLengthM + LengthToOutletM(link.Downstream) : 0;

    /// <summary>The area-weighted mean of a value that each unit has.</summary>
    public double MeanByArea(Func<int, double> ofUnit) =>
        Enumerable.Range(0, Count).Sum(unit => ofUnit(unit) * Reaches[unit].AreaKm2) / AreaKm2;
}
