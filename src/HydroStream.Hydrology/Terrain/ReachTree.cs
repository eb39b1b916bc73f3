using System.Text.Json.Serialization;

namespace HydroStream.Hydrology.Terrain;

/// <summary>A stretch of river with the land that drains straight into it, its unit.</summary>
/// <param name="Downstream">The next reach, or -1.</param>
/// <param name="AreaKm2">The unit's own area.</param>
/// <param name="LinkLengthM">The river's length from this reach's outlet to the next one's.</param>
/// <param name="BandsM">Median elevations of equal-area bands, lowest first; empty without elevations.</param>
/// <param name="CurveNumber">The unit's mean SCS curve number, if one is given.</param>
/// <param name="GlacierShare">The share of the unit, from its top down, that is ice.</param>
internal sealed record Reach(
    int Downstream,
    double AreaKm2,
    double LinkLengthM,
    double[] BandsM,
    double? CurveNumber = null,
    double GlacierShare = 0
)
{
    [JsonIgnore]
    public double? MeanElevationM => BandsM.Length > 0 ? BandsM.Average() : null;
}

/// <summary>A basin's reaches, each listed before the one it drains to.</summary>
internal sealed class ReachTree
{
    public const int BandCount = 5;

    public ReachTree(IReadOnlyList<Reach> reaches)
    {
        Reaches = reaches;
        DrainedKm2 = [.. reaches.Select(reach => reach.AreaKm2)];
        for (var i = 0; i < reaches.Count; i++)
        {
            if (reaches[i].Downstream is var next and >= 0)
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
        new([new Reach(-1, areaKm2, 0, Bands(hypsometryM))]);

    /// <summary>The bands of elevations that are sorted and stand for equal areas.</summary>
    public static double[] Bands(IReadOnlyList<double> sortedM)
    {
        var bandsM = new double[sortedM.Count > 0 ? BandCount : 0];
        for (var band = 0; band < bandsM.Length; band++)
        {
            var position = (band + 0.5) / BandCount * (sortedM.Count - 1);
            bandsM[band] = double.Lerp(sortedM[(int)position], sortedM[(int)Math.Ceiling(position)], position % 1);
        }
        return bandsM;
    }

    /// <summary>Several copies side by side, to run under different parameters: reach r of copy c is at r × copies + c.</summary>
    public ReachTree Repeated(int copies) =>
        new([
            .. Reaches.SelectMany(reach =>
                Enumerable
                    .Range(0, copies)
                    .Select(copy =>
                        reach with
                        {
                            Downstream = reach.Downstream < 0 ? -1 : reach.Downstream * copies + copy,
                        }
                    )
            ),
        ]);

    /// <summary>The same basin with a share of its land, the highest, under ice.</summary>
    public ReachTree WithGlaciers(double share)
    {
        var (leftKm2, shares) = (share * AreaKm2, new double[Count]);
        foreach (
            var (unit, _) in Reaches
                .SelectMany((reach, unit) => reach.BandsM.Select(heightM => (unit, heightM)))
                .OrderByDescending(band => band.heightM)
        )
        {
            var iceKm2 = Math.Min(leftKm2, Reaches[unit].AreaKm2 / BandCount);
            (leftKm2, shares[unit]) = (
                leftKm2 - iceKm2,
                shares[unit] + (iceKm2 > 0 ? iceKm2 / Reaches[unit].AreaKm2 : 0)
            );
        }
        return new([
            .. Reaches.Select(
                (reach, unit) => reach with { GlacierShare = reach.BandsM.Length > 0 ? shares[unit] : share }
            ),
        ]);
    }

    /// <summary>Whether the water of <paramref name="reach"/> passes the outlet of <paramref name="through"/>.</summary>
    public bool Drains(int reach, int through)
    {
        while (reach >= 0 && reach < through)
        {
            reach = Reaches[reach].Downstream;
        }
        return reach == through;
    }

    /// <summary>The mean of one value per unit, by area.</summary>
    public double MeanByArea(Func<int, double> ofUnit) =>
        Enumerable.Range(0, Count).Sum(unit => ofUnit(unit) * Reaches[unit].AreaKm2) / AreaKm2;
}
