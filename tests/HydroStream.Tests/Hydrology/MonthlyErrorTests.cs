using HydroStream.Hydrology.Correction;
using MathNet.Numerics.Distributions;

namespace HydroStream.Tests.Hydrology;

public sealed class MonthlyErrorTests
{
    [Fact]
    public void WithNoYears_NothingIsCorrected_AndTheDeviationIsAssumed()
    {
        var error = new MonthlyError([]);

        Assert.Equal(0, error.ExpectedLogError(logModelled: 2, earlierLogError: 0.5));
        Assert.Equal(0.35, error.Deviation, 1e-9);
    }

    [Fact]
    public void OneYear_CorrectsTwoThirdsOfItsError() =>
        Assert.Equal(0.2, new MonthlyError([new PastMonth(1, 0.3, double.NaN)]).ExpectedLogError(5, 1), 1e-9);

    [Fact]
    public void ManyYears_GiveBackTheBiasSlopesAndNoise_ThatMadeThem()
    {
        var random = new Random(1);
        var years = Enumerable.Range(0, 3000).Select(_ => Draw(random)).ToList();

        var error = new MonthlyError(years);

        Assert.Equal(0.2 - 0.3 * 0.5 + 0.5 * 0.4, error.ExpectedLogError(0.5, earlierLogError: 0.4), 0.02);
        Assert.Equal(0.2 - 0.3 * 0.5, error.ExpectedLogError(0.5, earlierLogError: double.NaN), 0.02);
        Assert.Equal(0.25, error.Deviation, 0.01);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public void ItsBand_HoldsEightNewYearsInTen(int yearCount)
    {
        const int Trials = 2000;
        var random = new Random(2);
        bool HoldsANewYear(int trial)
        {
            var error = new MonthlyError([.. Enumerable.Range(0, yearCount).Select(_ => Draw(random))]);
            var next = Draw(random);
            var miss = next.LogError - error.ExpectedLogError(next.LogModelled, next.EarlierLogError);
            return Math.Abs(miss) <= 1.2816 * error.Deviation;
        }

        Assert.InRange(Enumerable.Range(0, Trials).Count(HoldsANewYear) / (double)Trials, 0.75, 0.88);
    }

    private static PastMonth Draw(Random random)
    {
        var logModelled = Normal.Sample(random, 0, 0.5);
        var earlierLogError = Normal.Sample(random, 0, 0.3);
        var logError = 0.2 - 0.3 * logModelled + 0.5 * earlierLogError + Normal.Sample(random, 0, 0.25);
        return new PastMonth(logModelled, logError, earlierLogError);
    }
}
