using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Training;

/// <summary>A few years of one river, as a network meets them in one step of its training.</summary>
internal sealed class Lesson
{
    private const int WarmUpDays = 365;
    private const int ScoredDays = 3 * 365;
    private const int MinMeasuredDays = 365;

    /// <summary>
    /// Some lessons hide the heights and some have synthetic hours, because owners' basins come both ways.
    /// </summary>
    private const double HiddenHeightsShare = 0.1;

    private const double SyntheticHoursShare = 0.3;
    private const double MinDailyRangeC = 4;
    private const double MaxDailyRangeC = 14;

    /// <summary>The change of one output by which its gradient is estimated.</summary>
    private const double OutputStep = 0.02;

    private readonly RiverLoss _loss;
    private readonly HourRange _warmUp;
    private readonly HourRange _scored;
    private readonly float[] _measuredM3s;
    private readonly LumpedCatchment _catchment;

    public Lesson(SampleRiver river, RiverLoss loss, Random random)
    {
        // The warm-up starts in October, when there is no snow to be missed.
        var lastStartYear = river.Hours.End.Start.Year - (WarmUpDays + ScoredDays) / 365 - 1;
        var year = random.Next(river.Hours.Start.Start.Year, lastStartYear + 1);
        var start = Hour.Containing(new DateTimeOffset(year, 10, 1, 0, 0, 0, TimeSpan.Zero));
        _warmUp = HourRange.From(start, WarmUpDays * Hour.PerDay);
        _scored = HourRange.From(_warmUp.End, ScoredDays * Hour.PerDay);
        _measuredM3s = river.FlowM3sOver(_scored);
        _loss = loss;
        _catchment = river.Catchment;
        Traits = river.Traits;

        if (random.NextDouble() < HiddenHeightsShare)
        {
            _catchment = _catchment with { Unit = _catchment.Unit with { BandsM = [] } };
        }
        if (random.NextDouble() < SyntheticHoursShare)
        {
            var rangeC = double.Lerp(MinDailyRangeC, MaxDailyRangeC, random.NextDouble());
            var weather = SyntheticHours.Of(_catchment, _warmUp.Hull(_scored), rangeC, random);
            _catchment = _catchment with { Weather = weather };
            Traits = Traits with { DailyRangeC = rangeC };
        }
    }

    public ClimateTraits Traits { get; }

    public Reach Land => _catchment.Unit;

    /// <summary>
    /// The slope of the loss along each of a network's outputs, by finite differences through the product's own model.
    /// All the nudged parameter sets run side by side. It is zero where the river was hardly measured, or dry.
    /// </summary>
    public double[] Gradient(double[] outputs)
    {
        if (_measuredM3s.Count(flowM3s => !float.IsNaN(flowM3s)) < MinMeasuredDays)
        {
            return new double[outputs.Length];
        }
        double[] Nudged(int nudged) => [.. outputs.Select((output, i) => i == nudged ? output + OutputStep : output)];

        double[][] trials = [outputs, .. Enumerable.Range(0, outputs.Length).Select(Nudged)];
        var sets = Array.ConvertAll(trials, trial => NetworkOutputs.ToParameters(trial, Land));
        var flowsM3s = _catchment.Run(sets, _warmUp, _scored, Hour.PerDay);
        var losses = Array.ConvertAll(flowsM3s, modelledM3s => _loss.Of(modelledM3s, _measuredM3s));
        return Array.TrueForAll(losses, double.IsFinite)
            ? [.. losses[1..].Select(loss => (loss - losses[0]) / OutputStep)]
            : new double[outputs.Length];
    }
}
