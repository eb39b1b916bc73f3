using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Skill;
using MathNet.Numerics;

namespace HydroStream.Training;

/// <summary>Turns the errors on rivers that were left out of training into bands.</summary>
internal static class ErrorSurvey
{
    private const int FlowClasses = 5;

    /// <summary>A river that has run dry has no finite ratio to the model, so ratios stop here.</summary>
    private const double MaxRatio = 50;

    public static UngaugedErrors[] ByKind(IEnumerable<RiverRun> runs) =>
        [
            .. runs.GroupBy(run => new { Kind = UngaugedErrors.KindOf(run.River.Traits), run.KnowsMean })
                .OrderBy(group => group.Key.Kind)
                .ThenBy(group => group.Key.KnowsMean)
                .Select(group => Quantiles(group.Key.Kind, group.Key.KnowsMean, group)),
        ];

    /// <summary>
    /// The share of a model's errors with which its band holds 80 % of the days of some other rivers.
    /// </summary>
    public static double ShareThatHolds(LearnedModel model, IReadOnlyList<RiverRun> runs)
    {
        double Excess(double share) =>
            runs.Average(run => run.Coverage(model with { MeasuredErrorShare = share })) - 0.8;

        var shares = Generate.LinearRange(0.3, 0.05, 1);
        return shares.FirstOrDefault(share => Excess(share) >= 0, defaultValue: 1);
    }

    private static UngaugedErrors Quantiles(RiverKind kind, bool knowsMean, IEnumerable<RiverRun> runs)
    {
        var days = runs.SelectMany(ErrorsOf).OrderBy(day => day.FlowShare).ToArray();
        var classes = days.Chunk(days.Length / FlowClasses + 1).ToArray();
        return new UngaugedErrors(
            kind,
            knowsMean,
            Array.ConvertAll(classes, flowClass => (double)flowClass[flowClass.Length / 2].FlowShare),
            Array.ConvertAll(classes, Levels)
        );
    }

    /// <summary>
    /// The middle level is set to zero, so that the forecast goes on from the modelled past without a jump. The two
    /// halves keep their place, as far as they lie on their own side of it.
    /// </summary>
    private static double[] Levels(DayError[] days)
    {
        float[] sorted = [.. days.Select(day => day.LogError).Order()];
        var median = Band.Quantile(sorted, 0.5);
        double Level(int level)
        {
            var probability = ErrorModel.Probability(level);
            var nearness = Math.Max(1 - Math.Abs(probability - 0.5) / 0.4, 0);
            var error = Band.Quantile(sorted, probability) - nearness * median;
            return probability < 0.5 ? Math.Min(error, 0) : Math.Max(error, 0);
        }
        return [.. Enumerable.Range(0, ErrorModel.Levels).Select(Level).Order()];
    }

    private static IEnumerable<DayError> ErrorsOf(RiverRun run) =>
        from day in run.Days
        where day.Simulated > 0
        let ratio = Math.Clamp(day.Observed / day.Simulated, 1 / MaxRatio, MaxRatio)
        select new DayError((float)(day.Simulated / run.ModelledMeanM3s), (float)Math.Log(ratio));

    private readonly record struct DayError(float FlowShare, float LogError);
}
