using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A basin with its weather and its gauges, on which parameter sets are evaluated side by side.</summary>
/// <param name="Tree">The basin's reaches.</param>
/// <param name="Climate">What evaporation needs besides the weather.</param>
/// <param name="Forcing">The weather from the start of the warm-up.</param>
/// <param name="SpinUpHours">The hours at the start of the weather that are run once beforehand.</param>
/// <param name="Targets">The gauges, upstream first.</param>
internal sealed record CalibrationProblem(
    ReachTree Tree,
    Climate Climate,
    Forcing Forcing,
    int SpinUpHours,
    IReadOnlyList<CalibrationTarget> Targets
)
{
    /// <summary>The zone of a unit that has no target at or below it.</summary>
    public const int NoZone = -1;

    /// <summary>The size of a batch is fixed, so that results do not depend on the number of threads.</summary>
    private const int SetsPerBatch = 32;

    /// <summary>The work of evaluating one parameter set.</summary>
    public double UnitHoursPerRun => (double)Tree.Count * (End - Forcing.Range.Start + SpinUpHours);

    private Hour End => Targets.Max(target => target.Observations[^1].Hours.End);

    /// <summary>Each set's mean cost over the targets. A set is a function from a unit to its parameters.</summary>
    public double[] Costs(IReadOnlyList<Func<int, ModelParameters>> sets)
    {
        var batches = sets.Chunk(SetsPerBatch).ToArray();
        var costs = new double[sets.Count];
        Parallel.For(0, batches.Length, batch =>
        {
            var objectives = RunBatch(batches[batch]);
            for (var set = 0; set < batches[batch].Length; set++)
            {
                costs[batch * SetsPerBatch + set] = objectives.Average(objective => objective.Cost(set));
            }
        });
        return costs;
    }

    /// <summary>Each unit's zone: the index of the first target at or below it, or <see cref="NoZone"/>.</summary>
    public int[] Zones()
    {
        var targetReaches = Targets.Select(target => target.Reach).ToList();
        var zones = new int[Tree.Count];
        for (var unit = Tree.Count - 1; unit >= 0; unit--)
        {
            var ownTarget = targetReaches.IndexOf(unit);
            var downstream = Tree.Reaches[unit].Downstream;
            var downstreamZone = downstream >= 0 ? zones[downstream] : NoZone;
            zones[unit] = ownTarget >= 0 ? ownTarget : downstreamZone;
        }
        return zones;
    }

    /// <summary>The same problem with one unit for each zone, which runs quickly enough for a wide search.</summary>
    public CalibrationProblem Lumped() => new ZoneLumping(this).Build();

    private Objective[] RunBatch(Func<int, ModelParameters>[] sets)
    {
        ModelParameters[] columns =
        [
            .. Enumerable.Range(0, Tree.Count).SelectMany(unit => sets.Select(set => set(unit))),
        ];
        var model = new RunoffModel(Tree.Repeated(sets.Length), columns, Climate);
        Objective[] objectives = [.. Targets.Select(target => new Objective(target.Observations, sets.Length))];
        int[] firstColumns = [.. Targets.Select(target => target.Reach * sets.Length)];

        model.Run(Forcing, HourRange.From(Forcing.Range.Start, SpinUpHours), reaches: [], flowM3s: []);
        var end = End;
        for (var hour = Forcing.Range.Start; hour < end; hour++)
        {
            var flowM3s = model.Step(Forcing, hour);
            for (var target = 0; target < objectives.Length; target++)
            {
                objectives[target].Add(hour, flowM3s[firstColumns[target]..]);
            }
        }
        return objectives;
    }
}
