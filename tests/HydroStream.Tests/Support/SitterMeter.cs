using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;

namespace HydroStream.Tests.Support;

/// <summary>
/// A synthetic plant of two turbines on the Sitter's real flow, and the files that its meter might write.
/// </summary>
internal sealed class SitterMeter(HourlySeries riverM3s)
{
    public const string PlantYaml =
        "head_m: 25, residual_flow_m3s: 0.3, turbines: [{ type: francis, design_flow_m3s: 1.75, count: 2 }]";

    /// <summary>Six hours of full load.</summary>
    public const double PondM3 = 75_600;

    private static readonly Turbine Unit = new(TurbineType.Francis, 1.75);

    public PowerCurve Curve { get; } = new Plant(25, [Unit, Unit]) { ResidualM3s = [0.3] }.Curve();

    public float[] CleanKw => field ??= Curve.ToPowerSeries(riverM3s).Values;

    /// <summary>
    /// Stops, caps and lost turbines of 6 to 96 hours, which begin at any minute, with 5 to 15 days between them.
    /// </summary>
    public (float[] PowersKw, List<Range> Faults) WithFaults(int seed)
    {
        var random = new Random(seed);
        var powersKw = CleanKw.ToArray();
        var faults = new List<Range>();
        for (var first = 500; first + 100 < powersKw.Length; first = faults[^1].End.Value + random.Next(120, 360))
        {
            var end = first + (int)(6 * Math.Pow(16, random.NextDouble()));
            var mostKw = random.Next(3) switch
            {
                0 => 0,
                1 => (0.15 + 0.45 * random.NextDouble()) * CleanKw[first],
                _ => Curve.CapacitiesWithUnitsOutKw().Single(),
            };
            for (var hour = first; hour <= end; hour++)
            {
                var heldShare = hour == first || hour == end ? random.NextDouble() : 1;
                powersKw[hour] = (float)double.Lerp(CleanKw[hour], Math.Min(CleanKw[hour], mostKw), heldShare);
            }
            faults.Add(first..(end + 1));
        }
        return (powersKw, faults);
    }

    /// <summary>The plant with a pond, run for the most money. Its starts cost 5 EUR.</summary>
    public IReadOnlyList<Release> WithPond() =>
        new ReleasePlanner(Curve, PondM3, startCostEur: 5)
            .Plan(SwissPrices.With(riverM3s), new PlanStart(PondM3 / 2, true))
            .Releases;

    public string Table(string column, IEnumerable<double> values) =>
        $"time,{column}\n" + string.Concat(values.Select((value, i) => $"{riverM3s.Range.Start + i},{value:0.0}\n"));

    /// <summary>A counter of six digits that rolls over, and is not read in one hour of fifty.</summary>
    public string Counter(IEnumerable<float> powersKw)
    {
        var random = new Random(3);
        var countKwh = 912_345.0;
        var counts = new List<double>();
        foreach (var powerKw in powersKw)
        {
            counts.Add(random.Next(50) == 0 ? double.NaN : countKwh % 1e6);
            countKwh += powerKw;
        }
        return Table("Energy (kWh)", counts);
    }
}
