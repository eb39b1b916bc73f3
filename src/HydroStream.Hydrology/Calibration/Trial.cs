using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A gauge to fit: its reach, and what it measured, scaled to that reach's area.</summary>
internal sealed record Target(int Reach, IReadOnlyList<Observation> Observations);

/// <summary>A basin, its weather and its gauges, on which parameter sets are tried side by side.</summary>
/// <param name="Tree">The reaches.</param>
/// <param name="Climate">For evaporation.</param>
/// <param name="Forcing">From the start of the warm-up.</param>
/// <param name="SpinUpHours">How much of its beginning is run once beforehand.</param>
/// <param name="Targets">Upstream first.</param>
internal sealed record Trial(
    ReachTree Tree,
    Climate Climate,
    Forcing Forcing,
    int SpinUpHours,
    IReadOnlyList<Target> Targets
)
{
    /// <summary>Fixed, so that results do not depend on the number of threads.</summary>
    private const int SetsPerRun = 32;

    /// <summary>The unit-hours that one set takes.</summary>
    public double Effort => (double)Tree.Count * (End - Forcing.Range.Start + SpinUpHours);

    private Hour End => Targets.Max(target => target.Observations[^1].Hours.End);

    /// <summary>The mean cost over the targets, for each set of parameters by unit.</summary>
    public double[] Costs(IReadOnlyList<Func<int, ModelParameters>> sets)
    {
        var (batches, costs) = (sets.Chunk(SetsPerRun).ToArray(), new double[sets.Count]);
        Parallel.For(0, batches.Length, batch =>
        {
            var objectives = Run(batches[batch]);
            for (var set = 0; set < batches[batch].Length; set++)
            {
                costs[batch * SetsPerRun + set] = objectives.Average(objective => objective.Cost(set));
            }
        });
        return costs;
    }

    private Objective[] Run(Func<int, ModelParameters>[] sets)
    {
        var model = new RunoffModel(
            Tree.Repeated(sets.Length),
            [.. Enumerable.Range(0, Tree.Count).SelectMany(unit => sets.Select(set => set(unit)))],
            Climate
        );
        Objective[] objectives = [.. Targets.Select(target => new Objective(target.Observations, sets.Length))];
        int[] firsts = [.. Targets.Select(target => target.Reach * sets.Length)];
        model.Run(Forcing, HourRange.From(Forcing.Range.Start, SpinUpHours), [], []);
        for (var (hour, end) = (Forcing.Range.Start, End); hour < end; hour++)
        {
            var flowM3s = model.Step(Forcing, hour);
            for (var i = 0; i < objectives.Length; i++)
            {
                objectives[i].Add(hour, flowM3s[firsts[i]..]);
            }
        }
        return objectives;
    }

    /// <summary>For each unit, the first target at or below it; -1 if there is none.</summary>
    public int[] Zones()
    {
        var zones = new int[Tree.Count];
        for (var unit = Tree.Count - 1; unit >= 0; unit--)
        {
            var own = Targets.Select(target => target.Reach).ToList().IndexOf(unit);
            zones[unit] =
                own >= 0 ? own
                : Tree.Reaches[unit].Downstream is >= 0 and var next ? zones[next]
                : -1;
        }
        return zones;
    }

    /// <summary>The same with one unit for each target, which is quick enough for a wide search.</summary>
    public Trial Lumped()
    {
        var zones = Zones();
        var members = Targets
            .Select((_, zone) => Enumerable.Range(0, Tree.Count).Where(unit => zones[unit] == zone).ToArray())
            .ToArray();
        var areasKm2 = Array.ConvertAll(members, units =>
            Math.Max(units.Sum(unit => Tree.Reaches[unit].AreaKm2), 1e-9)
        );
        Reach Merge(Target target, int zone)
        {
            var (lengthM, reach) = (0.0, target.Reach);
            do
            {
                (lengthM, reach) = (lengthM + Tree.Reaches[reach].LinkLengthM, Tree.Reaches[reach].Downstream);
            } while (reach >= 0 && zones[reach] >= 0 && Targets[zones[reach]].Reach != reach);

            // Each band counts once for every two-hundredth of the zone that its unit covers.
            var heightsM = members[zone]
                .Select(unit => Tree.Reaches[unit])
                .SelectMany(unit =>
                    unit.BandsM.SelectMany(m =>
                        Enumerable.Repeat(m, (int)Math.Ceiling(200 * unit.AreaKm2 / areasKm2[zone]))
                    )
                );
            var glacierShare =
                members[zone].Sum(unit => Tree.Reaches[unit].GlacierShare * Tree.Reaches[unit].AreaKm2)
                / areasKm2[zone];
            return new(
                reach < 0 ? -1 : zones[reach],
                areasKm2[zone],
                lengthM,
                ReachTree.Bands([.. heightsM.Order()]),
                GlacierShare: glacierShare
            );
        }
        HourlySeries Mean(HourlySeries series)
        {
            var means = new float[series.Range.Length * Targets.Count];
            for (var i = 0; i < series.Range.Length * Tree.Count; i++)
            {
                if (Math.DivRem(i, Tree.Count) is var (hour, unit) && zones[unit] >= 0)
                {
                    means[hour * Targets.Count + zones[unit]] += (float)(
                        series.Values[series.Columns == 1 ? hour : i]
                        * Tree.Reaches[unit].AreaKm2
                        / areasKm2[zones[unit]]
                    );
                }
            }
            return new(series.Range.Start, means, Targets.Count);
        }
        return new(
            new([.. Targets.Select(Merge)]),
            Climate,
            new(Mean(Forcing.PrecipitationMm), Mean(Forcing.TemperatureC), Mean(Forcing.PetMm)),
            SpinUpHours,
            [.. Targets.Select((target, zone) => target with { Reach = zone })]
        );
    }
}
