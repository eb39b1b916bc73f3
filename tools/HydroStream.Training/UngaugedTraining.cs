using System.Collections.Concurrent;
using HydroStream.Hydrology.Learning;
using MathNet.Numerics.Statistics;

namespace HydroStream.Training;

/// <summary>How many networks a model averages, and how many lessons each river gives to each.</summary>
internal sealed record Effort(int Networks, int Epochs);

/// <summary>Makes the shipped model from all American rivers, and one for each fold, by which it is judged.</summary>
internal sealed class UngaugedTraining(List<SampleRiver> rivers, string repository, TextWriter log)
{
    /// <summary>An input in which all rivers are alike must not be divided by zero.</summary>
    private const double MinDeviation = 1e-3;

    private static readonly Effort ShippedEffort = new(Networks: 4, Epochs: 24);

    /// <summary>A fold is trained less, which saves time and errs on the side of lower scores.</summary>
    private static readonly Effort FoldEffort = new(Networks: 1, Epochs: 18);

    private readonly List<SampleRiver> _american = rivers.FindAll(river => river.IsAmerican);
    private readonly List<SampleRiver> _european = rivers.FindAll(river => !river.IsAmerican);
    private readonly FinishedNetworks _finished = new(Path.Combine(repository, "artifacts", "training"));

    public void Run()
    {
        var regions = Fold.ByRegion(_american);
        var everything = new Fold("shipped", _american, LeftOut: []);
        List<Fold> folds = [everything, Fold.Scattered(_american), .. regions];
        var models = TrainAll(folds);

        // Bands come only from rivers whose whole region was unseen, and a fold's own rivers never enter its band.
        log.WriteLine("Measuring the errors on the regions that were left out");
        var unseen = regions.SelectMany(fold => RunBothWays(fold.LeftOut, models[fold])).ToList();
        foreach (var fold in folds)
        {
            var others = unseen.Where(run => !fold.LeftOut.Contains(run.River));
            var model = models[fold] with { Errors = ErrorSurvey.ByKind(others) };
            var european = _european.ConvertAll(river => RiverRun.Learned(river, model, knowsMean: false));
            model = model with { MeasuredErrorShare = ErrorSurvey.ShareThatHolds(model, european) };

            var shippedPath = Path.Combine(repository, "src", "HydroStream.Hydrology", "Learning", "learned.json");
            ModelFile.Write(fold == everything ? shippedPath : fold.ModelPath(repository), model);
        }
        log.WriteLine($"Regions left out: {SkillSummary.Of(unseen.FindAll(run => !run.KnowsMean))}");
        _finished.Delete();
    }

    /// <summary>The model has no errors yet.</summary>
    public static LearnedModel Train(IReadOnlyList<SampleRiver> training, Effort effort)
    {
        var inputs = ScalingOf(training);
        var trained = SeedsOf(effort).Select(seed => new NetworkTrainer(inputs, seed).Train(training, effort.Epochs));
        return ModelOf(inputs, trained);
    }

    private static IEnumerable<int> SeedsOf(Effort effort) => Enumerable.Range(start: 1, effort.Networks);

    private static LearnedModel ModelOf(NetworkInputs inputs, IEnumerable<Network> networks) =>
        new(RiverSample.Credit, inputs, [.. networks], Errors: [], MeasuredErrorShare: 1);

    private static NetworkInputs ScalingOf(IReadOnlyList<SampleRiver> training)
    {
        var rows = training.Select(river => NetworkInputs.Unscaled(river.Traits, river.Catchment.Unit)).ToList();
        double[] OfEachInput(Func<IEnumerable<double>, double> statistic) =>
            [.. Enumerable.Range(0, rows[0].Length).Select(input => statistic(rows.Select(row => row[input])))];

        return new NetworkInputs(
            OfEachInput(Statistics.Mean),
            OfEachInput(values => Math.Max(values.StandardDeviation(), MinDeviation)),
            OfEachInput(Statistics.Minimum),
            OfEachInput(Statistics.Maximum)
        );
    }

    private static List<RiverRun> RunBothWays(List<SampleRiver> leftOut, LearnedModel model)
    {
        RiverRun[] BothWays(SampleRiver river) =>
            [RiverRun.Learned(river, model, knowsMean: false), RiverRun.Learned(river, model, knowsMean: true)];

        return [.. leftOut.AsParallel().AsOrdered().SelectMany(BothWays)];
    }

    private static Effort EffortOf(Fold fold) => fold.LeftOut.Count == 0 ? ShippedEffort : FoldEffort;

    private Dictionary<Fold, LearnedModel> TrainAll(List<Fold> folds)
    {
        var inputs = folds.ToDictionary(fold => fold, fold => ScalingOf(fold.Training));
        var jobs = folds.SelectMany(fold => SeedsOf(EffortOf(fold)).Select(seed => (Fold: fold, Seed: seed)));
        Parallel.ForEach(
            Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            job => TrainUnlessKept(job.Fold, job.Seed, inputs[job.Fold])
        );
        return folds.ToDictionary(
            fold => fold,
            fold => ModelOf(inputs[fold], SeedsOf(EffortOf(fold)).Select(seed => _finished.Read(fold, seed)))
        );
    }

    private void TrainUnlessKept(Fold fold, int seed, NetworkInputs inputs)
    {
        if (!_finished.Has(fold, seed))
        {
            _finished.Keep(fold, seed, new NetworkTrainer(inputs, seed).Train(fold.Training, EffortOf(fold).Epochs));
        }
        log.WriteLine($"Trained network {seed} of {fold.Name} on {fold.Training.Count} rivers");
    }
}
