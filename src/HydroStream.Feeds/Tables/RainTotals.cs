using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>A column of precipitation that may be a running total, such as a station's total since midnight.</summary>
/// <param name="totalsMm">The values, each at the instant of its row.</param>
internal sealed class RainTotals(Reading[] totalsMm)
{
    /// <summary>Without a heading that says so, a total must rise, and stand still above zero, this often.</summary>
    private const int RowsOfEvidence = 4;

    /// <summary>A total may restart at other times this rarely, as it does after a power cut.</summary>
    private const double MostOddRestarts = 0.1;

    /// <summary>
    /// A total that keeps more than this share has only dipped, as a weighing gauge does in the wind.
    /// </summary>
    private const double DipShare = 0.5;

    private static readonly string[] DailyWords =
    [
        "daily",
        "dailyrain",
        "dailyrainin",
        "day",
        "today",
        "midnight",
        "tag",
        "heute",
        "jour",
    ];
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly List<Reading> _known = [.. totalsMm.Where(total => double.IsFinite(total.Value))];

    private IEnumerable<(Reading Earlier, Reading Later)> Steps => _known.Zip(_known.Skip(1));

    public static bool NamesDailyTotal(ColumnHeading heading) => heading.HasAnyWord(DailyWords);

    /// <summary>Tells from the heading and the course of the values what they are totals of.</summary>
    public AccumulationPeriod Infer(ColumnHeading heading)
    {
        if (_known.Count < 2)
        {
            return AccumulationPeriod.Step;
        }

        if (heading.NamesCounter)
        {
            var restarts = Steps.Count(step => step.Later.Value < DipShare * step.Earlier.Value);
            var rainyRows = _known.Count(total => total.Value > 0);
            if (restarts <= MostOddRestarts * rainyRows)
            {
                return AccumulationPeriod.Run;
            }
        }

        var rises = Steps.Count(step => step.Later.Value > step.Earlier.Value);
        var pauses = Steps.Count(step => step.Later.Value == step.Earlier.Value && step.Later.Value > 0);
        var falls = Steps
            .Where(step => step.Later.Value < step.Earlier.Value)
            .Select(step => step.Later.Start)
            .ToList();
        var hasEvidence = rises >= RowsOfEvidence && pauses >= RowsOfEvidence * Math.Max(1, falls.Count);
        if (!hasEvidence && !NamesDailyTotal(heading) && !heading.NamesCounter)
        {
            return AccumulationPeriod.Step;
        }

        var step = _known.MedianStep();
        if (step < Day / 2 && FallAtOneTimeOfDay(falls, step) && (falls.Count > 0 || NamesDailyTotal(heading)))
        {
            return AccumulationPeriod.Day;
        }

        return hasEvidence && falls.Count * RowsOfEvidence <= rises ? AccumulationPeriod.Run : AccumulationPeriod.Step;
    }

    /// <summary>The amount between each row and the next.</summary>
    public Reading[] ToAmounts(AccumulationPeriod period)
    {
        var amounts = new List<Reading>();
        var usualStep = _known.Count > 1 ? _known.MedianStep() : TimeSpan.Zero;
        var levelMm = _known.FirstOrDefault().Value;
        foreach (var (earlier, later) in Steps)
        {
            var length = later.Start - earlier.Start;
            var hasRestarted = later.Value < (period == AccumulationPeriod.Day ? levelMm : DipShare * levelMm);
            var amountMm = hasRestarted ? later.Value : Math.Max(later.Value - levelMm, 0);
            levelMm = hasRestarted ? later.Value : Math.Max(later.Value, levelMm);

            // What fell between the last row before an outage and a restart is lost.
            var mayHaveRestarted =
                hasRestarted || (period == AccumulationPeriod.Day && (later.Start.Date != earlier.Start.Date));
            var isUnknown = mayHaveRestarted && length > StrayLimits.StepsApart * usualStep;
            amounts.Add(
                isUnknown
                    ? new Reading(earlier.Start, later.Start, double.NaN, Quality.Missing)
                    : later with
                    {
                        Start = earlier.Start,
                        Value = amountMm,
                    }
            );
        }

        return [.. amounts];
    }

    /// <summary>The time of day moves by an hour with the clocks.</summary>
    private static bool FallAtOneTimeOfDay(List<DateTimeOffset> falls, TimeSpan step)
    {
        if (falls.Count == 0)
        {
            return true;
        }

        var usualHour = falls.CountBy(fall => fall.Hour).MaxBy(count => count.Value).Key;
        var isOdd = falls.Select(fall =>
            Math.Abs(Math.IEEERemainder(fall.Hour - usualHour, Hour.PerDay)) > 1 + step.TotalHours
        );
        var comesTooSoon = falls.Zip(falls.Skip(1), (earlier, later) => later - earlier < Day / 2);
        return isOdd.Concat(comesTooSoon).Count(odd => odd) <= MostOddRestarts * falls.Count;
    }
}
