using HydroStream.Hydrology.Learning;
using HydroStream.Training;

namespace HydroStream.Tests.EndToEnd;

/// <summary>
/// The figures of docs/skill.md for short records: the error in a synthetic plant's daily power over the ten years
/// after its record. The pull to the prior was chosen on earlier years, and in America on other rivers.
/// </summary>
[Slow]
public sealed class ShortRecordValidationTests
{
    private static readonly Lazy<List<SampleRiver>> Sample = new(() => RiverSample.Read(Places.Data("rivers")));

    [Fact(Explicit = true)]
    public void America_WithReanalysisWeather()
    {
        var fold = Fold.Scattered(Sample.Value.FindAll(river => river.IsAmerican));
        var rivers = fold.LeftOut.Where((_, i) => i % 4 == 1);
        var survey = new RecordSurvey(rivers, fold.ReadModel(Places.Repository), firstScoredYear: 2005);

        Validate("America", survey, maxErrorWithOneYear: 0.305);
    }

    [Fact(Explicit = true)]
    public void France_WithMeasuredWeather()
    {
        var rivers = Sample.Value.Where(river => !river.IsAmerican);
        var survey = new RecordSurvey(rivers, LearnedModel.Shipped, firstScoredYear: 2009);

        Validate("France", survey, maxErrorWithOneYear: 0.135);
    }

    private static void Validate(string name, RecordSurvey survey, double maxErrorWithOneYear)
    {
        double ErrorWith(RecordKind kind, int months)
        {
            var benefit = survey.With(kind, months);
            Report(
                $"{name}, {kind}, {months} months: {benefit.MedianError:0.000}; "
                    + $"{benefit.Harmed} harmed, at worst {benefit.WorstRatio:0.00} times the error"
            );
            return benefit.MedianError;
        }

        Report($"{name}, {survey.Count} rivers, nothing known: {survey.ErrorWithNoRecord:0.000}");
        var withOneYear = ErrorWith(RecordKind.DailyMeter, months: 12);
        double[] withOthers =
        [
            ErrorWith(RecordKind.DailyMeter, months: 3),
            ErrorWith(RecordKind.DailyMeter, months: 36),
            ErrorWith(RecordKind.MonthlyBills, months: 12),
            ErrorWith(RecordKind.MonthlyBills, months: 36),
            ErrorWith(RecordKind.Gauge, months: 36),
        ];

        Assert.InRange(withOneYear, 0, maxErrorWithOneYear);
        Assert.All(withOthers, error => Assert.InRange(error, 0, survey.ErrorWithNoRecord));
    }

    private static void Report(string line) => TestContext.Current.TestOutputHelper!.WriteLine(line);
}
