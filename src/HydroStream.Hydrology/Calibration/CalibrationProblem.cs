using System.Numerics.Tensors;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Calibration;

/// <summary>How one parameter set fared.</summary>
/// <param name="Misfit">The mean of its costs at the targets.</param>
/// <param name="MeanFlowM3s">Its mean flow at the last target, over the warm-up and the record.</param>
internal readonly record struct Evaluation(double Misfit, double MeanFlowM3s);

/// <summary>How some parameter sets fared that ran side by side.</summary>
/// <param name="Evaluations">One for each set.</param>
/// <param name="Objectives">One for each target.</param>
internal sealed record Batch(Evaluation[] Evaluations, Objective[] Objectives)
{
    /// <summary>The misfit's second derivatives at the first set, along the moves to each of the others.</summary>
    public Matrix<double> Curvature() =>
        Objectives.Select(objective => objective.Curvature()).Aggregate((sum, one) => sum + one) / Objectives.Length;
}

/// <summary>A basin with its weather and its gauges, on which parameter sets are evaluated side by side.</summary>
/// <param name="Tree">The basin's reaches.</param>
/// <param name="Climate">What evaporation needs besides the weather.</param>
/// <param name="Forcing">The weather from the start of the warm-up.</param>
/// <param name="SpinUpHours">The hours at the start of the weather that are run once beforehand.</param>
/// <param name="Targets">The gauges and meters, upstream first.</param>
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

    /// <summary>There may be snow when it is colder than this.</summary>
    private const float SnowBelowC = 3;

    /// <summary>Snow that fell this long before the first reading may still melt during the record.</summary>
    private const int SnowMemoryHours = 60 * Hour.PerDay;

    /// <summary>The share of the precipitation that comes from a weather model, not from measurements.</summary>
    public double ModelledRainShare { get; init; }

    /// <summary>The most threads that an evaluation may use; -1 for no limit.</summary>
    public int MaxThreads { get; init; } = -1;

    /// <summary>Whether the readings can say anything about snow. Those of a lowland summer cannot.</summary>
    public bool SeesSnow
    {
        get
        {
            var start = Targets.Min(target => target.Intervals[0].Start) - SnowMemoryHours;
            var temperaturesC = Forcing.TemperatureC.Slice(new HourRange(start, End)).Values;
            return temperaturesC.Any(temperatureC => temperatureC < SnowBelowC);
        }
    }

    /// <summary>The work of evaluating one parameter set.</summary>
    public double UnitHoursPerRun => (double)Tree.Count * (End - Forcing.Range.Start + SpinUpHours);

    private Hour End => Targets.Max(target => target.Intervals[^1].End);

    /// <summary>Runs each set, which is a function from a unit to its parameters.</summary>
    public Evaluation[] Evaluate(IReadOnlyList<Func<int, ModelParameters>> sets)
    {
        var batches = sets.Chunk(SetsPerBatch).ToArray();
        var evaluations = new Evaluation[sets.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = MaxThreads };
        Parallel.For(0, batches.Length, options, batch =>
            RunBatch(batches[batch]).Evaluations.CopyTo(evaluations, batch * SetsPerBatch)
        );
        return evaluations;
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

    /// <summary>
    /// The same problem on the last years of its record, with a year of warm-up. It is this problem itself where the
    /// record is not much longer, or where some target would lose its use.
    /// </summary>
    public CalibrationProblem LastYears(int years)
    {
        var start = End - years * Hour.PerYear;
        var hours = new HourRange(start - Hour.PerYear, End);
        List<CalibrationTarget> shortened =
        [
            .. Targets
                .OfType<GaugeTarget>()
                .Select(gauge => new GaugeTarget(gauge.Reach, [.. gauge.Observations.Where(IsRecent)])),
        ];
        bool IsRecent(Observation observation) => observation.Hours.Start >= start;

        var keepsEveryTarget =
            shortened.Count(gauge => gauge.IsInformative && gauge.EffectiveYears > 1) == Targets.Count;
        if (hours.Start <= Forcing.Range.Start || !keepsEveryTarget)
        {
            return this;
        }
        var forcing = new Forcing(
            Forcing.PrecipitationMm.Slice(hours),
            Forcing.TemperatureC.Slice(hours),
            Forcing.PetMm.Slice(hours)
        );
        return this with { Forcing = forcing, SpinUpHours = 0, Targets = shortened };
    }

    /// <summary>Runs the sets side by side, on one thread.</summary>
    /// <param name="sets">Each is a function from a unit to its parameters.</param>
    /// <param name="departureShare">See <see cref="Objective.DepartureShare"/>.</param>
    public Batch RunBatch(Func<int, ModelParameters>[] sets, double departureShare = 1)
    {
        ModelParameters[] columns =
        [
            .. Enumerable.Range(0, Tree.Count).SelectMany(unit => sets.Select(set => set(unit))),
        ];
        var model = new RunoffModel(Tree.Repeated(sets.Length), columns, Climate);
        Objective[] objectives = [.. Targets.Select(target => target.CreateObjective(sets.Length))];
        Array.ForEach(objectives, objective => objective.DepartureShare = departureShare);
        int[] firstColumns = [.. Targets.Select(target => target.Reach * sets.Length)];

        model.Run(Forcing, HourRange.From(Forcing.Range.Start, SpinUpHours), reaches: [], flowM3s: []);
        var end = End;
        var sumsM3s = new double[sets.Length];
        for (var hour = Forcing.Range.Start; hour < end; hour++)
        {
            var flowM3s = model.Step(Forcing, hour);
            for (var target = 0; target < objectives.Length; target++)
            {
                objectives[target].Add(hour, flowM3s[firstColumns[target]..]);
            }
            TensorPrimitives.Add(sumsM3s, flowM3s.Slice(firstColumns[^1], sets.Length), sumsM3s);
        }

        Evaluation EvaluationOf(int set) =>
            new(objectives.Average(objective => objective.Cost(set)), sumsM3s[set] / (end - Forcing.Range.Start));
        return new Batch([.. Enumerable.Range(0, sets.Length).Select(EvaluationOf)], objectives);
    }
}
